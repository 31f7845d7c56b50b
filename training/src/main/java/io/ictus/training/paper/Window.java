package io.ictus.training.paper;

import io.ictus.training.segment.Segment;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A part of a segment, and its packed image.
 *
 * @param samples what the image was drawn from, where windows lie end to end; else null
 */
record Window(Segment segment, ByteBuffer image, @Nullable FloatBuffer samples) {}
