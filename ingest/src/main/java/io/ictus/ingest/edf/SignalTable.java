package io.ictus.ingest.edf;

import io.ictus.signal.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a header that describes the signals. It is stored field by field: all labels first,
 * and so on. A bad field costs only its own signal, unless the layout of a record depends on it.
 */
final class SignalTable {
  private static final int MAX_RECORD_BYTES = 64 << 20;
  private static final int UNIT = 96;
  private static final int RANGES = 104;
  private static final int SAMPLES = 216;
  private static final int FIELD_BYTES = 8;
  private static final List<String> RANGE_FIELDS =
      List.of("physical minimum", "physical maximum", "digital minimum", "digital maximum");

  private final byte[] table;
  private final int count;

  SignalTable(byte[] table, int count) {
    this.table = table;
    this.count = count;
  }

  /** How many samples a record holds of the signals whose number of samples can be read. */
  long statedSamples() {
    return IntStream.range(0, count).mapToLong(s -> Math.max(0, samples(s))).sum();
  }

  /**
   * Returns the signals.
   *
   * @param samplesBySize how many samples a record holds according to the file's size, which makes
   *     up for one signal's unreadable number of samples
   */
  List<EdfSignal> signals(int bytesPerSample, double samplesBySize) {
    List<EdfSignal> signals = new ArrayList<>();
    double spare = samplesBySize - statedSamples();
    long offset = 0;
    for (int s = 0; s < count; s++) {
      long samples = samples(s);
      if (samples < 0) {
        if (!EdfHeader.isCount(spare)) {
          throw new InvalidInputException(
              "the header's number of samples of signal \"%s\" is \"%s\", not a count"
                  .formatted(label(s), field(SAMPLES, s)));
        }
        samples = (long) spare;
        spare = spare == 0 ? 0 : Double.NaN;
      }
      signals.add(signal(s, (int) samples, (int) offset));
      offset += samples * bytesPerSample;
      if (offset > MAX_RECORD_BYTES) {
        throw new InvalidInputException("a data record is larger than the limit of 64 MB");
      }
    }
    if (offset == 0) {
      throw new InvalidInputException("the header gives no signal any samples");
    }
    return List.copyOf(signals);
  }

  private EdfSignal signal(int s, int samples, int offset) {
    double[] range = new double[RANGE_FIELDS.size()];
    @Nullable String fault = null;
    for (int f = range.length - 1; f >= 0; f--) {
      range[f] = EdfHeader.number(field(RANGES + FIELD_BYTES * f, s));
      fault = Double.isNaN(range[f]) ? "its " + RANGE_FIELDS.get(f) + " is not a number" : fault;
    }
    double gain = range[3] == range[2] ? 0 : (range[1] - range[0]) / (range[3] - range[2]);
    double baseline = range[0] - gain * range[2];
    if (samples == 0) {
      fault = "it has no samples";
    } else if (samples(s) < 0) {
      fault = "its number of samples is not a count";
    } else if (fault == null && !Float.isFinite((float) (Math.abs(baseline) + Math.abs(gain)))) {
      fault = "its range is too large";
    }
    return fault == null
        ? new EdfSignal(
            label(s), field(UNIT, s), samples, offset, gain, baseline, emptyRange(s, gain))
        : new EdfSignal(label(s), field(UNIT, s), samples, offset, 0, 0, fault);
  }

  /** A placeholder such as "-" is meant to have an empty range, and a named signal is not. */
  private @Nullable String emptyRange(int s, double gain) {
    return gain == 0 && label(s).chars().anyMatch(Character::isLetterOrDigit)
        ? "its minimum equals its maximum"
        : null;
  }

  /** Returns a signal's number of samples in a record, or -1 if that is not a count. */
  private long samples(int s) {
    double value = EdfHeader.number(field(SAMPLES, s));
    return EdfHeader.isCount(value) ? (long) value : -1;
  }

  private String label(int s) {
    return EdfHeader.text(table, 16 * s, 16);
  }

  private String field(int start, int s) {
    return EdfHeader.text(table, start * count + FIELD_BYTES * s, FIELD_BYTES);
  }
}
