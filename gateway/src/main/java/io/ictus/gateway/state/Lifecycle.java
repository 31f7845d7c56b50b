package io.ictus.gateway.state;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Origin;
import java.util.Comparator;

/**
 * What the records of one alert add up to.
 *
 * @param escalatedMillis when its priority last rose, or 0
 */
record Lifecycle(long raisedMillis, long escalatedMillis, AlertRecord latest) {
  /** This is the order of {@link Incident#cursor}. */
  static final Comparator<Lifecycle> BY_TIME =
      Comparator.comparingLong(Lifecycle::raisedMillis).thenComparing(Lifecycle::id);

  static Lifecycle of(AlertRecord first) {
    return new Lifecycle(first.millis(), 0, first);
  }

  /** Returns a value that sorts at a cursor, and serves only to search for that place. */
  static Lifecycle at(String cursor) {
    String[] fields = cursor.split("_", 2);
    Alert alert = new Alert();
    alert.setId(fields[1]);
    return of(new AlertRecord(alert, 0, 0, Long.parseLong(fields[0])));
  }

  Lifecycle after(AlertRecord record) {
    boolean rose = record.alert().getPriority().compareTo(alert().getPriority()) > 0;
    return new Lifecycle(raisedMillis, rose ? record.millis() : escalatedMillis, record);
  }

  boolean endsWith(AlertRecord record) {
    return latest.partition() == record.partition() && latest.offset() == record.offset();
  }

  Alert alert() {
    return latest.alert();
  }

  String id() {
    return alert().getId();
  }

  String session() {
    return alert().getSession().getId();
  }

  boolean isOpen() {
    return alert().getPhase() != AlertPhase.CLEARED;
  }

  boolean isLive() {
    return alert().getSession().getOrigin() == Origin.LIVE;
  }

  /** Returns infinity if the alert has no end yet. */
  double endSeconds() {
    return alert().getEndSeconds().orElse(Double.POSITIVE_INFINITY);
  }
}
