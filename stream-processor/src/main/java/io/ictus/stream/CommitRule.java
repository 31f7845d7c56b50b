package io.ictus.stream;

import java.util.concurrent.atomic.AtomicLong;

/**
 * When a frame gets a transaction of its own. One that follows a pause does, so a small ward waits
 * for no timer. Under load, frames share the periodic commit, since a transaction costs more than a
 * frame. A topology's tasks share one rule, on any threads.
 */
final class CommitRule {
  private static final long PAUSE_MILLIS = 60;

  private final AtomicLong latestMillis = new AtomicLong();

  /** Call once for each frame. */
  boolean isDue(long nowMillis) {
    return nowMillis - latestMillis.getAndSet(nowMillis) >= PAUSE_MILLIS;
  }
}
