package io.ictus.simulation;

import io.ictus.model.Ward;
import io.ictus.model.server.AlertTopology;
import io.ictus.model.server.Arrivals;
import io.ictus.model.server.Occupants;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.state.StayEvent;
import java.nio.file.Path;
import org.apache.kafka.streams.Topology;

/**
 * The alert topology, and its view of what sources have published and of stays, which a kill loses.
 */
@SuppressWarnings("NullAway.Init") // A stage is started before it listens.
final class AlertingStage extends TopologyStage {
  private final Ward ward;
  private Arrivals arrivals;
  private Occupants occupants;
  private Logs.Reader<StayEvent> stays;
  private Logs.Reader<Alert> alerts;
  private Logs.Reader<Session> sessions;
  private Logs.Reader<Chunk> chunks;

  AlertingStage(Ward ward, Logs logs, Time time, Path folder) {
    super("alerting", Topic.SCORES, logs, time, folder);
    this.ward = ward;
  }

  @Override
  void startProcess() {
    arrivals = new Arrivals(1, () -> time.now);
    sessions = logs.fromStart(Topic.SESSIONS);
    chunks = logs.fromEnd(Topic.CHUNKS);
    occupants = new Occupants();
    stays = logs.fromStart(Topic.STAYS);
    alerts = logs.fromStart(Topic.ALERTS);
  }

  @Override
  Topology topology() {
    return AlertTopology.build(ward::policy, arrivals, occupants::of);
  }

  @Override
  void listen() {
    sessions.read(this::add, key -> arrivals.add(key, null));
    chunks.read((entry, chunk) -> arrivals.add(chunk));
    stays.read((entry, event) -> occupants.stays().add(event, entry.timestamp()));
    alerts.read((entry, alert) -> occupants.add(alert, entry.timestamp()));
  }

  private void add(Logs.Entry entry, Session session) {
    if (entry.key() != null) {
      arrivals.add(entry.key(), session);
    }
  }
}
