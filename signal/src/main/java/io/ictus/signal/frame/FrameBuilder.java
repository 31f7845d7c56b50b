package io.ictus.signal.frame;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import java.util.Map;
import org.apiguardian.api.API;

/** Slides one kind of window over an unbroken stretch of signal. */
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
