package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.display.OtherSamples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the signals of a source that are not its EEG. For each second of the session it passes on
 * one block for each rate, so blocks come in the order of time however the source cuts them. One
 * thread at a time uses it.
 */
@API(status = INTERNAL)
public final class OtherChannels {
  /** Times this close together differ only by rounding. */
  private static final double ROUNDING_SECONDS = 1e-6;

  private final List<Group> groups = new ArrayList<>();
  private final double eegRateHz;
  private final Consumer<OtherSamples> sink;
  private double valuesPerSecond;

  /** The second that is being filled. Earlier ones have been passed on. */
  private long second;

  /** Where there are too many signals, the ECG is kept first, and then those that come first. */
  OtherChannels(List<OtherSignal> signals, double eegRateHz, Consumer<OtherSamples> sink) {
    this.eegRateHz = eegRateHz;
    this.sink = sink;
    Map<Double, List<OtherSignal>> byRate = new LinkedHashMap<>();
    int count = 0;
    for (OtherSignal signal :
        signals.stream().sorted(Comparator.comparing(one -> !one.isEcg())).toList()) {
      if (count < OtherSamples.MAX_CHANNELS
          && valuesPerSecond + signal.rateHz() <= OtherSamples.MAX_VALUES_PER_SECOND) {
        byRate.computeIfAbsent(signal.rateHz(), unused -> new ArrayList<>()).add(signal);
        valuesPerSecond += signal.rateHz();
        count++;
      }
    }
    byRate.forEach((rateHz, members) -> groups.add(new Group(rateHz, members)));
  }

  /** Zero if the source has no other channel. */
  public double valuesPerSecond() {
    return valuesPerSecond;
  }

  /**
   * Takes the values of all the source's signals, and changes none. Samples of seconds that have
   * been passed on are ignored.
   *
   * @param firstEegSample places the block in the session, with {@code eegLength}
   */
  public void accept(long firstEegSample, int eegLength, float[][] values) {
    double from = firstEegSample / eegRateHz;
    double to = (firstEegSample + eegLength) / eegRateHz;
    if ((long) from > second) {
      flush();
      second = (long) from;
    }
    while (!groups.isEmpty() && second < to) {
      groups.forEach(group -> group.fill(from, values));
      if (second + 1 > to + ROUNDING_SECONDS) {
        return;
      }
      flush();
      second++;
    }
  }

  /** Passes on the unfinished second, at the end of the source. */
  public void flush() {
    groups.forEach(Group::flush);
  }

  private final class Group {
    private final double rateHz;
    private final List<OtherSignal> members;
    private final List<OtherSamples.Channel> channels;
    private float @Nullable [][] filling;

    Group(double rateHz, List<OtherSignal> members) {
      this.rateHz = rateHz;
      this.members = members;
      channels = members.stream().map(OtherSignal::shown).toList();
    }

    void fill(double fromSeconds, float[][] values) {
      long blockFirst = Math.round(fromSeconds * rateHz);
      long first = firstOf(second);
      for (int c = 0; c < members.size(); c++) {
        float[] own = values[members.get(c).index()];
        long end = Math.min(firstOf(second + 1), blockFirst + own.length);
        for (long i = Math.max(first, blockFirst); i < end; i++) {
          filling()[c][(int) (i - first)] =
              (float) (own[(int) (i - blockFirst)] * members.get(c).scale());
        }
      }
    }

    void flush() {
      float[][] filled = filling;
      filling = null;
      if (filled != null) {
        sink.accept(new OtherSamples(channels, rateHz, firstOf(second), filled));
      }
    }

    private float[][] filling() {
      if (filling == null) {
        filling = new float[members.size()][(int) (firstOf(second + 1) - firstOf(second))];
        Arrays.stream(filling).forEach(row -> Arrays.fill(row, Float.NaN));
      }
      return filling;
    }

    private long firstOf(long whole) {
      return (long) Math.ceil(whole * rateHz);
    }
  }
}
