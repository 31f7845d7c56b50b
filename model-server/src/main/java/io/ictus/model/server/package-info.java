/**
 * The two Kafka stages of the model server.
 *
 * <p>Start with {@link io.ictus.model.server.ModelServer}, which turns {@code eeg.frames} into
 * {@code eeg.scores}. {@link io.ictus.model.server.AlertTopology} then turns those scores into
 * {@code eeg.alerts}, and learns from {@link io.ictus.model.server.Arrivals} which scores are
 * missing.
 */
@NullMarked
package io.ictus.model.server;

import org.jspecify.annotations.NullMarked;
