package io.ictus.model.server;

import java.time.Duration;

/** When a thread last got on with its work. Any thread may ask. */
final class Activity {
  private static final Duration PAUSE = Duration.ofSeconds(2);

  private volatile long notedNanos = System.nanoTime();

  void note() {
    notedNanos = System.nanoTime();
  }

  boolean hasPaused() {
    return System.nanoTime() - notedNanos > PAUSE.toNanos();
  }
}
