package io.ictus.ingest.read;

import static java.util.Objects.requireNonNullElse;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.display.OtherSamples;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Selects the signals of a source that are used as EEG, and converts them to microvolts. All
 * selected signals have the same rate: the commonest among the scalp electrodes or, if there are
 * none, among the signals that may be EEG. A signal with a fault is left out, with a warning if it
 * would otherwise have been selected.
 */
@API(status = INTERNAL)
public final class Selection {
  /** A selected signal. Its index is its position among all the signals of the source. */
  public record Channel(int index, String label, double rateHz, OptionalDouble microvoltsPerUnit) {}

  /** Leaves room for other warnings, of which only so many are kept. */
  private static final int MAX_FAULTS_NAMED = 32;

  private final List<Signal> signals;
  private final @Nullable String givenUnit;
  private final List<String> allLabels;
  private final List<Channel> channels;
  private final List<String> faults = new ArrayList<>();
  private final AmplitudeCheck amplitude;

  public Selection(List<Signal> signals, ReadOptions options, Warnings warnings) {
    this.signals = signals;
    givenUnit = options.unit();
    MappedLabels labels = new MappedLabels(signals, options.channels(), warnings);
    allLabels = labels.all();
    List<Channel> candidates = new ArrayList<>();
    List<Channel> faulty = new ArrayList<>();
    for (int s = 0; s < signals.size(); s++) {
      Signal signal = signals.get(s);
      Channel channel =
          new Channel(
              s,
              allLabels.get(s),
              signal.rateHz(),
              Units.microvoltsPer(requireNonNullElse(options.unit(), signal.unit())));
      if (labels.mayBeEeg(s)
          && (channel.microvoltsPerUnit().isPresent()
              || signal.unit().isEmpty()
              || labels.isScalp(s)
              || labels.isContact(s))) {
        (signal.fault() == null ? candidates : faulty).add(channel);
      }
    }
    List<Channel> scalp = candidates.stream().filter(c -> labels.isScalp(c.index())).toList();
    double rate = commonestRate(scalp.isEmpty() ? candidates : scalp);
    channels = labelled(candidates.stream().filter(c -> c.rateHz() == rate).toList(), labels);
    amplitude = new AmplitudeCheck(channels.size(), rate, warnings);
    for (Channel channel : faulty) {
      if (scalp.isEmpty() || labels.isScalp(channel.index()) || channel.rateHz() == rate) {
        faults.add(channel.label() + " is left out: " + signals.get(channel.index()).fault());
      }
    }
    faults.stream().limit(MAX_FAULTS_NAMED).forEach(warnings::add);
    warn(
        warnings,
        "taken for numbered contacts and not for 10-20 electrodes, unless --channel-map names them",
        candidates.stream().filter(channel -> labels.isContact(channel.index())));
    warn(
        warnings,
        "taken for scalp electrodes but could be numbered contacts; --channel-map confirms them or leaves them out",
        channels.stream().filter(channel -> labels.isDoubtful(channel.index())));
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
    if (channels.isEmpty() && !faults.isEmpty()) {
      throw new InvalidInputException(
          "no usable EEG; "
              + faults.get(0)
              + (faults.size() > 1 ? "; " + (faults.size() - 1) + " more are left out too" : ""));
    }
    if (channels.isEmpty()) {
      throw new InvalidInputException(
          "no EEG among its signals "
              + allLabels
              + "; --unit and --channel-map correct units and labels");
    }
    return new SignalFormat(labels(), channels.get(0).rateHz());
  }

  /** Starts to gather the signals that are not selected, for display. */
  public OtherChannels others(Consumer<OtherSamples> sink) {
    Set<Integer> selected = channels.stream().map(Channel::index).collect(Collectors.toSet());
    return new OtherChannels(
        IntStream.range(0, signals.size())
            .filter(s -> !selected.contains(s))
            .mapToObj(s -> OtherSignal.of(s, allLabels.get(s), signals.get(s), givenUnitOf(s)))
            .flatMap(Optional::stream)
            .toList(),
        format().rateHz(),
        sink);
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

  /** The user corrects the EEG's unit, which says nothing of a signal that states another. */
  private @Nullable String givenUnitOf(int signal) {
    String stated = signals.get(signal).unit();
    return stated.isBlank()
            || channels.stream().anyMatch(c -> signals.get(c.index()).unit().equals(stated))
        ? givenUnit
        : null;
  }

  private static double commonestRate(List<Channel> channels) {
    return channels.stream()
        .collect(Collectors.groupingBy(Channel::rateHz, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Double, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0.0);
  }

  private static List<Channel> labelled(List<Channel> selected, MappedLabels labels) {
    List<String> texts = labels.forMontage(selected.stream().map(Channel::index).toList());
    List<Channel> channels = new ArrayList<>();
    for (Channel one : selected) {
      channels.add(
          new Channel(
              one.index(), texts.get(channels.size()), one.rateHz(), one.microvoltsPerUnit()));
    }
    return List.copyOf(channels);
  }

  private static void warn(Warnings warnings, String what, Stream<Channel> channels) {
    String labels = channels.map(Channel::label).collect(Collectors.joining(", "));
    if (!labels.isEmpty()) {
      warnings.add(what + ": " + labels);
    }
  }
}
