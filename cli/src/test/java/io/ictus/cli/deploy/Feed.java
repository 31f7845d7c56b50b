package io.ictus.cli.deploy;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.SessionRecords;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.kafka.clients.producer.Producer;

/** Publishes a recording a stretch at a time, as anyone's producer could. */
final class Feed {
  private final Path file;
  private final Producer<String, byte[]> producer;
  private final SessionRef session;
  private long second;

  Feed(Path file, String bed, Producer<String, byte[]> producer) {
    this.file = file;
    this.producer = producer;
    session = Acquisition.newSession(bed, Origin.SIMULATED, null);
  }

  /** Does not wait for the broker. The recording's last second ends the session. */
  void until(long endSecond) throws IOException {
    try (EdfSource source = EdfSource.open(file)) {
      SessionRecords records = new SessionRecords(session, source.format());
      for (; second < endSecond; second++) {
        var unused =
            producer.send(records.chunk(new Samples(256 * second, source.read(256 * second, 256))));
      }
      if (second == source.durationSeconds()) {
        var unused = producer.send(records.ending(256 * second));
      }
    }
  }
}
