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
 * Gives time-stamped samples their position by counting them, and gathers them into blocks that end
 * on whole seconds. The time stamps are used only to detect lost samples.
 *
 * <p>A sample's lag is its time stamp minus the time that its count implies. Clock drift changes
 * the lag slowly, and a clock reset lowers it. Delayed delivery raises it, but only until the
 * delayed samples have arrived in a burst. Only lost samples raise it suddenly and permanently.
 * After a sudden rise, samples are therefore held back until it is clear whether the rise lasts.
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

  /** The lag before the rise that is being examined, or NaN if there is no such rise. */
  private double levelBefore = Double.NaN;

  /** How many rows must be waiting before the rise is examined again. */
  private int rowsNeeded;

  public SampleClock(double rateHz, Warnings warnings) {
    this.rateHz = rateHz;
    this.warnings = warnings;
    secondRows = (int) Math.min(MAX_SECOND_ROWS, Math.ceil(rateHz));
  }

  /**
   * Adds one sample of every signal.
   *
   * @param stampSeconds the sample's time stamp on any clock, or NaN if it has none
   * @param lostBefore how many samples a sample counter shows to be missing before this one
   * @param marks texts that become annotations at this sample's time
   */
  public void add(float[] values, double stampSeconds, long lostBefore, List<String> marks) {
    counted += lostBefore;
    latestLag = Double.isFinite(stampSeconds) ? stampSeconds - counted / rateHz : latestLag;
    counted++;
    waiting.add(new Row(values, latestLag, lostBefore, marks));
    advance(false);
  }

  /** Moves all held-back samples into blocks. Call it at the end of a file or of a connection. */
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

  /**
   * Returns by how many seconds the lag has risen permanently, or NaN if it is too soon to tell.
   */
  private double lastingRise(boolean last) {
    if (Double.isNaN(levelBefore)) {
      // Take the 10th percentile: delay only ever raises the lag, but the minimum may be a glitch.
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
      // A single further rise may be a new delay, which would fall again in the next second.
      if (Math.abs(low - previous) <= TOLERANCE_SECONDS || secondsNotFalling == 2) {
        return lowest - levelBefore;
      }
      previous = low;
    }
    rowsNeeded = waiting.size() + secondRows;
    if (!mustDecide) {
      return Double.NaN;
    }
    // The rows may end in the middle of a burst, so only a rise of over 1 s counts as a loss.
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
