package io.ictus.ingest.edf;

import io.ictus.signal.montage.ChannelLabel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The signals of a file that are used as EEG. They share one rate: the one that most scalp
 * electrodes have, or failing those, most signals.
 */
record EegSelection(List<EdfSignal> signals, List<String> warnings) {
  static EegSelection of(EdfHeader header) {
    List<EdfSignal> candidates =
        header.signals().stream()
            .filter(s -> !s.isAnnotations() && s.gain() != 0 && ChannelLabel.mayBeEeg(s.label()))
            .filter(s -> s.microvoltsPerUnit().isPresent() || s.unit().isEmpty() || isScalp(s))
            .toList();
    List<EdfSignal> scalp = candidates.stream().filter(EegSelection::isScalp).toList();
    Map<Integer, Long> votes =
        (scalp.isEmpty() ? candidates : scalp)
            .stream()
                .collect(Collectors.groupingBy(EdfSignal::samplesPerRecord, Collectors.counting()));
    int length =
        votes.entrySet().stream()
            .max(
                Map.Entry.<Integer, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .map(Map.Entry::getKey)
            .orElse(0);
    List<EdfSignal> chosen =
        candidates.stream().filter(s -> s.samplesPerRecord() == length).toList();

    List<String> warnings = new ArrayList<>();
    warn(
        warnings,
        "left out for a rate that differs from the other electrodes'",
        scalp.stream().filter(s -> s.samplesPerRecord() != length));
    warn(
        warnings,
        "taken to be in microvolts for lack of a known unit",
        chosen.stream().filter(s -> s.microvoltsPerUnit().isEmpty()));
    return new EegSelection(chosen, List.copyOf(warnings));
  }

  List<String> labels() {
    return signals.stream().map(EdfSignal::label).toList();
  }

  private static boolean isScalp(EdfSignal signal) {
    return ChannelLabel.parse(signal.label()).isScalp();
  }

  private static void warn(List<String> warnings, String what, Stream<EdfSignal> signals) {
    String labels = signals.map(EdfSignal::label).collect(Collectors.joining(", "));
    if (!labels.isEmpty()) {
      warnings.add(what + ": " + labels);
    }
  }
}
