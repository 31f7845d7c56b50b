package io.ictus.training.example;

import io.ictus.training.data.Span;
import io.ictus.training.example.StretchPool.Stretch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Gives an excerpt the derivations that its recording lacks. Each is a mixture of the recording's
 * own, from the same moment or from others of the same stretch. Sleep comes with few derivations
 * only, and without this their number would tell the networks what they are looking at.
 */
final class StandIns {
  private static final int MAX_MOMENTS = 4;
  private static final double MAX_GAIN = 1.6;
  private static final double MAX_ADMIXTURE = 0.6;

  private StandIns() {}

  /** Up to {@code seconds} from anywhere in a stretch, with these derivations. */
  static Excerpt anywhere(
      Stretch stretch, double seconds, List<String> names, double speed, SplittableRandom random)
      throws IOException {
    Span span = stretch.anywhere(seconds * speed, random);
    return complete(Passage.read(stretch.recording(), span), stretch, names, speed, random);
  }

  /** A passage of a stretch, with these derivations. */
  static Excerpt complete(
      Passage passage, Stretch stretch, List<String> names, double speed, SplittableRandom random)
      throws IOException {
    List<String> own = names.stream().filter(passage.names()::contains).toList();
    int missing = names.size() - own.size();
    if (missing == 0) {
      return passage.excerpt(names, speed);
    }
    List<String> taken = new ArrayList<>(own);
    passage.draw(names.size(), 0, random).stream()
        .filter(name -> !own.contains(name))
        .limit(missing)
        .forEach(taken::add);
    Excerpt first = passage.excerpt(taken, speed);
    List<float[]> sources = new ArrayList<>(Arrays.asList(first.rows()));
    double seconds = passage.seconds();
    int moments = stretch.span().seconds() < seconds + 2 ? 1 : random.nextInt(1, MAX_MOMENTS + 1);
    for (int m = 1; m < moments && sources.size() < names.size(); m++) {
      Passage other = Passage.read(stretch.recording(), stretch.anywhere(seconds, random));
      for (float[] row : other.excerpt(taken, speed).rows()) {
        sources.add(Arrays.copyOf(row, first.length()));
      }
    }
    float[][] rows = new float[names.size()][];
    int unused = own.size();
    for (int r = 0; r < rows.length; r++) {
      if (own.contains(names.get(r))) {
        rows[r] = sources.get(own.indexOf(names.get(r)));
      } else if (unused < sources.size()) {
        rows[r] = sources.get(unused++);
      } else {
        rows[r] = mixture(sources, random);
      }
    }
    return new Excerpt(names, rows);
  }

  private static float[] mixture(List<float[]> sources, SplittableRandom random) {
    float[] main = Chance.anyOf(sources, random);
    float[] added = Chance.anyOf(sources, random);
    float gain = (float) Chance.factor(MAX_GAIN, random);
    float share = (float) random.nextDouble(-MAX_ADMIXTURE, MAX_ADMIXTURE);
    float[] mixture = new float[main.length];
    for (int i = 0; i < mixture.length; i++) {
      mixture[i] = gain * (main[i] + share * added[i]);
    }
    return mixture;
  }
}
