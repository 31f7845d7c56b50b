package io.ictus.gateway;

import io.ictus.gateway.state.AlertRecord;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.SessionRef;

/** Makes records for tests. */
public final class Alerts {
  private Alerts() {}

  public static SessionRef session(String bed, String id, Origin origin, long openedMillis) {
    return new SessionRef(bed, id, origin, openedMillis, null, false, 1.0);
  }

  /** Cleared if it has an end. */
  public static Alert alert(SessionRef session, AlertKind kind, double onset, Double end) {
    return Alert.newBuilder()
        .setId(session.getId() + ":" + kind + ":" + (long) onset)
        .setSession(session)
        .setKind(kind)
        .setPhase(end == null ? AlertPhase.RAISED : AlertPhase.CLEARED)
        .setPriority(kind == AlertKind.ICTAL ? Priority.HIGH : Priority.MEDIUM)
        .setOnsetSeconds(onset)
        .setAtSeconds(end == null ? onset + 5 : end)
        .setEndSeconds(end)
        .setConfidence(0.9)
        .setModel("m")
        .build();
  }

  public static AlertRecord record(int partition, long offset) {
    return new AlertRecord(
        alert(
            session("bed é", "s" + partition, Origin.LIVE, 0),
            AlertKind.ICTAL,
            (double) offset,
            null),
        partition,
        offset,
        0);
  }
}
