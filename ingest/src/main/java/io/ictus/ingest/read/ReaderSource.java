package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.ingest.EegSource;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.display.OtherSamples;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The EEG channels of a recording or a device, in microvolts. {@link
 * io.ictus.ingest.Recordings#open} returns one for a file. Signals that are not EEG, or that have a
 * different rate from the EEG, are left out.
 *
 * <p>Samples at which every channel lacks a value become a gap. If only some channels lack a value,
 * each of those repeats its last value, and is reported as flat if that continues.
 *
 * <p>One thread at a time may use a source, and whoever opens it closes it.
 */
@API(status = STABLE)
public class ReaderSource implements EegSource {
  /**
   * Files store onsets as rounded decimals, so a block that is less than a sample late is not a
   * gap.
   */
  static final double LEAST_GAP_SAMPLES = 0.99;

  private final Object name;
  private final SignalReader reader;
  private final Warnings warnings;
  private final Selection selection;
  private final SignalFormat format;
  private final float[] lastValues;
  private final Queue<Samples> ready = new ArrayDeque<>();
  private final FragmentCheck fragments;
  private @Nullable OtherChannels others;
  private Consumer<Annotation> annotationListener = annotation -> {};
  private Runnable startListener = () -> {};
  private long nextSample;

  /**
   * Wraps a reader. Closing the source closes the reader.
   *
   * @param name identifies the input at the start of error messages
   */
  @API(status = INTERNAL)
  public ReaderSource(Object name, SignalReader reader, ReadOptions options, Warnings warnings)
      throws IOException {
    this.name = name;
    this.reader = reader;
    this.warnings = warnings;
    try {
      selection = new Selection(reader.signals(), options, warnings);
      format = selection.format();
      if (reader.durationSeconds() == 0) {
        throw new InvalidInputException("the file has a header but no samples");
      }
    } catch (InvalidInputException e) {
      reader.close();
      throw e.about(name);
    }
    lastValues = new float[format.channels().size()];
    fragments = new FragmentCheck(format.rateHz(), warnings);
  }

  @Override
  public final SignalFormat format() {
    return format;
  }

  @Override
  public final Origin origin() {
    return reader.origin();
  }

  /**
   * Returns the date and time of the first sample as the recording states them, without a time
   * zone. Empty if they are unknown.
   */
  public final Optional<LocalDateTime> start() {
    return reader.start();
  }

  /**
   * Returns the length of the recorded signal in seconds, not counting time in which recording was
   * paused. It is infinite for a live source.
   */
  public final double durationSeconds() {
    return reader.durationSeconds();
  }

  /** Returns the warnings about this source. Reading may add more to the same object. */
  public final Warnings warnings() {
    return warnings;
  }

  /**
   * Has {@link #read} pass the ECG and other signals that are not EEG to a listener, a second at a
   * time, and returns how many values a second that will be.
   */
  @API(status = INTERNAL)
  public final double onOtherChannels(Consumer<OtherSamples> listener) {
    others = selection.others(listener);
    return others.valuesPerSecond();
  }

  /** Has {@link #read} pass the recording's annotations to a listener, as it comes to them. */
  @API(status = INTERNAL)
  public final void onAnnotations(Consumer<Annotation> listener) {
    annotationListener = listener;
  }

  /** Has {@link #read} call a listener at the first samples, when {@link #start} is settled. */
  @API(status = INTERNAL)
  public final void onStart(Runnable listener) {
    startListener = listener;
  }

  @API(status = INTERNAL)
  protected final Selection selection() {
    return selection;
  }

  /**
   * Returns the next block, whose length depends on the format. For a live source, this blocks
   * until samples arrive.
   *
   * @return the block, or empty at the end of the recording
   * @throws IOException if the file or device cannot be read, or the thread is interrupted while it
   *     waits
   * @throws InvalidInputException if the data is malformed; the message starts with the name of the
   *     input
   */
  @Override
  public final Optional<Samples> read() throws IOException {
    try {
      while (ready.isEmpty()) {
        Optional<Block> block = reader.next();
        if (block.isEmpty()) {
          Optional.ofNullable(others).ifPresent(OtherChannels::flush);
          fragments.finish();
          return Optional.empty();
        }
        float[][] microvolts = selection.toMicrovolts(block.get().values());
        long first = sampleIndexAt(block.get().onsetSeconds());
        enqueueBetweenGaps(first, microvolts);
        nextSample = first + microvolts[0].length;
        tellListeners(block.get(), first, microvolts[0].length);
      }
      fragments.add(ready.element());
      return Optional.of(ready.remove());
    } catch (InvalidInputException e) {
      throw e.about(name);
    }
  }

  /**
   * Closes the file or the connection to the device.
   *
   * @throws IOException if closing fails
   */
  @Override
  public final void close() throws IOException {
    reader.close();
  }

  private void tellListeners(Block block, long first, int length) {
    startListener.run();
    startListener = () -> {};
    block.annotations().forEach(annotationListener);
    if (others != null) {
      others.accept(first, length, block.values());
    }
  }

  private long sampleIndexAt(double onsetSeconds) {
    double stamped = onsetSeconds * format.rateHz();
    if (stamped <= nextSample - 1) {
      throw new InvalidInputException(
          "the record at " + onsetSeconds + " s starts before the one ahead of it ends");
    }
    return stamped < nextSample + LEAST_GAP_SAMPLES ? nextSample : Math.round(stamped);
  }

  /**
   * Replaces each missing value with its channel's last value, and queues the block for reading.
   * Samples at which every channel is missing are left out, and so become gaps.
   */
  private void enqueueBetweenGaps(long first, float[][] microvolts) {
    int[] missing = new int[microvolts[0].length];
    for (int c = 0; c < lastValues.length; c++) {
      for (int i = 0; i < missing.length; i++) {
        if (Float.isFinite(microvolts[c][i])) {
          lastValues[c] = microvolts[c][i];
        } else {
          microvolts[c][i] = lastValues[c];
          missing[i]++;
          warnings.add(Summary.MISSING_VALUES);
        }
      }
    }
    Samples all = new Samples(first, microvolts);
    int from = 0;
    for (int i = 0; i <= missing.length; i++) {
      if (i == missing.length || missing[i] == lastValues.length) {
        if (i > from) {
          ready.add(all.slice(first + from, first + i));
        }
        from = i + 1;
      }
    }
  }
}
