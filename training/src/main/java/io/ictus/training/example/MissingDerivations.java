package io.ictus.training.example;

import io.ictus.training.data.Span;
import io.ictus.training.example.SpanPool.RecordingSpan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Fills in the derivations that an example needs and its recording lacks. Each is a copy or a
 * mixture of recorded derivations, from the same time or from other times in the same span. The
 * sleep recordings all have few derivations, so without this a network could recognise sleep by the
 * number of derivations.
 */
final class MissingDerivations {
  private static final int MAX_MOMENTS = 4;
  private static final double MAX_GAIN = 1.6;
  private static final double MAX_ADMIXTURE = 0.6;

  private MissingDerivations() {}

  /**
   * Reads up to {@code seconds} from a random place in {@code source}, with exactly the named
   * derivations.
   */
  static Excerpt randomExcerpt(
      RecordingSpan source,
      double seconds,
      List<String> names,
      double speed,
      SplittableRandom random)
      throws IOException {
    Span span = source.randomSpan(seconds * speed, random);
    return fillIn(RawExcerpt.read(source.recording(), span), source, names, speed, random);
  }

  /**
   * Converts {@code raw}, which was read from {@code source}, to an excerpt with exactly the named
   * derivations.
   */
  static Excerpt fillIn(
      RawExcerpt raw,
      RecordingSpan source,
      List<String> names,
      double speed,
      SplittableRandom random)
      throws IOException {
    List<String> own = names.stream().filter(raw.names()::contains).toList();
    int missing = names.size() - own.size();
    if (missing == 0) {
      return raw.excerpt(names, speed);
    }
    List<String> taken = new ArrayList<>(own);
    raw.draw(names.size(), 0, random).stream()
        .filter(name -> !own.contains(name))
        .limit(missing)
        .forEach(taken::add);
    Excerpt first = raw.excerpt(taken, speed);
    List<float[]> available = new ArrayList<>(Arrays.asList(first.rows()));
    double seconds = raw.seconds();
    int moments = source.span().seconds() < seconds + 2 ? 1 : random.nextInt(1, MAX_MOMENTS + 1);
    for (int m = 1; m < moments && available.size() < names.size(); m++) {
      RawExcerpt other = RawExcerpt.read(source.recording(), source.randomSpan(seconds, random));
      for (float[] row : other.excerpt(taken, speed).rows()) {
        available.add(Arrays.copyOf(row, first.length()));
      }
    }
    float[][] rows = new float[names.size()][];
    int unused = own.size();
    for (int r = 0; r < rows.length; r++) {
      if (own.contains(names.get(r))) {
        rows[r] = available.get(own.indexOf(names.get(r)));
      } else if (unused < available.size()) {
        rows[r] = available.get(unused++);
      } else {
        rows[r] = mixture(available, random);
      }
    }
    return new Excerpt(names, rows);
  }

  private static float[] mixture(List<float[]> available, SplittableRandom random) {
    float[] main = RandomDraws.anyOf(available, random);
    float[] added = RandomDraws.anyOf(available, random);
    float gain = (float) RandomDraws.factor(MAX_GAIN, random);
    float share = (float) random.nextDouble(-MAX_ADMIXTURE, MAX_ADMIXTURE);
    float[] mixture = new float[main.length];
    for (int i = 0; i < mixture.length; i++) {
      mixture[i] = gain * (main[i] + share * added[i]);
    }
    return mixture;
  }
}
