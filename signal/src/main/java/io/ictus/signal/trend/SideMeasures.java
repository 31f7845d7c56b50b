package io.ictus.signal.trend;

import java.util.Arrays;
import java.util.List;

/** The measures of one hemisphere in one step, from the means over its usable derivations. */
final class SideMeasures {
  final double[] densities = new double[Step.BINS + DerivationMeasures.EXTRA_BINS];
  final double[] rhythmicities = new double[Step.BINS];
  final double lower;
  final double upper;
  final double suppression;

  /** There must be at least one derivation. */
  SideMeasures(List<DerivationMeasures> derivations) {
    double[] broad = new double[DerivationMeasures.PERIODS];
    double[] narrow = new double[DerivationMeasures.PERIODS];
    for (DerivationMeasures one : derivations) {
      addShare(one.densities, derivations.size(), densities);
      addShare(one.broad, derivations.size(), broad);
      addShare(one.narrow, derivations.size(), narrow);
    }
    Arrays.sort(narrow);
    lower = narrow[0];
    upper = narrow[narrow.length - 1];
    int suppressed = 0;
    for (double amplitude : broad) {
      suppressed += amplitude < DerivationMeasures.SUPPRESSED_MICROVOLTS ? 1 : 0;
    }
    suppression = (double) suppressed / broad.length;
    Arrays.setAll(rhythmicities, this::rhythmicity);
  }

  /**
   * How far a bin stands above the median of those round it. They lie evenly on both sides, so a
   * spectrum that only falls gives zero however steep it is.
   */
  private double rhythmicity(int bin) {
    int reach = Math.min(bin, DerivationMeasures.EXTRA_BINS);
    double[] around = Arrays.copyOfRange(densities, bin - reach, bin + reach + 1);
    Arrays.sort(around);
    return densities[bin] > around[reach] ? 10 * Math.log10(densities[bin] / around[reach]) : 0;
  }

  private static void addShare(double[] values, int count, double[] mean) {
    for (int i = 0; i < mean.length; i++) {
      mean[i] += values[i] / count;
    }
  }
}
