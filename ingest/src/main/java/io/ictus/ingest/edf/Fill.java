package io.ictus.ingest.edf;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/**
 * What a file's records hold before the recorder writes them. A record whose samples equal the fill
 * is blank. It is either unwritten or from a flat amplifier, and its samples cannot tell which.
 */
final class Fill {
  /** A live signal may well end in a few samples that equal the fill. */
  private static final int CHANCE_SAMPLES = 3;

  private final RawEdf file;
  private final byte[] blank;

  private Fill(RawEdf file, byte[] blank) {
    this.file = file;
    this.blank = blank;
  }

  /**
   * Finds a fill in a last record that is zero or all one byte, or that is constant and repeats the
   * one before it.
   */
  static Optional<Fill> atEndOf(RawEdf file, long records) throws IOException {
    if (records == 0) {
      return Optional.empty();
    }
    byte[] last = file.record(records - 1);
    byte[] oneByte = new byte[last.length];
    Arrays.fill(oneByte, last[last.length - 1]);
    boolean isFill =
        file.sameSamples(last, new byte[last.length])
            || Arrays.equals(last, oneByte)
            || (records > 1
                && file.isConstant(last)
                && file.sameSamples(last, file.record(records - 2)));
    return isFill ? Optional.of(new Fill(file, last)) : Optional.empty();
  }

  /** Whether any part of the record has been written. */
  boolean isBegun(byte[] record) {
    return !file.sameSamples(record, blank) || (file.isStamped(record) && !file.isStamped(blank));
  }

  /**
   * Whether every signal is written to its end. A signal that was blank throughout the previous
   * record is taken to be flat, unless all were.
   */
  boolean isComplete(byte[] record, long index) throws IOException {
    if (file.hasAnnotations() && !file.isStamped(record)) {
      return false;
    }
    byte[] previous = index > 0 ? file.record(index - 1) : blank;
    boolean wasLive = !file.sameSamples(previous, blank);
    if (file.sameSamples(record, blank)) {
      return isBegun(record) && !wasLive && index > 0 && stampComesLast();
    }
    for (EdfSignal signal : file.dataSignals()) {
      int samples = signal.samplesPerRecord();
      boolean flat = wasLive && file.sameAtEnd(signal, previous, blank) == samples;
      if (samples > 0
          && !flat
          && file.sameAtEnd(signal, record, blank) > Math.min(CHANCE_SAMPLES, samples - 1)) {
        return false;
      }
    }
    return true;
  }

  private boolean stampComesLast() {
    return file.header().signals().stream()
        .dropWhile(signal -> !signal.isAnnotations())
        .allMatch(EdfSignal::isAnnotations);
  }
}
