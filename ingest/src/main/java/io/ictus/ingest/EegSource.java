package io.ictus.ingest;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * A source of multichannel EEG, such as a recording, a device or the simulator. Implement it to
 * feed Ictus from another device or format, and publish it with an {@link Acquisition}.
 *
 * <p>One thread at a time reads a source, so an implementation need not be thread-safe. Whoever
 * opens a source closes it; an acquisition does not.
 */
@API(status = STABLE)
public interface EegSource extends Closeable {
  /** Returns the channel labels and the sampling rate, which must not change. */
  SignalFormat format();

  /** Returns whether the samples are live, replayed or simulated. */
  Origin origin();

  /**
   * Returns the next block of samples. A live source blocks until it has one, and should throw
   * {@link java.io.InterruptedIOException} if the thread is interrupted meanwhile.
   *
   * <p>Blocks may have any length, and come in the order of their sample indices. A block that
   * starts after the {@link Samples#end} of the previous one marks a gap in the signal. The caller
   * may keep a block, so the source must not reuse its arrays.
   *
   * @return the block, or empty once the source has ended
   * @throws IOException if the file or device cannot be read
   * @throws InvalidInputException if the data is malformed
   */
  Optional<Samples> read() throws IOException;

  /**
   * Releases the file or device. The default implementation does nothing.
   *
   * @throws IOException if the file or device cannot be closed
   */
  @Override
  default void close() throws IOException {}
}
