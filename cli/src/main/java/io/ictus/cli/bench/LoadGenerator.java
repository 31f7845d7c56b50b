package io.ictus.cli.bench;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.Outbox;
import io.ictus.ingest.SessionRecords;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.frame.Epoch;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Publishes each bed's chunks on schedule, without waiting for earlier ones to be scored. */
final class LoadGenerator {
  private LoadGenerator() {}

  /** Publishes the whole schedule, and returns when the broker has every chunk. */
  static void publish(Cluster cluster, Schedule schedule, LoopedEeg loop)
      throws InterruptedException {
    List<SessionRecords> beds =
        IntStream.range(0, schedule.beds())
            .mapToObj(bed -> Acquisition.newRealTimeSession(Schedule.name(bed), Origin.SIMULATED))
            .map(session -> new SessionRecords(session, LoopedEeg.FORMAT))
            .toList();
    try (Outbox outbox = Outbox.direct(cluster.producer())) {
      beds.forEach(bed -> outbox.send(bed.opening()));
      for (long second = 0; second < schedule.lastSecond(); second++) {
        for (int bed = 0; bed < beds.size(); bed++) {
          ProducerRecord<String, byte[]> chunk = beds.get(bed).chunk(loop.at(bed, second));
          schedule.await(bed, second + 1);
          outbox.send(chunk);
        }
      }
      beds.forEach(bed -> outbox.send(bed.ending((long) schedule.lastSecond() * Epoch.RATE_HZ)));
    }
  }
}
