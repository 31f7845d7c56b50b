package io.ictus.ingest.edf;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds, from one pass over it.
 *
 * @param start null where the header's date is invalid
 * @param durationSeconds recorded time, gaps excluded
 * @param channels every signal but those that carry annotations
 * @param eeg the labels of the channels that are used as EEG
 */
public record EdfSummary(
    @Nullable LocalDateTime start,
    double durationSeconds,
    boolean simulated,
    List<Channel> channels,
    List<String> eeg,
    List<Annotation> annotations,
    List<Gap> gaps,
    List<String> warnings) {
  /** Annotations and gaps are listed up to this many each, to keep memory bounded. */
  private static final int MAX_LISTED = 100_000;

  /** A signal, whose mean is in its own unit. */
  public record Channel(String label, double rateHz, String unit, double mean, boolean used) {}

  /** Time that was not recorded. */
  public record Gap(double onsetSeconds, double durationSeconds) {}

  /** Reads a file through, reporting the share that is done. */
  public static EdfSummary of(Path path, DoubleConsumer progress) throws IOException {
    try (EdfFile file = EdfFile.open(path)) {
      EdfHeader header = file.header();
      List<EdfSignal> signals = header.signals().stream().filter(s -> !s.isAnnotations()).toList();
      double samplePeriod =
          header.recordSeconds()
              / signals.stream().mapToInt(EdfSignal::samplesPerRecord).max().orElse(1);
      double[] sums = new double[signals.size()];
      List<Annotation> annotations = new ArrayList<>();
      List<Gap> gaps = new ArrayList<>();
      double expected = 0;
      for (long r = 0; r < header.records(); r++) {
        file.load(r);
        for (int s = 0; s < sums.length; s++) {
          for (int i = 0; i < signals.get(s).samplesPerRecord(); i++) {
            sums[s] += file.value(signals.get(s), i);
          }
        }
        file.annotations().stream()
            .limit(MAX_LISTED - annotations.size())
            .forEach(annotations::add);
        double onset = file.onsetSeconds();
        if (!signals.isEmpty() && onset - expected >= samplePeriod && gaps.size() < MAX_LISTED) {
          gaps.add(new Gap(expected, onset - expected));
        }
        expected = onset + header.recordSeconds();
        progress.accept((r + 1.0) / header.records());
      }

      EegSelection eeg = EegSelection.of(header);
      List<Channel> channels = new ArrayList<>();
      for (int s = 0; s < sums.length; s++) {
        EdfSignal signal = signals.get(s);
        double mean = sums[s] / Math.max(1, header.records() * signal.samplesPerRecord());
        channels.add(
            new Channel(
                signal.label(),
                signal.samplesPerRecord() / header.recordSeconds(),
                signal.unit(),
                mean,
                eeg.signals().contains(signal)));
      }
      List<String> warnings = new ArrayList<>(header.warnings());
      warnings.addAll(eeg.warnings());
      if (file.sawMalformedAnnotations()) {
        warnings.add("some annotations are malformed and are left out");
      }
      if (Math.max(annotations.size(), gaps.size()) == MAX_LISTED) {
        warnings.add("only the first " + MAX_LISTED + " annotations and gaps are listed");
      }
      return new EdfSummary(
          file.start().orElse(null),
          header.records() * header.recordSeconds(),
          header.simulated(),
          channels,
          eeg.labels(),
          annotations,
          gaps,
          warnings);
    }
  }
}
