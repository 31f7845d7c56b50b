package io.ictus.ingest.edf;

import io.ictus.ingest.read.GapFinder;
import io.ictus.ingest.read.Warnings;
import java.io.IOException;
import java.util.Arrays;

/**
 * Gives each data record its onset, by counting records and adding the gaps that their time stamps
 * show.
 */
final class RecordTimes {
  /** The file's time stamps, as far as it has been written. */
  interface Stamped {
    long records() throws IOException;

    /** In seconds after the header's start time, or NaN if the record has no stamp. */
    double stamp(long record) throws IOException;
  }

  private static final int PROBES = 16;
  private static final int FIRST_RECORDS = 4;

  /** A smaller step may come from stamps that are rounded to hundredths of a second. */
  private static final double LEAST_PAUSE_SECONDS = 0.015;

  private final Stamped file;
  private final EdfHeader header;
  private final boolean growing;
  private final Warnings warnings;
  private final double tolerance;
  private final double firstStamp;
  private final boolean followsStamps;
  private final double[] lastLags = new double[6];
  private GapFinder gaps;
  private long nextToAdd;
  private long placed = -1;
  private double missingSeconds;
  private int unstamped;

  /** A file that is growing may yet pause, and may end in records that are not filled in. */
  RecordTimes(Stamped file, EdfHeader header, boolean growing, Warnings warnings)
      throws IOException {
    this.file = file;
    this.header = header;
    this.growing = growing;
    this.warnings = warnings;
    tolerance = GapFinder.toleranceOfRecords(header.recordSeconds());
    gaps = GapFinder.ofRecords(header.recordSeconds(), warnings);
    Arrays.fill(lastLags, Double.NaN);
    firstStamp = findFirstStamp();
    followsStamps =
        !header.signals().stream().allMatch(EdfSignal::isAnnotations)
            && (header.discontinuous() || (stampsFitRecords() && (growing || stampsStray())));
  }

  /** When the first sample was taken, in seconds after the header's start time. */
  double firstStamp() {
    return firstStamp;
  }

  /** If this is false, every record's onset follows from its index alone. */
  boolean mayHaveGaps() {
    return followsStamps;
  }

  /**
   * Returns when a record starts, in seconds after the file's first sample. Ask for records in
   * rising order, from any first one.
   */
  double onsetSeconds(long record) throws IOException {
    if (followsStamps && (placed < 0 || record < placed)) {
      gaps = GapFinder.ofRecords(header.recordSeconds(), warnings);
      nextToAdd = record;
      placed = record - 1;
      double lag = lag(record) - firstStamp;
      missingSeconds = record > 0 && lag > tolerance ? lag : 0;
    }
    while (followsStamps && placed < record) {
      placeNext();
    }
    return record * header.recordSeconds() + missingSeconds;
  }

  private void placeNext() throws IOException {
    placed++;
    if (nextToAdd == placed) {
      gaps.add(lag(nextToAdd++));
    }
    double gap = gaps.take(false);
    while (Double.isNaN(gap)) {
      boolean more = nextToAdd < file.records() && !(growing && Double.isNaN(lag(nextToAdd)));
      if (more) {
        gaps.add(lag(nextToAdd++));
      }
      gap = gaps.take(!more);
    }
    missingSeconds += gap;
    if (gap > 0 && !header.discontinuous()) {
      warnings.add(
          "the header says that the recording is continuous, but its time stamps show a pause; they are followed");
    }
    double lag = lag(placed);
    warnOfShortPause(lag);
    if (header.discontinuous() && unstamped < 2 && Double.isNaN(lag)) {
      warnings.add(
          unstamped++ == 0
              ? "record " + placed + " has no time stamp, and is taken to follow the one before it"
              : "further records have no time stamp");
    }
  }

  /** A rise between two level stretches of lags is no jitter, even if it is too small for a gap. */
  private void warnOfShortPause(double lag) {
    System.arraycopy(lastLags, 1, lastLags, 0, lastLags.length - 1);
    lastLags[lastLags.length - 1] = lag;
    int middle = lastLags.length / 2;
    double rise = lastLags[middle] - lastLags[middle - 1];
    boolean pause = rise > LEAST_PAUSE_SECONDS && rise <= tolerance;
    for (int i = 1; i < lastLags.length; i++) {
      pause &= i == middle || Math.abs(lastLags[i] - lastLags[i - 1]) < rise / 10;
    }
    if (pause) {
      warnings.add("the time stamps show a pause that is too short to be a gap; it is closed up");
    }
  }

  private double lag(long record) throws IOException {
    return record < file.records()
        ? file.stamp(record) - record * header.recordSeconds()
        : Double.NaN;
  }

  /** Goes by the next two records if the first one's stamp is missing, or later than theirs. */
  private double findFirstStamp() throws IOException {
    double first = lag(0);
    double second = lag(1);
    boolean nextAgree = header.recordSeconds() > 0 && Math.abs(lag(2) - second) <= tolerance;
    if (nextAgree && second >= 0 && !(first <= second + tolerance)) {
      return second;
    }
    return Double.isNaN(first) ? 0 : first;
  }

  /** In a continuous file, stamps that stray at every record are wrong and show no pauses. */
  private boolean stampsFitRecords() throws IOException {
    for (int record = 1; record < FIRST_RECORDS; record++) {
      if (!(Math.abs(lag(record) - lag(record - 1)) > tolerance)) {
        return true;
      }
    }
    warnings.add(
        "the records' time stamps do not fit the header's record duration, and are ignored; the rate may be wrong");
    return false;
  }

  /**
   * A pause shifts every later stamp, so a few records, the last among them, show if one exists.
   */
  private boolean stampsStray() throws IOException {
    long last = header.records() - 1;
    for (int probe = 0; probe <= PROBES; probe++) {
      if (Math.abs(lag(Math.max(0, last * probe / PROBES)) - firstStamp) > tolerance
          || Math.abs(lag(Math.max(0, last - probe)) - firstStamp) > tolerance) {
        return true;
      }
    }
    return false;
  }
}
