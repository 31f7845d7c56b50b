package io.ictus.training.example;

import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.filter.Resampler;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/** A short piece of EEG at 256 Hz, with one row of samples for each named derivation. */
final class Excerpt {
  static final int RATE_HZ = Epoch.RATE_HZ;

  private final List<String> names;
  private final float[][] rows;

  /** Keeps the arrays without copying them. */
  Excerpt(List<String> names, float[][] rows) {
    this.names = List.copyOf(names);
    this.rows = rows;
  }

  List<String> names() {
    return names;
  }

  /** By derivation, then by sample. Augmentation changes them in place. */
  float[][] rows() {
    return rows;
  }

  int length() {
    return rows[0].length;
  }

  double seconds() {
    return (double) length() / RATE_HZ;
  }

  /**
   * Runs the excerpt through the signal path as if a source delivered it at {@code rateHz}, and
   * returns the images of the wanted windows.
   *
   * @param isWanted selects windows by the second at which they end
   */
  List<ByteBuffer> windows(
      FrameSpec wanted, int rateHz, LongPredicate isWanted, SplittableRandom random) {
    FrameSpec spec =
        wanted instanceof ChannelSpec all && all.channel() == null
            ? all.on(drawRowByPower(isWanted, random))
            : wanted;
    List<ByteBuffer> images = new ArrayList<>();
    Samples samples = new Samples(0, new Resampler(RATE_HZ, rateHz, rows.length, 0).process(rows));
    new SignalPath(new SignalFormat(names, rateHz), List.of(spec))
        .accept(
            samples,
            window -> {
              if (isWanted.test(window.endSecond())) {
                images.addAll(spec.imagesIn(window.images()));
              }
            });
    return images;
  }

  /**
   * Fades from this into other EEG of the same derivations. The fade takes the end of this and the
   * start of the other, so the result is that much shorter than the two.
   */
  Excerpt followedBy(Excerpt next, double fadeSeconds) {
    int fade = Math.min((int) (fadeSeconds * RATE_HZ), Math.min(length(), next.length()));
    int start = length() - fade;
    float[][] joined = new float[rows.length][];
    Arrays.setAll(joined, r -> Arrays.copyOf(rows[r], start + next.length()));
    for (int r = 0; r < rows.length; r++) {
      System.arraycopy(next.rows[r], fade, joined[r], length(), next.length() - fade);
    }
    for (int i = 0; i < fade; i++) {
      // Two unrelated signals keep their power under these weights.
      float in = (float) Math.sin(Math.PI / 2 * i / fade);
      float out = (float) Math.sqrt(1 - in * in);
      for (int r = 0; r < rows.length; r++) {
        joined[r][start + i] = out * rows[r][start + i] + in * next.rows[r][i];
      }
    }
    return new Excerpt(names, joined);
  }

  /** Its first seconds. */
  Excerpt head(double seconds) {
    int length = Math.min(length(), (int) (seconds * RATE_HZ));
    return new Excerpt(
        names, Arrays.stream(rows).map(row -> Arrays.copyOf(row, length)).toArray(float[][]::new));
  }

  /** Multiplies every sample, in place. */
  void scale(double gain) {
    for (float[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] *= (float) gain;
      }
    }
  }

  /**
   * The median over derivations of the mean change in 1/8 s, in microvolts. Unlike the mean value,
   * it does not grow with drift, which the filters will remove.
   */
  double amplitude() {
    double[] changes =
        Arrays.stream(rows).mapToDouble(row -> meanChange(row, RATE_HZ / 8)).sorted().toArray();
    return changes[changes.length / 2];
  }

  /** The mean absolute difference between samples that are {@code lag} apart. */
  static double meanChange(float[] samples, int lag) {
    double sum = 0;
    int count = 0;
    for (int i = lag; i < samples.length; i += 5, count++) {
      sum += Math.abs(samples[i] - samples[i - lag]);
    }
    return sum / Math.max(1, count);
  }

  /**
   * Draws a derivation with probability in proportion to its power, because labels do not say which
   * derivations show a seizure. Every class is drawn in this way, or a network could learn the
   * label from power alone.
   */
  private String drawRowByPower(LongPredicate isWanted, SplittableRandom random) {
    int[] seconds =
        IntStream.range(0, length() / RATE_HZ).filter(s -> isWanted.test(s + 1L)).toArray();
    double[] powers = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      for (int second : seconds) {
        for (int i = second * RATE_HZ; i < (second + 1) * RATE_HZ; i++) {
          powers[r] += rows[r][i] * rows[r][i];
        }
      }
    }
    return names.get(RandomDraws.weightedIndex(powers, random));
  }
}
