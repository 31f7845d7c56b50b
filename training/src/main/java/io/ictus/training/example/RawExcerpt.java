package io.ictus.training.example;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.filter.Resampler;
import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A part of a recording at its own rate, in every scalp derivation that it has. Only the rows that
 * an example takes are resampled.
 */
final class RawExcerpt {
  private final List<String> names;
  private final float[][] rows;
  private final double rateHz;

  private RawExcerpt(List<String> names, float[][] rows, double rateHz) {
    this.names = names;
    this.rows = rows;
    this.rateHz = rateHz;
  }

  static RawExcerpt read(Recording recording, Span span) throws IOException {
    SignalFormat format = recording.reader().format();
    Montage montage = recording.reader().montage();
    List<Derivation> scalp = montage.onScalp();
    if (scalp.isEmpty()) {
      throw new InvalidInputException(
          recording.file()
              + " has no scalp derivation to train on; name its channels with --channel-map");
    }
    float[][] all = montage.apply(recording.reader().read(span));
    return new RawExcerpt(
        scalp.stream().map(Derivation::name).toList(),
        scalp.stream().map(one -> all[montage.derivations().indexOf(one)]).toArray(float[][]::new),
        format.rateHz());
  }

  List<String> names() {
    return names;
  }

  double seconds() {
    return rows[0].length / rateHz;
  }

  /**
   * Resamples the chosen derivations to 256 Hz, played {@code speed} times as fast as they were
   * recorded.
   */
  Excerpt excerpt(List<String> chosen, double speed) {
    float[][] taken =
        chosen.stream().map(name -> centred(rows[names.indexOf(name)])).toArray(float[][]::new);
    // The resampler starts from silence. Its first output is cut off, so that the excerpt does not
    // start with a step.
    Resampler resampler = new Resampler(rateHz * speed, Excerpt.RATE_HZ, taken.length, 0);
    float[][] resampled = resampler.process(taken);
    int skipped =
        Math.min(
            resampled[0].length - 1,
            (int) Math.ceil(2 * resampler.delaySeconds() * Excerpt.RATE_HZ));
    Arrays.setAll(
        resampled,
        r -> Arrays.copyOfRange(resampled[r], Math.max(0, skipped), resampled[r].length));
    return new Excerpt(chosen, resampled);
  }

  /**
   * Draws up to {@code count} different derivations. Labels do not say where a seizure shows, so
   * each derivation is weighted by its line length raised to {@code power}. Every class is drawn in
   * this way.
   */
  List<String> draw(int count, double power, SplittableRandom random) {
    int lag = (int) Math.ceil(rateHz / 24);
    double[] weights =
        Arrays.stream(rows)
            .mapToDouble(row -> Math.pow(Excerpt.meanChange(row, lag) + 1e-3, power))
            .toArray();
    List<String> drawn = new ArrayList<>();
    while (drawn.size() < Math.min(count, rows.length)) {
      int row = RandomDraws.weightedIndex(weights, random);
      weights[row] = 0;
      drawn.add(names.get(row));
    }
    return drawn;
  }

  private static float[] centred(float[] samples) {
    double sum = 0;
    for (float value : samples) {
      sum += value;
    }
    float mean = (float) (sum / samples.length);
    float[] centred = new float[samples.length];
    for (int i = 0; i < samples.length; i++) {
      centred[i] = samples[i] - mean;
    }
    return centred;
  }
}
