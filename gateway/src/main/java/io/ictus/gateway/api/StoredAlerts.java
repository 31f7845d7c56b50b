package io.ictus.gateway.api;

import io.ictus.gateway.state.AlertLog;
import io.ictus.gateway.state.AlertRecord;
import io.ictus.gateway.state.Incident;
import io.ictus.gateway.state.Position;
import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.WardState;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Review;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The alerts and reviews that the gateway holds of some sessions, found in one pass. */
final class StoredAlerts {
  private final WardState ward;
  private final Map<String, List<Alert>> records = new HashMap<>();
  private final Map<String, List<Incident>> incidents;
  private final Map<String, Long> evictedUntilMillis = new HashMap<>();

  StoredAlerts(WardState ward, List<SessionView> sessions) throws InterruptedException {
    this.ward = ward;
    sessions.forEach(session -> records.put(session.ref().getId(), new ArrayList<>()));
    // Only the log has every step of a poor-signal alert, and so when it named which channels.
    AlertLog log = ward.log();
    Position position = log.beginning();
    for (List<AlertRecord> batch = log.await(position, Duration.ZERO);
        !batch.isEmpty();
        batch = log.await(position, Duration.ZERO)) {
      Map<Integer, Long> offsets = new HashMap<>(position.offsets());
      for (AlertRecord record : batch) {
        offsets.put(record.partition(), record.offset() + 1);
        List<Alert> own = records.get(record.alert().getSession().getId());
        if (own != null) {
          own.add(record.alert());
        }
      }
      position = new Position(position.topicId(), offsets);
    }
    log.lastEvicted()
        .forEach(record -> evictedUntilMillis.merge(record.bed(), record.millis(), Math::max));
    incidents =
        ward
            .incidents()
            .history(
                Optional.empty(),
                alert -> records.containsKey(alert.getSession().getId()),
                incident -> true,
                Integer.MAX_VALUE)
            .stream()
            .collect(Collectors.groupingBy(incident -> incident.alert().getSession().getId()));
  }

  /** Returns each alert's records in order, or only its latest if the log has let go of them. */
  List<Alert> records(SessionView session) {
    List<Alert> logged = logged(session);
    Set<String> ids = logged.stream().map(Alert::getId).collect(Collectors.toSet());
    return Stream.concat(
            incidents(session).map(Incident::alert).filter(alert -> !ids.contains(alert.getId())),
            logged.stream())
        .toList();
  }

  /** A session's record outlasts its alerts, so having none does not show that it had none. */
  boolean areComplete(SessionView session) {
    return logged(session).size() >= ward.sessions().alertRecords(session.ref().getId())
        && (session.ended()
            || evictedUntilMillis.getOrDefault(session.ref().getBed(), Long.MIN_VALUE)
                < session.ref().getOpenedAtMillis());
  }

  List<Review> reviews(SessionView session) {
    return Stream.concat(
            incidents(session).flatMap(incident -> Stream.ofNullable(incident.verdict())),
            ward.reviews().missed(session.ref().getId()).stream())
        .toList();
  }

  private List<Alert> logged(SessionView session) {
    return records.getOrDefault(session.ref().getId(), List.of());
  }

  private Stream<Incident> incidents(SessionView session) {
    return incidents.getOrDefault(session.ref().getId(), List.of()).stream();
  }
}
