package io.ictus.signal.display;

import io.ictus.signal.display.Trace.Kind;
import io.ictus.signal.montage.ChannelLabel;
import io.ictus.signal.montage.Derivation.Term;
import io.ictus.signal.montage.Montage;
import io.ictus.signal.montage.SourceLabels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of each montage that a source's channels allow. A row is an exact sum of channels, and
 * nothing is estimated. It is immutable.
 */
final class Layout {
  private static final List<List<String>> LONGITUDINAL =
      chains(
          "FP1 F7 T7 P7 O1",
          "FP2 F8 T8 P8 O2",
          "FP1 F3 C3 P3 O1",
          "FP2 F4 C4 P4 O2",
          "FZ CZ PZ",
          "T7 FT9 FT10 T8");
  private static final List<List<String>> TRANSVERSE =
      chains("F7 FP1 FP2 F8", "F7 F3 FZ F4 F8", "T7 C3 CZ C4 T8", "P7 P3 PZ P4 P8", "P7 O1 O2 P8");
  private static final List<List<String>> REFERENTIAL =
      chains("F7 T7 P7", "F8 T8 P8", "FP1 F3 C3 P3 O1", "FP2 F4 C4 P4 O2", "FZ CZ PZ");

  /** With fewer pairs than one chain has, the source's own channels show more. */
  private static final int LEAST_PAIRS = 4;

  /** The mean of fewer electrodes is no quiet reference. */
  private static final int LEAST_AVERAGED = 8;

  /** Reading the labels costs more than filtering a page, so recent results are kept. */
  private static final Map<List<String>, Layout> RECENT = new ConcurrentHashMap<>();

  private static final int MAX_RECENT = 256;

  private final List<String> labels;
  private final SourceLabels read;
  private final Montage montage;
  private final Map<DisplayMontage, List<Row>> rows = new EnumMap<>(DisplayMontage.class);
  private final List<Integer> others = new ArrayList<>();

  private Layout(List<String> labels) {
    this.labels = labels;
    read = new SourceLabels(labels);
    montage = Montage.resolve(labels);
    List<Integer> eeg = new ArrayList<>();
    for (int c = 0; c < labels.size(); c++) {
      (ChannelLabel.mayBeEeg(labels.get(c)) ? eeg : others).add(c);
    }
    List<Row> longitudinal = bipolar(LONGITUDINAL);
    if (longitudinal.size() >= LEAST_PAIRS) {
      rows.put(DisplayMontage.LONGITUDINAL, longitudinal);
    }
    // A transverse montage is read across the midline, so one chain at least must cross it whole.
    if (TRANSVERSE.subList(1, 4).stream().anyMatch(this::isJoined)) {
      rows.put(DisplayMontage.TRANSVERSE, bipolar(TRANSVERSE));
    }
    List<String> electrodes = scalpElectrodes();
    if (electrodes.size() >= LEAST_AVERAGED && isJoined(electrodes)) {
      rows.put(DisplayMontage.AVERAGE, average(electrodes));
    }
    rows.put(DisplayMontage.RECORDED, recorded(eeg));
  }

  static Layout of(List<String> labels) {
    if (RECENT.size() > MAX_RECENT) {
      RECENT.clear();
    }
    return RECENT.computeIfAbsent(labels, Layout::new);
  }

  List<DisplayMontage> montages() {
    return List.copyOf(rows.keySet());
  }

  /** The wanted montage if it can be made, and otherwise the usual one for these channels. */
  DisplayMontage choose(@Nullable DisplayMontage wanted) {
    if (wanted != null && rows.containsKey(wanted)) {
      return wanted;
    }
    return rows.containsKey(DisplayMontage.LONGITUDINAL)
        ? DisplayMontage.LONGITUDINAL
        : DisplayMontage.RECORDED;
  }

  /**
   * The montage's rows, then any channels that a source sent among its EEG and that are not EEG.
   */
  List<Row> rows(DisplayMontage chosen) {
    return Stream.concat(
            rows.getOrDefault(chosen, List.of()).stream(),
            others.stream().map(c -> other(labels.get(c), Trace.MICROVOLTS, c)))
        .toList();
  }

  /** The row of a channel that is not EEG. The page gives it its group. */
  static Row other(String label, String unit, int channel) {
    Kind kind = ChannelLabel.isEcg(label) ? Kind.ECG : Kind.OTHER;
    return new Row(label, kind, null, 0, unit, List.of(new Term(channel, 1)), false);
  }

  private boolean isJoined(List<String> electrodes) {
    return electrodes.stream().allMatch(one -> montage.between(one, electrodes.get(0)).isPresent());
  }

  private List<String> scalpElectrodes() {
    return IntStream.range(0, labels.size())
        .mapToObj(read::get)
        .flatMap(label -> Stream.of(label.electrode(), label.reference()))
        .filter(ElectrodeNames::isScalp)
        .distinct()
        .toList();
  }

  private List<Row> bipolar(List<List<String>> chains) {
    List<Row> found = new ArrayList<>();
    for (int group = 0; group < chains.size(); group++) {
      List<String> chain = chains.get(group);
      for (int e = 1; e < chain.size(); e++) {
        ChannelLabel pair = new ChannelLabel(chain.get(e - 1), chain.get(e));
        List<Term> terms = montage.between(pair.electrode(), pair.reference()).orElse(null);
        if (terms != null) {
          found.add(eeg(pair.electrode() + "-" + pair.reference(), pair, group, terms, false));
        }
      }
    }
    return found;
  }

  /**
   * Each electrode is first taken against one of them, which the subtraction of the mean undoes.
   */
  private List<Row> average(List<String> electrodes) {
    Set<String> ordered = new LinkedHashSet<>();
    REFERENTIAL.forEach(ordered::addAll);
    ordered.retainAll(electrodes);
    electrodes.stream().sorted(Comparator.comparing(ElectrodeNames::side)).forEach(ordered::add);
    List<Row> found = new ArrayList<>();
    for (String electrode : ordered) {
      int group =
          IntStream.range(0, REFERENTIAL.size())
              .filter(g -> REFERENTIAL.get(g).contains(electrode))
              .findFirst()
              .orElse(
                  REFERENTIAL.size()
                      + List.of(Trace.Side.values()).indexOf(ElectrodeNames.side(electrode)));
      List<Term> terms = montage.between(electrode, electrodes.get(0)).orElseThrow();
      found.add(eeg(electrode + "-Avg", new ChannelLabel(electrode, "AVG"), group, terms, true));
    }
    return found;
  }

  /** A new group starts where a chain of bipolar channels breaks, or the reference changes. */
  private List<Row> recorded(List<Integer> channels) {
    List<Row> found = new ArrayList<>();
    int group = 0;
    ChannelLabel above = null;
    for (int c : channels) {
      ChannelLabel label = read.get(c);
      if (above != null
          && !above.reference().equals(label.electrode())
          && !above.reference().equals(label.reference())) {
        group++;
      }
      String text = labels.get(c).strip().replaceFirst("^EEG (?=\\S)", "");
      found.add(eeg(text, label, group, List.of(new Term(c, 1)), false));
      above = label;
    }
    return found;
  }

  private static Row eeg(
      String text, ChannelLabel label, int group, List<Term> terms, boolean averaged) {
    return new Row(
        ElectrodeNames.clinical(text),
        Kind.EEG,
        ElectrodeNames.side(label),
        group,
        Trace.MICROVOLTS,
        terms,
        averaged);
  }

  private static List<List<String>> chains(String... chains) {
    return Stream.of(chains).map(chain -> List.of(chain.split(" "))).toList();
  }
}
