package io.ictus.signal.phase;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.kernel.Kernels;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * Takens's reconstruction: point {@code i} is the samples at {@code i}, {@code i + delay}, and so
 * on, {@code dimension} of them.
 *
 * @param delay in samples
 */
@API(status = INTERNAL)
public record Embedding(int delay, int dimension) {
  private static final int MAX_DIMENSION = 8;

  /** With this and {@link #MAX_DIMENSION}, a point spans less than a third of the samples. */
  private static final int SAMPLES_PER_DELAY = 25;

  public Embedding {
    if (delay < 1 || dimension < 1) {
      throw new InvalidInputException(
          "an embedding's delay and dimension are at least 1, not " + delay + " and " + dimension);
    }
  }

  /**
   * Estimates the delay by mutual information, and then the dimension by false nearest neighbours.
   */
  public static Embedding estimate(float[] samples) {
    int delay =
        MutualInformation.firstMinimum(samples, Math.max(1, samples.length / SAMPLES_PER_DELAY));
    return new Embedding(delay, FalseNeighbours.dimension(samples, delay, MAX_DIMENSION));
  }

  /** The number of points that a signal of this length gives. */
  public int points(int samples) {
    return samples - (dimension - 1) * delay;
  }

  /**
   * The points' coordinates, by axis and then by point. Each array is padded by {@link
   * Kernels#SLACK}.
   */
  float[][] axes(float[] samples) {
    int points = points(samples.length);
    float[][] axes = new float[dimension][];
    Arrays.setAll(
        axes, k -> Arrays.copyOfRange(samples, k * delay, k * delay + points + Kernels.SLACK));
    return axes;
  }
}
