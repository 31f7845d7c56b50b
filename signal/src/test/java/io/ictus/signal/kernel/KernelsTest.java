package io.ictus.signal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class KernelsTest {
  private static final List<Kernels> FORMS =
      List.of(new ScalarKernels(), KernelLoader.vector().orElseThrow(), Kernels.BEST);

  @Property(tries = 200, seed = "1")
  void bothFormsGiveTheBitsOfAPlainWeightedSum(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 70) int lanes,
      @ForAll @IntRange(min = 1, max = 70) int stride,
      @ForAll @IntRange(min = 1, max = 40) int taps) {
    Random random = new Random(seed);
    float[] weights = noise(random, taps);
    float[] rows = noise(random, 3 + (taps - 1) * stride + lanes + Kernels.SLACK);
    float[] expected = new float[2 + lanes];
    for (int lane = 0; lane < lanes; lane++) {
      for (int t = 0; t < taps; t++) {
        expected[2 + lane] += weights[t] * rows[3 + t * stride + lane];
      }
    }
    for (Kernels form : FORMS) {
      float[] out = new float[expected.length + Kernels.SLACK];
      form.weightedSum(weights, rows, 3, stride, lanes, out, 2);
      assertThat(out).startsWith(expected);
    }
  }

  @Property(tries = 200, seed = "2")
  void bothFormsGiveTheBitsOfPlainDistances(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 30) int dimension,
      @ForAll @IntRange(min = 1, max = 200) int to) {
    Random random = new Random(seed);
    float[][] axes = new float[dimension][];
    Arrays.setAll(axes, axis -> noise(random, to + Kernels.SLACK));
    int from = random.nextInt(to);
    int point = random.nextInt(to);
    float[] before = noise(random, to + Kernels.SLACK);
    float[] expected = Arrays.copyOf(before, to);
    for (int j = from; j < to; j++) {
      float squares = 0;
      for (float[] axis : axes) {
        squares += (axis[j] - axis[point]) * (axis[j] - axis[point]);
      }
      expected[j] += (float) Math.sqrt(squares);
    }
    for (Kernels form : FORMS) {
      float[] sums = before.clone();
      form.addDistances(axes, point, from, to, sums);
      assertThat(sums).startsWith(expected);
    }
  }

  private static float[] noise(Random random, int length) {
    float[] values = new float[length];
    IntStream.range(0, length).forEach(i -> values[i] = (float) (100 * random.nextGaussian()));
    return values;
  }
}
