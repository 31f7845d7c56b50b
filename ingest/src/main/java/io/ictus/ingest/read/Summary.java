package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.Origin;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds, from one pass over it.
 *
 * @param start null where it is not known
 * @param durationSeconds recorded time, gaps excluded
 * @param channels every signal but those that carry annotations
 * @param eeg the labels, after mapping, of the channels that are used as EEG
 */
@API(status = INTERNAL)
public record Summary(
    @Nullable LocalDateTime start,
    double durationSeconds,
    boolean simulated,
    List<Channel> channels,
    List<String> eeg,
    List<Annotation> annotations,
    List<Gap> gaps,
    List<String> warnings) {
  /** Annotations and gaps are listed up to this many each, to keep memory bounded. */
  public static final int MAX_LISTED = 100_000;

  static final String MISSING_VALUES =
      "some values are missing; that is a gap where all channels lack them, and otherwise the last value is held";

  /** A signal, whose mean is in its own unit. */
  public record Channel(
      @Nullable String label, double rateHz, String unit, double mean, boolean used) {}

  /** Time that was not recorded. */
  public record Gap(double onsetSeconds, double durationSeconds) {}

  /** Reads a file to its end, and reports progress as a fraction from 0 to 1. */
  public static Summary of(
      SignalReader reader, ReadOptions options, Warnings warnings, DoubleConsumer progress)
      throws IOException {
    List<Signal> signals = reader.signals();
    Selection eeg = new Selection(signals, options, warnings);
    Set<Integer> used =
        eeg.channels().stream().map(Selection.Channel::index).collect(Collectors.toSet());
    int[] sound =
        IntStream.range(0, signals.size())
            .filter(s -> signals.get(s).fault() == null && signals.get(s).rateHz() > 0)
            .toArray();
    double fastest = IntStream.of(sound).mapToDouble(s -> signals.get(s).rateHz()).max().orElse(0);
    double[] sums = new double[signals.size()];
    long[] counts = new long[signals.size()];
    List<Annotation> annotations = new ArrayList<>();
    List<Gap> gaps = new ArrayList<>();
    double expected = 0;
    double recorded = 0;
    for (Optional<Block> next = reader.next(); next.isPresent(); next = reader.next()) {
      Block block = next.get();
      block.annotations().stream().limit(MAX_LISTED - annotations.size()).forEach(annotations::add);
      if (sound.length > 0) {
        for (int s : sound) {
          if (!add(block.values()[s], s, sums, counts) && used.contains(s)) {
            warnings.add(MISSING_VALUES);
          }
        }
        var unused = eeg.toMicrovolts(block.values());
        if ((block.onsetSeconds() - expected) * fastest >= ReaderSource.LEAST_GAP_SAMPLES
            && gaps.size() < MAX_LISTED) {
          gaps.add(new Gap(expected, block.onsetSeconds() - expected));
        }
        double seconds = block.values()[sound[0]].length / signals.get(sound[0]).rateHz();
        expected = block.onsetSeconds() + seconds;
        recorded += seconds;
        progress.accept(Math.min(1, recorded / reader.durationSeconds()));
      }
    }

    List<Channel> channels = new ArrayList<>();
    for (int s = 0; s < sums.length; s++) {
      Signal signal = signals.get(s);
      channels.add(
          new Channel(
              signal.label(),
              signal.rateHz(),
              signal.unit(),
              sums[s] / Math.max(1, counts[s]),
              used.contains(s)));
    }
    Set<String> seen = new HashSet<>();
    eeg.labels().stream()
        .filter(label -> !seen.add(label))
        .forEach(
            label ->
                warnings.add("the label " + label + " is used twice; the montage takes the first"));
    if (Math.max(annotations.size(), gaps.size()) == MAX_LISTED) {
      warnings.add("only the first " + MAX_LISTED + " annotations and gaps are listed");
    }
    return new Summary(
        reader.start().orElse(null),
        reader.durationSeconds(),
        reader.origin() == Origin.SIMULATED,
        channels,
        eeg.labels(),
        annotations,
        gaps,
        warnings.all());
  }

  /** Adds a signal's values to its sum and count, and returns whether none was missing. */
  private static boolean add(float[] values, int signal, double[] sums, long[] counts) {
    long before = counts[signal];
    for (float value : values) {
      if (Float.isFinite(value)) {
        sums[signal] += value;
        counts[signal]++;
      }
    }
    return counts[signal] - before == values.length;
  }
}
