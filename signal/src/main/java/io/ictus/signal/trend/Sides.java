package io.ictus.signal.trend;

import io.ictus.signal.montage.ChannelLabel;
import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import io.ictus.signal.montage.SourceLabels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The derivations that stand for each hemisphere, by their indices in a montage.
 *
 * @param sided false if no derivation lies over one hemisphere. Both lists are then the same.
 * @param pairs the homologous derivations
 */
record Sides(boolean sided, List<Integer> left, List<Integer> right, List<Pair> pairs) {
  /** This bounds the work for an implant with hundreds of contacts. */
  private static final int MAX_WITHOUT_SIDE = 16;

  private static final Pattern LATERAL = Pattern.compile("([A-Z]{1,2})(\\d{1,2})");

  record Pair(int left, int right) {}

  static Sides of(List<String> labels, Montage montage) {
    SourceLabels read = new SourceLabels(labels);
    List<Derivation> all = montage.derivations();
    List<Integer> onScalp =
        montage.scalpDerivations().stream().map(all::indexOf).filter(d -> d >= 0).toList();
    List<Integer> left = new ArrayList<>();
    List<Integer> right = new ArrayList<>();
    Map<Set<String>, Integer> byEnds = new HashMap<>();
    Map<Integer, Set<String>> mirrored = new HashMap<>();
    for (int d : onScalp) {
      Derivation derivation = all.get(d);
      ChannelLabel label =
          montage.isScalp() && Montage.PAIRS.contains(derivation.name())
              ? ChannelLabel.parse(derivation.name())
              : read.get(derivation.terms().get(0).channel());
      int side = Integer.signum(side(label.electrode()) + side(label.reference()));
      if (side != 0) {
        (side < 0 ? left : right).add(d);
        byEnds.put(ends(label).collect(Collectors.toSet()), d);
        mirrored.put(d, ends(label).map(Sides::mirror).collect(Collectors.toSet()));
      }
    }
    if (left.isEmpty() && right.isEmpty()) {
      List<Integer> some = onScalp.isEmpty() ? evenlySpaced(all.size()) : onScalp;
      return new Sides(false, some, some, List.of());
    }
    List<Pair> pairs = new ArrayList<>();
    for (int d : left) {
      Integer other = byEnds.get(mirrored.get(d));
      if (other != null) {
        pairs.add(new Pair(d, other));
      }
    }
    return new Sides(true, left, right, pairs);
  }

  List<Integer> of(Hemisphere side) {
    return side == Hemisphere.LEFT ? left : right;
  }

  private static List<Integer> evenlySpaced(int derivations) {
    int count = Math.min(derivations, MAX_WITHOUT_SIDE);
    return IntStream.range(0, count).mapToObj(i -> i * derivations / count).toList();
  }

  private static Stream<String> ends(ChannelLabel label) {
    return Stream.of(label.electrode(), label.reference());
  }

  /** Is -1 on the left and 1 on the right. The midline, the ears and other references are 0. */
  private static int side(String electrode) {
    Matcher name = LATERAL.matcher(electrode);
    if (!new ChannelLabel(electrode, "").isScalp() || !name.matches()) {
      return 0;
    }
    return Integer.parseInt(name.group(2)) % 2 == 1 ? -1 : 1;
  }

  private static String mirror(String electrode) {
    Matcher name = LATERAL.matcher(electrode);
    if (!new ChannelLabel(electrode, "").isOnHead() || !name.matches()) {
      return electrode;
    }
    int number = Integer.parseInt(name.group(2));
    return name.group(1) + (number % 2 == 1 ? number + 1 : number - 1);
  }
}
