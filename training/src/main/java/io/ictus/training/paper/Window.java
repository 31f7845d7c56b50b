package io.ictus.training.paper;

import io.ictus.training.segment.Segment;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A part of a segment, and its packed image.
 *
 * @param samples the samples behind the image if the segment's windows lie end to end, and
 *     otherwise null
 */
record Window(Segment segment, ByteBuffer image, @Nullable FloatBuffer samples) {}
