package io.ictus.training.example;

import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.montage.ChannelLabel;
import io.ictus.signal.montage.Montage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Chooses the derivations of a composed session, so that a network cannot tell the data set from
 * which derivations are present.
 */
final class Montages {
  private static final double BY_LINE_LENGTH_SHARE = 0.8;
  private static final double PARTIAL_SHARE = 0.08;

  private Montages() {}

  /**
   * Returns exactly {@code count} names: the recorded derivations first, then other pairs of the
   * double banana if more are needed.
   */
  static List<String> ofSize(RawExcerpt raw, int count, SplittableRandom random) {
    double power = random.nextDouble() < BY_LINE_LENGTH_SHARE ? 3 : 0;
    List<String> names = new ArrayList<>(raw.draw(count, power, random));
    List<String> others = new ArrayList<>(Montage.DOUBLE_BANANA);
    others.removeAll(names);
    Collections.shuffle(others, new Random(random.nextLong()));
    names.addAll(others.subList(0, count - names.size()));
    return names;
  }

  /**
   * Returns the standard pairs that were recorded, with some left out at random. If few derivations
   * were recorded, it chooses from all standard pairs instead. For a single-channel network, it
   * returns one recorded derivation, or all of them if the specification names its channel.
   */
  static List<String> forFrame(RawExcerpt raw, FrameSpec spec, SplittableRandom random) {
    if (spec instanceof ChannelSpec single) {
      return single.channel() == null ? raw.draw(1, 2, random) : raw.names();
    }
    Set<String> lost = new HashSet<>();
    boolean few = raw.names().size() <= Montage.FEW;
    if (few || random.nextDouble() < 0.75) {
      lost.addAll(List.of("FT9", "FT10"));
    }
    if (random.nextDouble() < 0.25) {
      lost.addAll(List.of("O1", "O2"));
    }
    if (random.nextDouble() < 0.2) {
      lost.add(Artefacts.anyElectrode(Montage.DOUBLE_BANANA, random));
    }
    double share = random.nextDouble() < PARTIAL_SHARE ? random.nextDouble(0.1, 0.5) : 1;
    List<String> chosen =
        Montage.PAIRS.stream()
            .filter(pair -> few || raw.names().contains(pair))
            .filter(
                pair -> {
                  ChannelLabel ends = ChannelLabel.parse(pair);
                  return !lost.contains(ends.electrode())
                      && !lost.contains(ends.reference())
                      && random.nextDouble() < share;
                })
            .toList();
    return chosen.isEmpty() ? Montage.DOUBLE_BANANA : chosen;
  }

  /** Renames the rows so that the signal path cannot derive further pairs from them. */
  static Excerpt withUnpairableNames(Excerpt excerpt) {
    return new Excerpt(
        IntStream.range(0, excerpt.rows().length).mapToObj(row -> "CZ-REF" + row).toList(),
        excerpt.rows());
  }

  /**
   * Swaps left and right. In 10-20 names, an odd number is on the left, and the next even number is
   * the same place on the right.
   */
  static Excerpt mirrored(Excerpt excerpt) {
    return new Excerpt(excerpt.names().stream().map(Montages::mirror).toList(), excerpt.rows());
  }

  private static String mirror(String name) {
    return Pattern.compile("(?<!\\d)\\d{1,2}(?!\\d)")
        .matcher(name)
        .replaceAll(
            match -> {
              int number = Integer.parseInt(match.group());
              return Integer.toString(number % 2 == 1 ? number + 1 : number - 1);
            });
  }
}
