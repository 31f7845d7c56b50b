/**
 * Reads a session's EEG, frames, scores and annotations back from Kafka, for viewing and export.
 *
 * <p>Start with {@link io.ictus.gateway.archive.Archive}. The {@link
 * io.ictus.gateway.archive.SeizureKeeper} makes the copies that it falls back on.
 */
@NullMarked
package io.ictus.gateway.archive;

import org.jspecify.annotations.NullMarked;
