package io.ictus.signal.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class EmbeddingTest {
  @Test
  void lorenzHasItsKnownDelayAndThreeDimensions() {
    float[] x = lorenz(6000);
    int delay = MutualInformation.firstMinimum(x, 100);
    assertThat(delay * 0.01).as("the first minimum is near 0.17 time units").isBetween(0.15, 0.19);
    assertThat(FalseNeighbours.share(x, new Embedding(delay, 1))).isGreaterThan(0.9);
    assertThat(FalseNeighbours.share(x, new Embedding(delay, 3))).isLessThan(0.01);
    assertThat(Embedding.estimate(x)).isEqualTo(new Embedding(delay, 3));
  }

  @Test
  void henonUnfoldsInTwoDimensions() {
    float[] x = new float[2000];
    double now = 0.1;
    double before = 0;
    for (int i = -100; i < x.length; i++) {
      double next = 1 - 1.4 * now * now + 0.3 * before;
      before = now;
      now = next;
      x[Math.max(0, i)] = (float) now;
    }
    assertThat(FalseNeighbours.share(x, new Embedding(1, 1))).isGreaterThan(0.6);
    assertThat(FalseNeighbours.share(x, new Embedding(1, 2))).isZero();
    assertThat(FalseNeighbours.dimension(x, 1, 8)).isEqualTo(2);
    assertThat(MutualInformation.firstMinimum(x, 6))
        .as("a map's information only falls")
        .isEqualTo(6);
  }

  @Test
  void informationIsThatOfTheLattice() {
    float[] square = new float[4003];
    for (int i = 0; i < square.length; i++) {
      square[i] = i / 2 % 2;
    }
    MutualInformation information = new MutualInformation(square);
    assertThat(information.at(2))
        .as("half a period on, all is known")
        .isCloseTo(Math.log(2), within(1e-3));
    assertThat(information.at(1)).as("a quarter on, nothing").isCloseTo(0, within(1e-3));
  }

  @Property(tries = 30, seed = "1")
  void aPlotHoldsTheDistancesOfTheDefinition(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int delay,
      @ForAll @IntRange(min = 1, max = 4) int dimension,
      @ForAll @IntRange(min = 1, max = 3) int pointsPerPixel) {
    int side = 12;
    Random random = new Random(seed);
    float[] x = new float[side * pointsPerPixel + (dimension - 1) * delay];
    IntStream.range(0, x.length).forEach(i -> x[i] = (float) random.nextGaussian());
    float[] plot = Recurrences.distances(x, new Embedding(delay, dimension), side);
    int row = random.nextInt(side);
    int column = random.nextInt(row + 1);
    double sum = 0;
    for (int i = row * pointsPerPixel; i < (row + 1) * pointsPerPixel; i++) {
      for (int j = column * pointsPerPixel; j < (column + 1) * pointsPerPixel; j++) {
        double squares = 0;
        for (int k = 0; k < dimension; k++) {
          squares += Math.pow(x[i + k * delay] - x[j + k * delay], 2);
        }
        sum += Math.sqrt(squares);
      }
    }
    assertThat((double) plot[row * (row + 1) / 2 + column])
        .isCloseTo(sum / pointsPerPixel / pointsPerPixel, within(1e-5));
  }

  @Test
  void aSineRecursAtWholePeriodsOnly() {
    float[] sine = new float[205];
    IntStream.range(0, sine.length).forEach(i -> sine[i] = (float) Math.sin(2 * Math.PI * i / 20));
    boolean[] recurs =
        Recurrences.thresholded(Recurrences.distances(sine, new Embedding(5, 2), 200), 0.054);
    int lastRow = 199 * 200 / 2;
    assertThat(IntStream.range(0, 200).filter(column -> recurs[lastRow + column]))
        .containsExactly(19, 39, 59, 79, 99, 119, 139, 159, 179, 199);
  }

  /** Sigma 10, rho 28, beta 8/3, sampled every 0.01 once it is on the attractor. */
  private static float[] lorenz(int samples) {
    float[] series = new float[samples];
    double x = 1;
    double y = 1;
    double z = 1;
    for (int i = -2000; i < samples; i++) {
      for (int step = 0; step < 100; step++) {
        double dx = 10 * (y - x);
        double dy = x * (28 - z) - y;
        double dz = x * y - 8 * z / 3;
        x += 1e-4 * dx;
        y += 1e-4 * dy;
        z += 1e-4 * dz;
      }
      series[Math.max(0, i)] = (float) x;
    }
    return series;
  }
}
