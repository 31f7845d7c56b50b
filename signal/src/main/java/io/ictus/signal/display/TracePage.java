package io.ictus.signal.display;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.display.OtherSamples.Channel;
import io.ictus.signal.display.Trace.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Makes one page of traces. Give it the session's blocks in order, from {@link #readFromSecond} or
 * earlier, and then call {@link #finish}. It holds only the page, and one thread uses it.
 */
@API(status = INTERNAL)
public final class TracePage {
  /** This leaves a minute of 24 channels at 256 Hz whole. */
  private static final int MAX_EEG_VALUES = 400_000;

  private static final int MAX_VALUES_OF_OTHER_CHANNEL = 15_360;
  private static final int MAX_RATE_HZ = 512;

  private record Key(Channel channel, double rateHz, int position) {}

  private final long fromSecond;
  private final long toSecond;
  private final @Nullable DisplayMontage wanted;
  private final DisplayFilters filters;
  private final Map<Key, Strip> others = new LinkedHashMap<>();
  private @Nullable Layout layout;
  private @Nullable Strip eeg;

  /**
   * Starts an empty page.
   *
   * @param wanted if it is null or the channels do not allow it, the page is longitudinal or, if
   *     they do not allow that either, as recorded
   */
  public TracePage(
      long fromSecond, long toSecond, @Nullable DisplayMontage wanted, DisplayFilters filters) {
    this.fromSecond = fromSecond;
    this.toSecond = toSecond;
    this.wanted = wanted;
    this.filters = filters;
  }

  /** The first second that the filters need. */
  public long readFromSecond() {
    return Math.max(0, fromSecond - filters.leadInSeconds());
  }

  /** Takes a block of EEG, which it neither keeps nor changes. All must have the same format. */
  public void add(SignalFormat format, Samples block) {
    if (eeg == null) {
      layout = Layout.of(format.channels());
      List<Row> rows = layout.rows(layout.choose(wanted));
      eeg = strip(rows, format.rateHz(), filters, MAX_EEG_VALUES / rows.size());
    }
    eeg.add(block.first(), block.microvolts());
  }

  /** Takes a block of other channels. Voltages and the ECG are filtered, and the rest is not. */
  public void add(OtherSamples block) {
    for (int c = 0; c < block.channels().size(); c++) {
      Key key = new Key(block.channels().get(c), block.rateHz(), c);
      if (others.containsKey(key) || others.size() < OtherSamples.MAX_CHANNELS) {
        addMeasured(others.computeIfAbsent(key, this::strip), block.first(), block.values()[c]);
      }
    }
  }

  public Traces finish() {
    List<Trace> all = new ArrayList<>();
    if (eeg != null && !eeg.isEmpty()) {
      all.addAll(eeg.traces());
      others.values().forEach(strip -> all.addAll(strip.traces()));
    }
    all.sort(Comparator.comparing(Trace::kind));
    int lastGroup = all.stream().mapToInt(Trace::group).max().orElse(0);
    all.replaceAll(
        one ->
            one.kind() == Kind.EEG
                ? one
                : new Trace(
                    one.label(),
                    one.kind(),
                    null,
                    lastGroup + (one.kind() == Kind.ECG ? 1 : 2),
                    one.unit(),
                    one.rateHz(),
                    one.values()));
    if (layout == null) {
      DisplayMontage montage = wanted == null ? DisplayMontage.LONGITUDINAL : wanted;
      return new Traces(fromSecond, toSecond, montage, List.of(), List.of());
    }
    return new Traces(
        fromSecond, toSecond, layout.choose(wanted), layout.montages(), List.copyOf(all));
  }

  private Strip strip(Key key) {
    Row row = Layout.other(key.channel().label(), key.channel().unit(), 0);
    boolean filtered = row.kind() == Kind.ECG || row.unit().equals(Trace.MICROVOLTS);
    return strip(
        List.of(row),
        key.rateHz(),
        filtered ? filters : DisplayFilters.NONE,
        MAX_VALUES_OF_OTHER_CHANNEL);
  }

  private Strip strip(List<Row> rows, double rateHz, DisplayFilters used, int valuesOfRow) {
    long maxRateHz = Math.min(MAX_RATE_HZ, valuesOfRow / Math.max(1, toSecond - fromSecond));
    return new Strip(rows, rateHz, used, fromSecond, toSecond, (int) maxRateHz);
  }

  /** Passes on the runs between missing values, which so become gaps. */
  private static void addMeasured(Strip strip, long first, float[] values) {
    int from = 0;
    for (int i = 0; i <= values.length; i++) {
      if (i == values.length || !Float.isFinite(values[i])) {
        if (i > from) {
          strip.add(first + from, new float[][] {Arrays.copyOfRange(values, from, i)});
        }
        from = i + 1;
      }
    }
  }
}
