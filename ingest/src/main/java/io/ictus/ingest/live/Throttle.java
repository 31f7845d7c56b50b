package io.ictus.ingest.live;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Duration;
import org.apiguardian.api.API;

/** Keeps a lasting problem from filling the log. Any thread may use it. */
@API(status = INTERNAL)
public final class Throttle {
  private final long intervalNanos;
  private long dueNanos = System.nanoTime();

  public Throttle(Duration interval) {
    intervalNanos = interval.toNanos();
  }

  /** Returns true at the first call, and then at most once in each interval. */
  public synchronized boolean isDue() {
    long now = System.nanoTime();
    if (now - dueNanos < 0) {
      return false;
    }
    dueNanos = now + intervalNanos;
    return true;
  }
}
