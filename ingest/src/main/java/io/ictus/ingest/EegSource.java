package io.ictus.ingest;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.apiguardian.api.API;

/** Anything that yields multichannel EEG. One thread reads it. */
@API(status = STABLE)
public interface EegSource extends Closeable {
  SignalFormat format();

  /** Whether the samples are live, replayed or simulated. */
  Origin origin();

  /** The next block, or empty at the end. A block that starts late follows a gap. */
  Optional<Samples> read() throws IOException;

  @Override
  default void close() throws IOException {}
}
