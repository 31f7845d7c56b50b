package io.ictus.simulation;

/** The true time of a run, and the service's wall clock, which can be set. */
final class Time {
  static final long TICK_MILLIS = 250;

  /** What a correct wall clock shows at the start of a run. */
  static final long START_WALL_MILLIS = 1_700_000_000_000L;

  long now;
  long serviceOffset;

  long serviceWall() {
    return START_WALL_MILLIS + now + serviceOffset;
  }
}
