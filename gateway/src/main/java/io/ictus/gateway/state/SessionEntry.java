package io.ictus.gateway.state;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What three topics have said about one session. The result does not depend on the order in which
 * the topics are read. {@link SessionIndex} guards it with its lock.
 */
final class SessionEntry {
  /** This is less than the pause after which NO_SIGNAL is raised. */
  private static final long SCORE_PAUSE_MILLIS = 3000;

  final SessionRef ref;

  /** From the latest record in {@code eeg.sessions}. Null if there is none, or it was deleted. */
  private @Nullable SessionState recorded;

  private final Set<AlertKind> openAlerts = EnumSet.noneOf(AlertKind.class);
  private boolean scoredSinceEnd;
  private long seconds;
  private long alertRecords;
  private long seenMillis;
  private long signalMillis;
  private long scoreMillis;
  private @Nullable Score latest;
  private @Nullable Trend trend;

  SessionEntry(SessionRef ref) {
    this.ref = ref;
    seenMillis = openedMillis();
    signalMillis = openedMillis();
  }

  /**
   * The latest record in {@code eeg.sessions} decides. Without one, only scores or an open alert
   * make a session open, so that its old alerts do not bring it back as a bed without signal.
   */
  boolean isEnded() {
    return recorded == null
        ? !scoredSinceEnd && openAlerts.isEmpty()
        : recorded == SessionState.SCORED;
  }

  boolean isOpenInRealTime() {
    return !isEnded() && Sessions.isRealTime(ref);
  }

  /**
   * Whether this session's latest score was written at about the time of the other's. The source's
   * clock plays no part in that.
   */
  boolean isScoredAlongside(SessionEntry other) {
    return latest != null
        && Math.abs(scoreMillis - other.scoreMillis) <= SessionView.longestPauseMillis(ref);
  }

  /** Whether a score was written just now, however old its signal is. */
  boolean isBeingScored(long nowMillis) {
    return latest != null
        && nowMillis - scoreMillis <= SCORE_PAUSE_MILLIS + Sessions.extraPauseMillis(ref);
  }

  boolean isRepeat(Score score) {
    return latest != null && score.getEndSecond() <= latest.getEndSecond();
  }

  long openedMillis() {
    return RecordChecks.openedMillis(ref);
  }

  /** Returns the wall-clock time of its latest second, counted from when it was opened. */
  long endMillis() {
    return openedMillis() + 1000 * seconds;
  }

  long alertRecords() {
    return alertRecords;
  }

  long seenMillis() {
    return seenMillis;
  }

  SessionView view() {
    return new SessionView(ref, isEnded(), seconds, seenMillis, signalMillis, latest);
  }

  @Nullable Trend trend() {
    return trend;
  }

  void add(Session session, long millis) {
    recorded = session.getState();
    alertRecords = Math.max(alertRecords, session.getAlerts());
    seen(session.getSeconds(), millis);
  }

  void deleteRecord() {
    scoredSinceEnd &= recorded != SessionState.SCORED;
    recorded = null;
  }

  void add(Alert alert, long millis) {
    if (alert.getPhase() == AlertPhase.CLEARED) {
      openAlerts.remove(alert.getKind());
    } else {
      openAlerts.add(alert.getKind());
    }
    seen((long) alert.getAtSeconds(), millis);
  }

  /** A signal cannot be newer than its score, however fast the source's clock is. */
  void add(Score score, long publishedMillis, long millis) {
    scoreMillis = RecordChecks.clamped(millis);
    signalMillis = Math.min(RecordChecks.clamped(publishedMillis), scoreMillis);
    scoredSinceEnd = true;
    latest = score;
    if (trend == null) {
      trend = new Trend();
    }
    trend.add(score);
    seen(score.getEndSecond(), millis);
  }

  void addEndMarker() {
    scoredSinceEnd = false;
  }

  void dropScores() {
    scoredSinceEnd = false;
    latest = null;
    trend = null;
  }

  private void seen(long second, long millis) {
    seconds = Math.max(seconds, second);
    seenMillis = Math.max(seenMillis, RecordChecks.clamped(millis));
  }
}
