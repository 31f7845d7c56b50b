package io.ictus.signal.frame;

/** Slides one kind of window over an unbroken stretch of signal. */
public interface FrameBuilder {
  /** Moves the window on by one second. */
  void add(Epoch epoch);

  /** Packs the present window into a new array. */
  byte[] image();
}
