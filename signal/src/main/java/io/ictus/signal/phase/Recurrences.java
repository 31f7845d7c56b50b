package io.ictus.signal.phase;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.kernel.Kernels;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Computes recurrence plots, which show the distance between every two points of a phase space. A
 * plot is stored as its lower triangle, row by row.
 */
@API(status = INTERNAL)
public final class Recurrences {
  private Recurrences() {}

  /**
   * The modified recurrence plot (Huang et al. 2023, equation 16). A pixel is the mean distance of
   * the pairs that it covers; where there are fewer points than pixels, they are repeated.
   */
  public static float[] distances(float[] samples, Embedding embedding, int side) {
    float[][] axes = embedding.axes(samples);
    int points = embedding.points(samples.length);
    int[] starts = IntStream.range(0, side).map(p -> p * points / side).toArray();
    int[] ends =
        IntStream.range(0, side)
            .map(p -> Math.max(starts[p] + 1, (p + 1) * points / side))
            .toArray();
    float[] sums = new float[points + Kernels.SLACK];
    float[] plot = new float[side * (side + 1) / 2];
    int next = 0;
    for (int row = 0; row < side; row++) {
      int count = ends[row];
      Arrays.fill(sums, 0, count, 0);
      for (int i = starts[row]; i < count; i++) {
        Kernels.BEST.addDistances(axes, i, 0, count, sums);
      }
      for (int column = 0; column <= row; column++) {
        float sum = 0;
        for (int j = starts[column]; j < ends[column]; j++) {
          sum += sums[j];
        }
        plot[next++] = sum / ((ends[row] - starts[row]) * (ends[column] - starts[column]));
      }
    }
    return plot;
  }

  /**
   * The classical recurrence plot (equation 14): whether each distance is within a threshold.
   *
   * @param share the share of pairs that count as recurring, which sets the threshold
   */
  public static boolean[] thresholded(float[] distances, double share) {
    float[] sorted = distances.clone();
    Arrays.sort(sorted);
    float threshold = sorted[(int) (share * (sorted.length - 1))];
    boolean[] recurs = new boolean[distances.length];
    for (int i = 0; i < recurs.length; i++) {
      recurs[i] = distances[i] <= threshold;
    }
    return recurs;
  }
}
