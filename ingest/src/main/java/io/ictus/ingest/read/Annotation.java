package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A note or marker in a recording, timed from its first sample.
 *
 * @param durationSeconds null where the file gives none
 */
@API(status = INTERNAL)
public record Annotation(double onsetSeconds, @Nullable Double durationSeconds, String text) {}
