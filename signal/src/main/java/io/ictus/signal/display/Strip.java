package io.ictus.signal.display;

import io.ictus.signal.filter.Biquad;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Filters rows of one rate as their samples come, and keeps what falls on the page.
 *
 * <p>Where the page has room for fewer values than there are samples, each interval gives its
 * lowest and its highest sample in the order in which they came. So a spike keeps its full height.
 */
final class Strip {
  private final List<Row> rows;
  private final double rateHz;
  private final DisplayFilters filters;
  private final long fromSecond;
  private final long first;
  private final long end;

  /** Intervals a second, or 0 if every sample is kept. */
  private final int intervalsHz;

  private final float[][] page;
  private final float[] offsets;
  private List<Biquad> sections = List.of();
  private long next;
  private boolean started;
  private boolean empty = true;

  Strip(
      List<Row> rows,
      double rateHz,
      DisplayFilters filters,
      long fromSecond,
      long toSecond,
      int maxRateHz) {
    this.rows = rows;
    this.rateHz = rateHz;
    this.filters = filters;
    this.fromSecond = fromSecond;
    first = (long) Math.ceil(fromSecond * rateHz);
    end = (long) Math.ceil(toSecond * rateHz);
    next = (long) Math.max(0, (fromSecond - filters.leadInSeconds()) * rateHz);
    intervalsHz = rateHz > maxRateHz ? Math.max(1, maxRateHz / 2) : 0;
    long length = intervalsHz == 0 ? end - first : 2L * intervalsHz * (toSecond - fromSecond);
    page = new float[rows.size()][Math.toIntExact(length)];
    Arrays.stream(page).forEach(row -> Arrays.fill(row, Float.NaN));
    offsets = new float[rows.size()];
  }

  /** Takes the channels' next samples, and ignores any that it has had or has no use for. */
  void add(long firstSample, float[][] channels) {
    long from = Math.max(next, firstSample);
    long to = Math.min(end, firstSample + channels[0].length);
    if (from >= to) {
      return;
    }
    float[][] values =
        Row.derive(rows, channels, (int) (from - firstSample), (int) (to - firstSample));
    if (!started || from > next) {
      // Starting from the first value keeps a standing potential from ringing through the filters.
      sections = filters.sections(rateHz, rows.size());
      for (int r = 0; r < offsets.length; r++) {
        offsets[r] = values[r][0];
      }
      started = true;
    }
    if (!sections.isEmpty()) {
      shift(values, -1);
      sections.forEach(section -> section.filter(values));
      if (!filters.removesOffset(rateHz)) {
        shift(values, 1);
      }
    }
    keep(from, values);
    next = to;
  }

  boolean isEmpty() {
    return empty;
  }

  List<Trace> traces() {
    double shownHz = intervalsHz == 0 ? rateHz : 2 * intervalsHz;
    return IntStream.range(0, page.length)
        .mapToObj(
            r -> {
              Row row = rows.get(r);
              return new Trace(
                  row.label(), row.kind(), row.side(), row.group(), row.unit(), shownHz, page[r]);
            })
        .toList();
  }

  private void shift(float[][] values, int sign) {
    for (int r = 0; r < values.length; r++) {
      float by = sign * offsets[r];
      for (int i = 0; i < values[r].length; i++) {
        values[r][i] += by;
      }
    }
  }

  private void keep(long from, float[][] values) {
    for (int r = 0; r < values.length; r++) {
      for (int i = (int) Math.min(values[r].length, Math.max(0, first - from));
          i < values[r].length;
          i++) {
        empty = false;
        if (intervalsHz == 0) {
          page[r][(int) (from + i - first)] = values[r][i];
        } else {
          long interval =
              (long) ((from + i) * (double) intervalsHz / rateHz) - fromSecond * intervalsHz;
          widen(
              page[r], (int) Math.max(0, Math.min(2 * interval, page[r].length - 2)), values[r][i]);
        }
      }
    }
  }

  /** A new extreme takes the second place of its interval, after the opposite extreme. */
  private static void widen(float[] row, int at, float value) {
    float low = Math.min(row[at], row[at + 1]);
    float high = Math.max(row[at], row[at + 1]);
    if (Float.isNaN(low)) {
      row[at] = value;
      row[at + 1] = value;
    } else if (value < low || value > high) {
      row[at] = value < low ? high : low;
      row[at + 1] = value;
    }
  }
}
