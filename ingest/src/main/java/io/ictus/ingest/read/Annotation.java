package io.ictus.ingest.read;

import org.jspecify.annotations.Nullable;

/**
 * A note or marker in a recording, timed from its first sample.
 *
 * @param durationSeconds null where the file gives none
 */
public record Annotation(double onsetSeconds, @Nullable Double durationSeconds, String text) {}
