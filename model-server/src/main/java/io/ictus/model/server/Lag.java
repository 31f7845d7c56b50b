package io.ictus.model.server;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.SessionRef;

/** Compares what a session's source has sent with what has been scored. */
final class Lag {
  /** Filters and resampling keep the newest window this far behind the newest sample. */
  private static final long WINDOW_DELAY_SECONDS = 2;

  private static final long BEHIND_SECONDS = 30;
  private static final long CAUGHT_UP_SECONDS = 10;

  /** A spool's backlog is worked off sooner than this. */
  private static final long BEHIND_MILLIS = 30_000;

  private final double burstSeconds;
  private double sentSeconds;
  private long scoredSecond = Long.MAX_VALUE;
  private boolean behind;
  private long behindSinceMillis;

  Lag(SessionRef session) {
    burstSeconds = Sessions.extraPauseMillis(session) / 1000.0;
  }

  void sent(double seconds, long nowMillis) {
    sentSeconds = seconds;
    compare(nowMillis);
  }

  void scored(long second, long nowMillis) {
    scoredSecond = second;
    compare(nowMillis);
  }

  /** Whether the scores have long been far behind. */
  boolean isLate(long nowMillis) {
    return behind && nowMillis - behindSinceMillis >= BEHIND_MILLIS;
  }

  boolean hasSentBeyond(long second) {
    return sentSeconds - WINDOW_DELAY_SECONDS > second;
  }

  /** Once behind, a session has to catch up almost wholly, so that its alert does not flicker. */
  private void compare(long nowMillis) {
    if (!behind) {
      behindSinceMillis = nowMillis;
    }
    behind =
        sentSeconds - scoredSecond - burstSeconds > (behind ? CAUGHT_UP_SECONDS : BEHIND_SECONDS);
  }
}
