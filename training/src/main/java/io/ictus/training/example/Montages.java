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

/** Chooses the derivations of a composed session, so that which exist does not name a data set. */
final class Montages {
  private static final double BY_LINE_LENGTH_SHARE = 0.8;
  private static final double PARTIAL_SHARE = 0.08;

  private Montages() {}

  /** Exactly {@code count} names: the passage's own as far as they go, then other pairs. */
  static List<String> some(Passage passage, int count, SplittableRandom random) {
    double power = random.nextDouble() < BY_LINE_LENGTH_SHARE ? 3 : 0;
    List<String> names = new ArrayList<>(passage.draw(count, power, random));
    List<String> others = new ArrayList<>(Montage.DOUBLE_BANANA);
    others.removeAll(names);
    Collections.shuffle(others, new Random(random.nextLong()));
    names.addAll(others.subList(0, count - names.size()));
    return names;
  }

  /**
   * The standard pairs, less those of some electrodes. A passage with few derivations gets them
   * all. A network that reads one derivation at a time gets one of the passage's own.
   */
  static List<String> whole(Passage passage, FrameSpec spec, SplittableRandom random) {
    if (spec instanceof ChannelSpec single) {
      return single.channel() == null ? passage.draw(1, 2, random) : passage.names();
    }
    Set<String> lost = new HashSet<>();
    boolean few = passage.names().size() <= Montage.FEW;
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
            .filter(pair -> few || passage.names().contains(pair))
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

  /** The same rows under names from which the signal path can derive no further pair. */
  static Excerpt unrelated(Excerpt excerpt) {
    return new Excerpt(
        IntStream.range(0, excerpt.rows().length).mapToObj(row -> "CZ-REF" + row).toList(),
        excerpt.rows());
  }

  /** Swaps left and right. Odd numbers lie on the left, and the next even number opposite. */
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
