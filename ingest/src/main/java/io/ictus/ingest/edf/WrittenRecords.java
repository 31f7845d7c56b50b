package io.ictus.ingest.edf;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decides which records of a file the recorder has written. The file's length says so, unless the
 * file ends in a {@link Fill}. Then a record is written once a later one is begun, or once it looks
 * complete and has stopped changing. Blank records also count if the header's count rises past
 * them, or if they are appended at the pace of a recording.
 */
final class WrittenRecords {
  private static final double SETTLE_SECONDS = 0.25;
  private static final int SEARCH_BYTES_PER_POLL = 2 << 20;
  private static final double SEARCH_AHEAD_SECONDS = 600;

  private final RawEdf file;
  private final PollClock clock;
  private final double recordSeconds;
  private @Nullable Fill fill;
  private long records;
  private long recordsBeforeGrowth;
  private double grownAt;
  private int pacedGrowths;
  private boolean writesInPlace;
  private long declared;

  /** The header's count, if it has been seen to rise while the file had room to spare. */
  private long counted;

  private long lastBegun = -1;
  private long awaited = -1;
  private byte[] awaitedBytes = new byte[0];
  private double changedAt;
  private long searched;
  private boolean searchedToEnd;

  WrittenRecords(RawEdf file, PollClock clock) throws IOException {
    this.file = file;
    this.clock = clock;
    recordSeconds = file.header().recordSeconds();
    records = file.records();
    declared = file.declaredRecords();
    grownAt = clock.seconds();
    fill = Fill.atEndOf(file, records).orElse(null);
  }

  /** Returns the record that the recorder writes next. It may read all of the file's fill. */
  long recorderPosition() throws IOException {
    if (fill == null) {
      return records;
    }
    for (long index = records - 1; index >= 0; index--) {
      byte[] record = file.record(index);
      if (fill.isBegun(record)) {
        return fill.isComplete(record, index) ? index + 1 : index;
      }
    }
    return 0;
  }

  /** Counts the records that are begun, by bisection. A flat stretch can make it count too few. */
  long estimate(long atLeast) throws IOException {
    update();
    long low = fill == null ? records : Math.min(records, Math.max(atLeast, lastBegun + 1));
    long high = records;
    while (fill != null && low < high) {
      long middle = (low + high) >>> 1;
      if (fill.isBegun(file.record(middle))) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Pass {@code finished} once the recorder has left the file, so that nothing more will come. */
  boolean isWritten(long index, boolean finished) throws IOException {
    update();
    if (index >= records || fill == null) {
      return index < records;
    }
    boolean appends = pacedGrowths >= 2 && !writesInPlace;
    if (index < lastBegun || index + 1 < counted || (appends && index < recordsBeforeGrowth)) {
      return true;
    }
    byte[] record = file.record(index);
    if (index != awaited || !Arrays.equals(record, awaitedBytes)) {
      writesInPlace |= index == awaited;
      awaited = index;
      awaitedBytes = record;
      changedAt = clock.seconds();
      searched = index + 1;
    }
    if (findsLaterRecord(fill, index)) {
      return true;
    }
    if (finished && (index < counted || appends || endsFlat(index))) {
      return true;
    }
    return (finished || clock.seconds() - changedAt >= SETTLE_SECONDS)
        && (fill.isComplete(record, index) || (appends && index == records - 1));
  }

  /** One or two blank records at the end of a file that counts them are no room to spare. */
  private boolean endsFlat(long index) {
    return !writesInPlace && declared == records && records - index <= 2;
  }

  /**
   * Looks at the next record and, once that is overdue, at a further part of the file each time.
   */
  private boolean findsLaterRecord(Fill known, long index) throws IOException {
    if (index + 1 < records && known.isBegun(file.record(index + 1))) {
      return true;
    }
    double waited = clock.seconds() - changedAt;
    if (waited < recordSeconds + SETTLE_SECONDS) {
      return false;
    }
    double reach = (SEARCH_AHEAD_SECONDS + 2 * waited) / recordSeconds;
    long end = searchedToEnd ? (long) Math.min((double) records, index + reach) : records;
    int budget = 1 + SEARCH_BYTES_PER_POLL / Math.max(1024, file.header().recordBytes());
    for (; budget > 0 && searched < end; budget--, searched++) {
      if (known.isBegun(file.record(searched))) {
        lastBegun = searched;
        return true;
      }
    }
    if (searched >= end) {
      searchedToEnd = true;
      searched = index + 1;
    }
    return false;
  }

  private void update() throws IOException {
    long now = file.records();
    long count = file.declaredRecords();
    if (count > declared && count < now && now == records) {
      counted = count;
    }
    declared = count;
    if (now > records) {
      double added = (now - records - 1) * recordSeconds;
      pacedGrowths = added <= 2 * (clock.seconds() - grownAt) ? Math.min(2, pacedGrowths + 1) : 0;
      recordsBeforeGrowth = records;
      grownAt = clock.seconds();
      fill = Fill.atEndOf(file, now).orElse(fill);
    }
    records = now;
  }
}
