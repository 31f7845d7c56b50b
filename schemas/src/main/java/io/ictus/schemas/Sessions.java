package io.ictus.schemas;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import java.util.Map;
import org.apiguardian.api.API;

/** Rules about sessions that every stage shares. */
@API(status = INTERNAL)
public final class Sessions {
  /** Framing takes this much of any chunk, and the rest only if it has the time. */
  public static final int CHUNK_SECONDS = 32;

  /**
   * Names and labels are copied into frames, alerts and state, which must each fit a Kafka record.
   */
  public static final int MAX_TEXT_LENGTH = 65_536;

  private Sessions() {}

  /** Whether the session's names leave room for the rest of any record that carries them. */
  public static boolean hasShortNames(SessionRef session) {
    return textLength(session) <= MAX_TEXT_LENGTH;
  }

  public static int textLength(SessionRef session) {
    return session.getBed().length()
        + session.getId().length()
        + session.getRecording().orElse("").length();
  }

  /** Whether the session's samples must arrive in real time, so that silence is a fault. */
  public static boolean isRealTime(SessionRef session) {
    return session.getRealTime() || session.getOrigin() == Origin.LIVE;
  }

  /** How much longer than the usual second there may be between the session's scores. */
  public static long extraPauseMillis(SessionRef session) {
    return Math.round(1000 * Math.max(0, Math.min(3600, session.getBurstSeconds() - 1)));
  }

  /**
   * Makes the score that ends a session at the alert policy, for a source that has gone without
   * ending it.
   */
  public static Score endMarker(SessionRef session) {
    return new Score(session, 0L, "", 0f, Map.of(), true, null, null);
  }
}
