package io.ictus.signal.montage;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.montage.Derivation.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The derivations that can be made from a source's channels.
 *
 * <p>Each channel is an edge between its electrode and its reference. A bipolar pair is the signed
 * sum along the shortest path between its two electrodes. That one rule covers referential input,
 * reversed pairs and other bipolar montages, and it never mixes channels whose references differ.
 * Where no standard pair can be made, as with intracranial contacts, the channels are used as they
 * are.
 *
 * <p>Sleep montages, headbands and wearables make few standard pairs or none. For those, {@link
 * #extended} adds the source's own scalp derivations.
 */
@API(status = INTERNAL)
public final class Montage {
  /** The longitudinal bipolar montage, in CHB-MIT's order. */
  public static final List<String> DOUBLE_BANANA =
      List.of(
          "FP1-F7", "F7-T7", "T7-P7", "P7-O1", "FP1-F3", "F3-C3", "C3-P3", "P3-O1", "FP2-F4",
          "F4-C4", "C4-P4", "P4-O2", "FP2-F8", "F8-T8", "T8-P8", "P8-O2", "FZ-CZ", "CZ-PZ");

  /** Every pair that is derived: the double banana, then the chain below the temples. */
  public static final List<String> PAIRS =
      Stream.concat(DOUBLE_BANANA.stream(), Stream.of("T7-FT9", "FT9-FT10", "FT10-T8")).toList();

  /**
   * A montage with at most this many derivations is said to have "few". It leaves much of the scalp
   * uncovered.
   */
  public static final int FEW = 12;

  private final List<String> labels;
  private final SourceLabels read;
  private final List<Derivation> derivations;
  private final boolean scalp;

  private Montage(
      List<String> labels, SourceLabels read, List<Derivation> derivations, boolean scalp) {
    this.read = read;
    this.labels = List.copyOf(labels);
    this.derivations = List.copyOf(derivations);
    this.scalp = scalp;
  }

  /** Whether there are some derivations, but no more than {@link #FEW}. */
  public static boolean areFew(int derivations) {
    return derivations > 0 && derivations <= FEW;
  }

  /**
   * Finds the derivations that can be made from channels with these labels. Of two channels with
   * the same label, the first is used.
   */
  public static Montage resolve(List<String> labels) {
    SourceLabels read = new SourceLabels(labels);
    List<Derivation> found = new ArrayList<>();
    for (String pair : PAIRS) {
      shortestPath(read.all(), ChannelLabel.parse(pair))
          .ifPresent(terms -> found.add(new Derivation(pair, terms)));
    }
    if (!found.isEmpty()) {
      return new Montage(labels, read, found, true);
    }
    for (int c = 0; c < labels.size(); c++) {
      found.add(asRecorded(labels, c));
    }
    return new Montage(labels, read, found, false);
  }

  /**
   * Returns a montage with these derivations, followed by any of the {@link #scalpDerivations} that
   * are not among them.
   */
  public Montage extended() {
    return new Montage(
        labels,
        read,
        Stream.concat(derivations.stream(), scalpDerivations().stream()).distinct().toList(),
        scalp);
  }

  /** Every standard pair that can be made, then the other {@link #scalpDerivations}. */
  public List<Derivation> onScalp() {
    return scalp ? extended().derivations : scalpDerivations();
  }

  /**
   * The source's scalp derivations, at most as many as the double banana has. Pairs of the double
   * banana come first. If there are no more than {@link #FEW} of those, the source's other scalp
   * channels follow under their own labels. A channel against a common reference is left out if a
   * pair has its electrode already, and so is an electrode against itself.
   */
  public List<Derivation> scalpDerivations() {
    List<Derivation> found =
        new ArrayList<>(
            derivations.stream().filter(d -> scalp && DOUBLE_BANANA.contains(d.name())).toList());
    if (found.size() > FEW) {
      return found;
    }
    Set<Set<String>> taken = new HashSet<>();
    found.forEach(pair -> taken.add(ChannelLabel.parse(pair.name()).ends()));
    Set<String> paired = taken.stream().flatMap(Set::stream).collect(Collectors.toSet());
    for (int c = 0; c < labels.size() && found.size() < DOUBLE_BANANA.size(); c++) {
      ChannelLabel label = read.get(c);
      if ((label.isBipolar() || (label.isScalp() && !paired.contains(label.electrode())))
          && label.ends().size() == 2
          && taken.add(label.ends())) {
        found.add(asRecorded(labels, c));
      }
    }
    return found;
  }

  /** Whether some labels that look like scalp electrodes' were taken for numbered contacts. */
  public boolean hasContacts() {
    return IntStream.range(0, labels.size()).anyMatch(read::isContact);
  }

  /** The derivations that are present. */
  public List<Derivation> derivations() {
    return derivations;
  }

  /**
   * Whether any of {@link #PAIRS} can be made. If not, the derivations are the source's channels.
   */
  public boolean isScalp() {
    return scalp;
  }

  /** The index of a pair in {@link #derivations}, or -1 if it cannot be derived. */
  public int indexOf(String pair) {
    return derivations.stream().map(Derivation::name).toList().indexOf(pair);
  }

  /**
   * The channels whose signed sum is the voltage between two electrodes, if the source has such a
   * path.
   *
   * @param electrode named as in a {@link ChannelLabel}, as is {@code reference}
   */
  public Optional<List<Term>> between(String electrode, String reference) {
    return shortestPath(read.all(), new ChannelLabel(electrode, reference));
  }

  /** Computes the derivations, in new arrays, from samples of the source's channels. */
  public float[][] apply(float[][] channels) {
    float[][] result = new float[derivations.size()][];
    Arrays.setAll(result, d -> derivations.get(d).apply(channels));
    return result;
  }

  private static Derivation asRecorded(List<String> labels, int channel) {
    return new Derivation(labels.get(channel), List.of(new Term(channel, 1)));
  }

  private static Optional<List<Term>> shortestPath(List<ChannelLabel> edges, ChannelLabel pair) {
    Map<String, List<Term>> paths = new HashMap<>(Map.of(pair.electrode(), List.of()));
    Queue<String> frontier = new ArrayDeque<>(paths.keySet());
    while (!frontier.isEmpty() && !paths.containsKey(pair.reference())) {
      String here = frontier.remove();
      for (int c = 0; c < edges.size(); c++) {
        ChannelLabel edge = edges.get(c);
        boolean forward = edge.electrode().equals(here);
        String there = forward ? edge.reference() : edge.electrode();
        if ((forward || edge.reference().equals(here)) && !paths.containsKey(there)) {
          List<Term> path = new ArrayList<>(requireNonNull(paths.get(here)));
          path.add(new Term(c, forward ? 1 : -1));
          paths.put(there, path);
          frontier.add(there);
        }
      }
    }
    return Optional.ofNullable(paths.get(pair.reference()));
  }
}
