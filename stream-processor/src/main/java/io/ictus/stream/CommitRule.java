package io.ictus.stream;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides whether to commit immediately after a frame. A frame that follows a pause is committed at
 * once, so that a small ward does not wait for the commit timer. Under load, frames share the
 * periodic commit, since a transaction costs more than a frame. All tasks of a topology share one
 * instance, and may call it from any thread.
 */
final class CommitRule {
  private static final long PAUSE_MILLIS = 60;

  private final AtomicLong latestMillis = new AtomicLong();

  /**
   * Call once for each frame. A chunk that has had to wait is part of a backlog, and the pause
   * before it was only a slow commit. Committing again would allow just one frame per commit.
   */
  boolean isDue(long nowMillis, long chunkMillis) {
    long pause = nowMillis - latestMillis.getAndSet(nowMillis);
    return pause >= PAUSE_MILLIS && nowMillis - chunkMillis < PAUSE_MILLIS;
  }
}
