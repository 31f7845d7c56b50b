package io.ictus.signal.frame;

import io.ictus.signal.filter.Dot;
import io.ictus.signal.filter.Resampler;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Describes the latest seconds of each derivation. Every measure is scaled to lie mostly within 2
 * of zero, and none depends on polarity.
 *
 * <pre>
 * 0        1; a flat derivation has zero here and for every other measure
 * 1 - 17   {@link BandShape}
 * 18 - 24  {@link WaveShape} of the waveform
 * 25 - 31  {@link WaveShape} of its slope, which favours spikes over slow waves
 * 32, 33   the slope's mean and greatest correlation with other derivations, over two seconds
 * </pre>
 */
final class RhythmMeasures {
  private static final int WAVE = 1 + BandShape.COUNT;
  private static final int SLOPE = WAVE + WaveShape.COUNT;
  private static final int SYNCHRONY = SLOPE + WaveShape.COUNT;
  private static final double FLAT_MICROVOLTS = 0.05;

  static final int COUNT = SYNCHRONY + 2;

  /**
   * How many earlier seconds the measures of a second depend on: the other two of the
   * autocorrelation's three, one for its lags, and one for the decimator.
   */
  static final int EARLIER_SECONDS = WaveShape.SECONDS + 1;

  private final Resampler decimator;
  private final List<BandShape> bands;
  private final List<WaveShape> waves;
  private final List<WaveShape> slopes;
  private final float[] lastValues;

  /** The previous second's sums of products between every two derivations' slopes. */
  private float[][] previousProducts;

  RhythmMeasures(int derivations) {
    decimator = new Resampler(Epoch.RATE_HZ, WaveShape.RATE_HZ, derivations, 0);
    bands = Stream.generate(BandShape::new).limit(derivations).toList();
    waves = Stream.generate(WaveShape::new).limit(derivations).toList();
    slopes = Stream.generate(WaveShape::new).limit(derivations).toList();
    lastValues = new float[derivations];
    previousProducts = new float[derivations][derivations];
  }

  /** Takes the next second of each derivation, and returns the measures of each. */
  double[][] next(float[][] second) {
    float[][] wave = decimator.process(second);
    float[][] slope = new float[wave.length][WaveShape.RATE_HZ];
    float[][] products = new float[wave.length][wave.length];
    double[][] measures = new double[wave.length][COUNT];
    for (int d = 0; d < wave.length; d++) {
      for (int i = 0; i < WaveShape.RATE_HZ; i++) {
        slope[d][i] = wave[d][i] - lastValues[d];
        lastValues[d] = wave[d][i];
      }
      for (int other = 0; other <= d; other++) {
        products[d][other] = Dot.of(slope[d], 0, slope[other], 0, WaveShape.RATE_HZ);
      }
      measures[d][0] = 1;
      bands.get(d).next(second[d], measures[d], 1);
      waves.get(d).next(wave[d], measures[d], WAVE);
      slopes.get(d).next(slope[d], measures[d], SLOPE);
      if (products[d][d] < WaveShape.RATE_HZ * FLAT_MICROVOLTS * FLAT_MICROVOLTS) {
        Arrays.fill(measures[d], 0);
      }
    }
    addSynchrony(products, measures);
    previousProducts = products;
    return measures;
  }

  private void addSynchrony(float[][] products, double[][] measures) {
    int[] live = IntStream.range(0, measures.length).filter(d -> measures[d][0] > 0).toArray();
    double[] norms =
        IntStream.range(0, measures.length)
            .mapToDouble(d -> Math.sqrt(products[d][d] + previousProducts[d][d]))
            .toArray();
    for (int a : live) {
      for (int b : live) {
        if (a != b) {
          int row = Math.max(a, b);
          int column = Math.min(a, b);
          double correlation =
              Math.abs(products[row][column] + previousProducts[row][column])
                  / (norms[a] * norms[b]);
          measures[a][SYNCHRONY] += 4 * correlation / (live.length - 1);
          measures[a][SYNCHRONY + 1] = Math.max(measures[a][SYNCHRONY + 1], 2 * correlation);
        }
      }
    }
  }
}
