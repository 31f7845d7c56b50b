package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.apiguardian.api.API;

/**
 * Places time-stamped samples by counting them, and gathers them into blocks that end on whole
 * seconds. Stamps serve only to find losses.
 *
 * <p>A sample's lag is its stamp less its place by count. Drift moves the lag slowly, a reset clock
 * lowers it, and a burst raises it only until the burst has caught up. Only a loss raises it at a
 * stroke and for good, so samples after a sudden rise wait until it is clear whether it lasts.
 */
@API(status = INTERNAL)
public final class SampleClock {
  private static final double TOLERANCE_SECONDS = 0.1;
  private static final double LONGEST_GAP_SECONDS = 30 * 86_400;
  private static final int MAX_SECOND_ROWS = 4096;
  private static final int MAX_WAITING_VALUES = 1 << 22;

  private static final class Row {
    final float[] values;
    final double lag;
    final long lostBefore;
    final List<String> marks;

    Row(float[] values, double lag, long lostBefore, List<String> marks) {
      this.values = values;
      this.lag = lag;
      this.lostBefore = lostBefore;
      this.marks = marks;
    }
  }

  private final double rateHz;
  private final int secondRows;
  private final Warnings warnings;
  private final Deque<Row> waiting = new ArrayDeque<>();
  private final Deque<Double> recentLags = new ArrayDeque<>();
  private final List<float[]> gathered = new ArrayList<>();
  private final List<Annotation> annotations = new ArrayList<>();
  private final Queue<Block> blocks = new ArrayDeque<>();
  private long counted;
  private long placed;
  private double latestLag = Double.NaN;

  /** The lag before the rise that is being judged, and how many rows the next look at it needs. */
  private double levelBefore = Double.NaN;

  private int rowsNeeded;

  public SampleClock(double rateHz, Warnings warnings) {
    this.rateHz = rateHz;
    this.warnings = warnings;
    secondRows = (int) Math.min(MAX_SECOND_ROWS, Math.ceil(rateHz));
  }

  /**
   * Takes one sample of every signal.
   *
   * @param stampSeconds on any clock; NaN if it has none
   * @param lostBefore how many samples a counter shows to be missing before it
   * @param marks become annotations at its time
   */
  public void add(float[] values, double stampSeconds, long lostBefore, List<String> marks) {
    counted += lostBefore;
    latestLag = Double.isFinite(stampSeconds) ? stampSeconds - counted / rateHz : latestLag;
    counted++;
    waiting.add(new Row(values, latestLag, lostBefore, marks));
    advance(false);
  }

  /** Places whatever is waiting, as at the end of a file or of a connection. */
  public void flush() {
    advance(true);
    endBlock();
  }

  public boolean hasBlock() {
    return !blocks.isEmpty();
  }

  public Optional<Block> take() {
    return Optional.ofNullable(blocks.poll());
  }

  private void advance(boolean last) {
    while (!waiting.isEmpty()) {
      double step = recentLags.isEmpty() ? 0 : waiting.element().lag - recentLags.getLast();
      double rise = step > TOLERANCE_SECONDS ? lastingRise(last) : 0;
      if (Double.isNaN(rise)) {
        return;
      }
      levelBefore = Double.NaN;
      if (step < -1 || rise > LONGEST_GAP_SECONDS) {
        warnings.add("the time stamps jump; time goes by counting samples there");
      }
      if (rise > TOLERANCE_SECONDS) {
        recentLags.clear();
      }
      place(
          waiting.remove(),
          rise > TOLERANCE_SECONDS && rise <= LONGEST_GAP_SECONDS ? Math.round(rise * rateHz) : 0);
    }
  }

  /** NaN while it is too soon to tell. */
  private double lastingRise(boolean last) {
    if (Double.isNaN(levelBefore)) {
      // Low, since delay only ever adds to a stamp, but not the lowest, which may be a glitch.
      levelBefore =
          recentLags.stream().sorted().skip(recentLags.size() / 10).findFirst().orElseThrow();
      rowsNeeded = 2 * secondRows;
    }
    if (!(waiting.getLast().lag > levelBefore + TOLERANCE_SECONDS)) {
      return 0;
    }
    boolean mustDecide =
        last || (long) waiting.size() * waiting.element().values.length > MAX_WAITING_VALUES;
    if (waiting.size() < rowsNeeded && !mustDecide) {
      return Double.NaN;
    }
    double[] lags = waiting.stream().mapToDouble(row -> row.lag).toArray();
    double lowest = Double.POSITIVE_INFINITY;
    double previous = Double.POSITIVE_INFINITY;
    int secondsNotFalling = 0;
    for (int from = 0;
        from < lags.length && (mustDecide || from + secondRows <= lags.length);
        from += secondRows) {
      double low =
          Arrays.stream(lags, from, Math.min(lags.length, from + secondRows)).min().orElseThrow();
      lowest = Math.min(lowest, low);
      secondsNotFalling = low < previous - TOLERANCE_SECONDS ? 0 : secondsNotFalling + 1;
      // One further rise may be the start of a stall, which would fall again in the next second.
      if (Math.abs(low - previous) <= TOLERANCE_SECONDS || secondsNotFalling == 2) {
        return lowest - levelBefore;
      }
      previous = low;
    }
    rowsNeeded = waiting.size() + secondRows;
    if (!mustDecide) {
      return Double.NaN;
    }
    // A burst that is cut short has not had the chance to catch up.
    return lowest - levelBefore > 1 ? lowest - levelBefore : 0;
  }

  private void place(Row row, long lostByStamps) {
    if (row.lostBefore + lostByStamps > 0) {
      endBlock();
      placed += row.lostBefore + lostByStamps;
    }
    if (Double.isFinite(row.lag)) {
      recentLags.add(row.lag);
    }
    if (recentLags.size() > 2 * secondRows) {
      recentLags.remove();
    }
    row.marks.forEach(text -> annotations.add(new Annotation(placed / rateHz, null, text)));
    gathered.add(row.values);
    placed++;
    if (Math.floor(placed / rateHz) > Math.floor((placed - 1) / rateHz)
        || gathered.size() == MAX_SECOND_ROWS) {
      endBlock();
    }
  }

  private void endBlock() {
    if (gathered.isEmpty()) {
      return;
    }
    float[][] values = Block.bySignal(gathered, gathered.get(0).length);
    blocks.add(new Block((placed - gathered.size()) / rateHz, values, List.copyOf(annotations)));
    gathered.clear();
    annotations.clear();
  }
}
