package io.ictus.simulation;

import io.ictus.gateway.state.AlertRecord;
import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.WardState;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.StayEvent;
import io.ictus.signal.InvalidInputException;
import java.util.Optional;
import java.util.function.BiConsumer;

/** The gateway's real state, following the topics. */
final class GatewayView {
  final WardState ward = new WardState(1);
  private final Logs.Reader<Session> sessions;
  private final Logs.Reader<Score> scores;
  private final Logs.Reader<Alert> alerts;
  private final Logs.Reader<StayEvent> stays;
  private long alertOffset;

  GatewayView(Logs logs) {
    sessions = logs.fromStart(Topic.SESSIONS);
    scores = logs.fromStart(Topic.SCORES);
    alerts = logs.fromStart(Topic.ALERTS);
    stays = logs.fromStart(Topic.STAYS);
  }

  void follow() {
    stays.read((entry, event) -> ward.add(event, entry.timestamp()));
    sessions.read(
        skipping((entry, session) -> ward.sessions().add(session, entry.timestamp())),
        ward.sessions()::deleteRecord);
    scores.read(
        skipping(
            (entry, score) -> ward.sessions().add(score, entry.timestamp(), entry.timestamp())));
    alerts.read(
        skipping(
            (entry, alert) ->
                ward.add(new AlertRecord(alert, 0, alertOffset++, entry.timestamp()))));
  }

  /** What the ward page gets wrong about a session whose source has long been healthy. */
  Optional<String> errorAbout(SessionRef healthy, long wallMillis) {
    SessionView shown = ward.bed(healthy.getBed(), wallMillis).session();
    if (!shown.ref().getId().equals(healthy.getId())) {
      return Optional.of("shows " + shown.ref().getId() + " in place of " + healthy.getId());
    }
    if (shown.ended() || shown.isSilent(wallMillis)) {
      return Optional.of("shows " + healthy.getId() + (shown.ended() ? " as ended" : " as silent"));
    }
    return Optional.empty();
  }

  /** The gateway skips a record that its state refuses. */
  private static <T> BiConsumer<Logs.Entry, T> skipping(BiConsumer<Logs.Entry, T> handler) {
    return (entry, value) -> {
      try {
        handler.accept(entry, value);
      } catch (InvalidInputException expected) {
        // A record that should have been kept shows in what the page says at the end.
      }
    };
  }
}
