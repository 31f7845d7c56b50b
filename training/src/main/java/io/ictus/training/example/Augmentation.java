package io.ictus.training.example;

import io.ictus.signal.montage.ChannelLabel;
import io.ictus.signal.montage.Montage;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Changes that leave a seizure a seizure but hide which amplifier, hospital or data set it came
 * from. All work in place.
 */
final class Augmentation {
  private static final double MAX_GAIN = 1.5;
  private static final double MAX_TILT = 1.2;
  private static final int[] MIRROR =
      Montage.PAIRS.stream().mapToInt(Augmentation::mirrorOf).toArray();

  private Augmentation() {}

  static void apply(Excerpt excerpt, SplittableRandom random) {
    float[][] pairs = excerpt.pairs();
    if (random.nextBoolean()) {
      float[][] before = pairs.clone();
      Arrays.setAll(pairs, p -> before[MIRROR[p]]);
    }
    boolean[] kept = chooseMontage(excerpt, random);
    recolour(pairs, random);
    Artefacts.add(pairs, random);
    for (int p = 0; p < pairs.length; p++) {
      if (!kept[p]) {
        Arrays.fill(pairs[p], 0);
      }
    }
  }

  /** Adds someone else's seizure-free EEG, weaker than the excerpt, to the pairs that it has. */
  static void overlay(Excerpt excerpt, Excerpt other, SplittableRandom random) {
    float gain =
        (float)
            (random.nextDouble(0.2, 0.7) * excerpt.amplitude() / Math.max(1, other.amplitude()));
    for (int p = 0; p < excerpt.pairs().length; p++) {
      if (excerpt.has(p)) {
        for (int i = 0; i < Math.min(excerpt.length(), other.length()); i++) {
          excerpt.pairs()[p][i] += gain * other.pairs()[p][i];
        }
      }
    }
  }

  /** Changes gain and polarity, and tilts the spectrum about a random frequency. */
  private static void recolour(float[][] pairs, SplittableRandom random) {
    double gain = Math.pow(MAX_GAIN, random.nextDouble(-1, 1)) * (random.nextBoolean() ? 1 : -1);
    double tilt = Math.pow(MAX_TILT, random.nextDouble(-1, 1));
    float follow =
        (float) (1 - Math.exp(-2 * Math.PI * Math.pow(30, random.nextDouble()) / Excerpt.RATE_HZ));
    for (float[] pair : pairs) {
      double own = gain * Math.pow(1.15, random.nextDouble(-1, 1));
      float lowGain = (float) (own * tilt);
      float highGain = (float) (own / tilt);
      float low = pair[0];
      for (int i = 0; i < pair.length; i++) {
        low += follow * (pair[i] - low);
        pair[i] = lowGain * low + highGain * (pair[i] - low);
      }
    }
  }

  /** Which pairs stay. At least one does, if the excerpt has any. */
  private static boolean[] chooseMontage(Excerpt excerpt, SplittableRandom random) {
    Set<String> lost = new HashSet<>();
    if (random.nextDouble() < 0.75) {
      lost.addAll(List.of("FT9", "FT10"));
    }
    if (random.nextDouble() < 0.25) {
      lost.addAll(List.of("O1", "O2"));
    }
    if (random.nextDouble() < 0.2) {
      lost.add(Artefacts.anyElectrode(random));
    }
    double share = random.nextDouble() < 0.08 ? random.nextDouble(0.1, 0.5) : 1;
    List<Integer> present =
        IntStream.range(0, Montage.PAIRS.size()).filter(excerpt::has).boxed().toList();
    List<Integer> chosen =
        present.stream()
            .filter(
                p -> {
                  ChannelLabel pair = ChannelLabel.parse(Montage.PAIRS.get(p));
                  return !lost.contains(pair.electrode())
                      && !lost.contains(pair.reference())
                      && random.nextDouble() < share;
                })
            .toList();
    boolean[] kept = new boolean[Montage.PAIRS.size()];
    (chosen.isEmpty() ? present : chosen).forEach(p -> kept[p] = true);
    return kept;
  }

  /** Odd numbers lie on the left, and the next even number opposite. Direction is ignored. */
  private static int mirrorOf(String pair) {
    String mirrored =
        Pattern.compile("\\d+")
            .matcher(pair)
            .replaceAll(
                match -> {
                  int number = Integer.parseInt(match.group());
                  return Integer.toString(number % 2 == 1 ? number + 1 : number - 1);
                });
    ChannelLabel ends = ChannelLabel.parse(mirrored);
    return Math.max(
        Montage.PAIRS.indexOf(mirrored),
        Montage.PAIRS.indexOf(ends.reference() + "-" + ends.electrode()));
  }
}
