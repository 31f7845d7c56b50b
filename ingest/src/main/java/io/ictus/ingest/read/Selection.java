package io.ictus.ingest.read;

import static java.util.Objects.requireNonNullElse;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.montage.ChannelLabel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Selects the signals of a source that are used as EEG, and converts them to microvolts. All
 * selected signals have the same rate: the commonest among the scalp electrodes or, if there are
 * none, among the signals that may be EEG.
 */
@API(status = INTERNAL)
public final class Selection {
  /** A selected signal. Its index is its position among all the signals of the source. */
  public record Channel(int index, String label, double rateHz, OptionalDouble microvoltsPerUnit) {
    boolean isScalp() {
      return ChannelLabel.parse(label).isScalp();
    }
  }

  private final List<String> allLabels;
  private final List<Channel> channels;
  private final AmplitudeCheck amplitude;

  public Selection(List<Signal> signals, ReadOptions options, Warnings warnings) {
    allLabels = options.channels().apply(signals, warnings);
    List<Channel> candidates = new ArrayList<>();
    for (int s = 0; s < signals.size(); s++) {
      Signal signal = signals.get(s);
      Channel channel =
          new Channel(
              s,
              allLabels.get(s),
              signal.rateHz(),
              Units.microvoltsPer(requireNonNullElse(options.unit(), signal.unit())));
      if (signal.mayBeEeg()
          && ChannelLabel.mayBeEeg(channel.label())
          && (channel.microvoltsPerUnit().isPresent()
              || signal.unit().isEmpty()
              || channel.isScalp())) {
        candidates.add(channel);
      }
    }
    List<Channel> scalp = candidates.stream().filter(Channel::isScalp).toList();
    double rate =
        (scalp.isEmpty() ? candidates : scalp)
            .stream()
                .collect(Collectors.groupingBy(Channel::rateHz, Collectors.counting()))
                .entrySet()
                .stream()
                .max(
                    Map.Entry.<Double, Long>comparingByValue()
                        .thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0.0);
    channels = candidates.stream().filter(channel -> channel.rateHz() == rate).toList();
    amplitude = new AmplitudeCheck(channels.size(), rate, warnings);
    warn(
        warnings,
        "left out for a rate that differs from the other electrodes'",
        scalp.stream().filter(channel -> channel.rateHz() != rate));
    warn(
        warnings,
        "taken to be in microvolts for lack of a known unit, which --unit gives",
        channels.stream().filter(channel -> channel.microvoltsPerUnit().isEmpty()));
  }

  public List<Channel> channels() {
    return channels;
  }

  public List<String> labels() {
    return channels.stream().map(Channel::label).toList();
  }

  /**
   * Returns the labels and rate of the selected signals.
   *
   * @throws InvalidInputException if there is no EEG, or it exceeds the limits of {@link
   *     SignalFormat}
   */
  public SignalFormat format() {
    if (channels.isEmpty()) {
      throw new InvalidInputException(
          "no EEG among its signals "
              + allLabels
              + "; --unit and --channel-map correct units and labels");
    }
    return new SignalFormat(labels(), channels.get(0).rateHz());
  }

  /** Picks the selected signals from the values of all signals, and converts them in place. */
  public float[][] toMicrovolts(float[][] values) {
    float[][] microvolts = new float[channels.size()][];
    for (int c = 0; c < microvolts.length; c++) {
      microvolts[c] = values[channels.get(c).index()];
      double scale = channels.get(c).microvoltsPerUnit().orElse(1);
      for (int i = 0; scale != 1 && i < microvolts[c].length; i++) {
        microvolts[c][i] = (float) (microvolts[c][i] * scale);
      }
    }
    amplitude.accept(microvolts);
    return microvolts;
  }

  private static void warn(Warnings warnings, String what, Stream<Channel> channels) {
    String labels = channels.map(Channel::label).collect(Collectors.joining(", "));
    if (!labels.isEmpty()) {
      warnings.add(what + ": " + labels);
    }
  }
}
