package io.ictus.signal.trend;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** A side of the head. */
@API(status = INTERNAL)
public enum Hemisphere {
  LEFT,
  RIGHT;

  /** Its place in a pair of values. */
  int index() {
    return this == LEFT ? 0 : 1;
  }
}
