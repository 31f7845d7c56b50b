package io.ictus.signal.frame;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * Keeps the sliding window of one {@link FrameSpec} and makes its images. After a gap in the
 * signal, a new builder is needed.
 */
@API(status = INTERNAL)
public interface FrameBuilder {
  /** Moves the window on by one second. */
  void add(Epoch epoch);

  /** Packs the present window into a new array. */
  byte[] image();

  /** Puts the present window among a frame's images. */
  default void addImages(String id, Map<String, ByteBuffer> images) {
    images.put(id, ByteBuffer.wrap(image()));
  }
}
