package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.apiguardian.api.API;

/**
 * Gives time-stamped samples their position by counting them, and gathers them into blocks that end
 * on whole seconds. The time stamps are used only to detect lost samples, and samples are held back
 * while {@link GapFinder} cannot yet tell whether some were lost before them.
 */
@API(status = INTERNAL)
public final class SampleClock {
  private static final int MAX_SECOND_ROWS = 4096;
  private static final int MAX_WAITING_VALUES = 1 << 22;

  private static final class Row {
    final float[] values;
    final long lostBefore;
    final List<String> marks;

    Row(float[] values, long lostBefore, List<String> marks) {
      this.values = values;
      this.lostBefore = lostBefore;
      this.marks = marks;
    }
  }

  private final double rateHz;
  private final double stampedRateHz;
  private final GapFinder gaps;
  private final Deque<Row> waiting = new ArrayDeque<>();
  private final List<float[]> gathered = new ArrayList<>();
  private final List<Annotation> annotations = new ArrayList<>();
  private final Queue<Block> blocks = new ArrayDeque<>();
  private long counted;
  private long placed;

  public SampleClock(double rateHz, Warnings warnings) {
    this(rateHz, rateHz, warnings);
  }

  /**
   * Creates a clock for stamps that may contradict the rate.
   *
   * @param stampedRateHz how many samples there are to a second of the stamps
   */
  public SampleClock(double rateHz, double stampedRateHz, Warnings warnings) {
    this.rateHz = rateHz;
    this.stampedRateHz = stampedRateHz;
    gaps = GapFinder.ofSamples(stampedRateHz, warnings);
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
    gaps.add(stampSeconds - counted / stampedRateHz);
    counted++;
    waiting.add(new Row(values, lostBefore, marks));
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
      boolean full = (long) waiting.size() * waiting.element().values.length > MAX_WAITING_VALUES;
      double gapSeconds = gaps.take(last || full);
      if (Double.isNaN(gapSeconds)) {
        return;
      }
      place(waiting.remove(), Math.round(gapSeconds * rateHz));
    }
  }

  private void place(Row row, long lostByStamps) {
    if (row.lostBefore + lostByStamps > 0) {
      endBlock();
      placed += row.lostBefore + lostByStamps;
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
