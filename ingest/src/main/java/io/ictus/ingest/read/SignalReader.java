package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.Origin;
import java.io.Closeable;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;

/** A file or a device, read a block at a time by one thread. */
@API(status = INTERNAL)
public interface SignalReader extends Closeable {
  List<Signal> signals();

  /**
   * Returns the next block, or empty at the end of a file. A live reader waits for more samples.
   */
  Optional<Block> next() throws IOException;

  /** The recorded time, gaps excluded. Infinite for a device. */
  double durationSeconds();

  default Origin origin() {
    return Origin.REPLAY;
  }

  /** The time of the first sample, if it is known. */
  default Optional<LocalDateTime> start() {
    return Optional.empty();
  }

  /** Whom the source's header says that it is of. */
  default PatientKey patient() {
    return PatientKey.UNKNOWN;
  }
}
