package io.ictus.gateway.state;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;

/**
 * Refuses records that decode but make no sense, with {@link InvalidInputException}. A record is
 * checked before it changes any state.
 */
final class RecordChecks {
  /** About thirty years, which no session lasts. */
  private static final double MAX_SECONDS = 1e9;

  /** The last millisecond of the year 9999. */
  private static final long MAX_MILLIS = 253_402_300_799_999L;

  private RecordChecks() {}

  static void check(SessionRef session) {
    checkName("session id", session.getId());
    checkName("bed", session.getBed());
  }

  static void check(Alert alert) {
    check(alert.getSession());
    checkName("alert id", alert.getId());
    checkSeconds(alert.getOnsetSeconds());
    checkSeconds(alert.getAtSeconds());
    alert.getEndSeconds().ifPresent(RecordChecks::checkSeconds);
  }

  static void check(Review review) {
    checkName("subject", review.getSubject());
    review.getOnsetSeconds().ifPresent(RecordChecks::checkSeconds);
    review.getEndSeconds().ifPresent(RecordChecks::checkSeconds);
  }

  static void checkSeconds(double seconds) {
    if (!(Math.abs(seconds) <= MAX_SECONDS)) {
      throw new InvalidInputException(seconds + " s is not a time in a session");
    }
  }

  /** Limits a wall-clock time to the years 1970 to 9999. A wrong clock must not cost a record. */
  static long clamped(long millis) {
    return Math.max(0, Math.min(MAX_MILLIS, millis));
  }

  /** Returns when a session was opened, limited so that sums of times cannot overflow. */
  static long openedMillis(SessionRef session) {
    return Math.max(-MAX_MILLIS, Math.min(MAX_MILLIS, session.getOpenedAtMillis()));
  }

  private static void checkName(String what, String name) {
    if (name.isEmpty()) {
      throw new InvalidInputException("the " + what + " is empty");
    }
  }
}
