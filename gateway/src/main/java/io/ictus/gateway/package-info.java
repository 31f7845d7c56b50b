/**
 * What people and other services see of Ictus: the ward page, the HTTP API and webhooks.
 *
 * <pre>
 * eeg.alerts, eeg.scores, eeg.sessions  --.                  .--> api      REST, event stream, page
 * eeg.reviews, eeg.assignments          --+-> Follower -> state
 * eeg.webhooks, eeg.deliveries          --'      ^           '--> webhook  one worker for each
 *                                                '-- writes go through Kafka and come back
 * eeg.chunks, eeg.frames, eeg.scores  <-- archive  looked up on demand
 * the stages' consumer groups         <-- health   lag and stalls
 * </pre>
 *
 * <p>The gateway stores only the spools of pushed sessions, and rebuilds the rest after a restart.
 * No subscriber has a queue: each holds a position in one shared log of alerts, so a slow one
 * delays no other.
 */
@NullMarked
package io.ictus.gateway;

import org.jspecify.annotations.NullMarked;
