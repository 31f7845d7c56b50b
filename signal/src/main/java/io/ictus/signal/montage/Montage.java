package io.ictus.signal.montage;

import static java.util.Objects.requireNonNull;

import io.ictus.signal.montage.Derivation.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * The derivations that can be made from a source's channels.
 *
 * <p>Each channel is an edge between its electrode and its reference. A bipolar pair is the signed
 * sum along the shortest path between its two electrodes. That one rule covers referential input,
 * reversed pairs and other bipolar montages, and it never mixes channels whose references differ.
 * Where no standard pair can be made, as with intracranial contacts, the channels are used as they
 * are.
 */
public final class Montage {
  /** The longitudinal bipolar montage, in CHB-MIT's order. */
  public static final List<String> DOUBLE_BANANA =
      List.of(
          "FP1-F7", "F7-T7", "T7-P7", "P7-O1", "FP1-F3", "F3-C3", "C3-P3", "P3-O1", "FP2-F4",
          "F4-C4", "C4-P4", "P4-O2", "FP2-F8", "F8-T8", "T8-P8", "P8-O2", "FZ-CZ", "CZ-PZ");

  /** Every pair that is derived: the double banana, then the chain below the temples. */
  public static final List<String> PAIRS =
      Stream.concat(DOUBLE_BANANA.stream(), Stream.of("T7-FT9", "FT9-FT10", "FT10-T8")).toList();

  private final List<Derivation> derivations;
  private final boolean scalp;

  private Montage(List<Derivation> derivations, boolean scalp) {
    this.derivations = List.copyOf(derivations);
    this.scalp = scalp;
  }

  /** Resolves labels. Of two channels with the same label, the first is used. */
  public static Montage resolve(List<String> labels) {
    List<ChannelLabel> edges = labels.stream().map(ChannelLabel::parse).toList();
    List<Derivation> found = new ArrayList<>();
    for (String pair : PAIRS) {
      shortestPath(edges, ChannelLabel.parse(pair))
          .ifPresent(terms -> found.add(new Derivation(pair, terms)));
    }
    if (!found.isEmpty()) {
      return new Montage(found, true);
    }
    for (int c = 0; c < labels.size(); c++) {
      found.add(new Derivation(labels.get(c), List.of(new Term(c, 1))));
    }
    return new Montage(found, false);
  }

  /** The derivations that are present. */
  public List<Derivation> derivations() {
    return derivations;
  }

  /** Whether the derivations are among {@link #PAIRS}, and not the source's own channels. */
  public boolean isScalp() {
    return scalp;
  }

  /** Where a pair stands in {@link #derivations}, or -1 if it is masked. */
  public int indexOf(String pair) {
    return derivations.stream().map(Derivation::name).toList().indexOf(pair);
  }

  /** Computes the derivations, in new arrays, from samples of the source's channels. */
  public float[][] apply(float[][] channels) {
    float[][] result = new float[derivations.size()][];
    Arrays.setAll(result, d -> derivations.get(d).apply(channels));
    return result;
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
