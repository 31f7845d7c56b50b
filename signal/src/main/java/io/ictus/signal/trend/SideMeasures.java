package io.ictus.signal.trend;

import java.util.Arrays;
import java.util.List;

/**
 * The measures of one hemisphere in one step, from the means over its usable derivations.
 * Rhythmicity is the highest among them, since a focal rhythm may be in only one.
 */
final class SideMeasures {
  final double[] densities = new double[Step.BINS];
  final double[] rhythmicities = new double[Step.BINS];
  final double lower;
  final double upper;
  final double suppression;

  /** There must be at least one derivation. */
  SideMeasures(List<DerivationMeasures> derivations) {
    double[] broad = new double[DerivationMeasures.PERIODS];
    double[] narrow = new double[DerivationMeasures.PERIODS];
    double[] prominences = new double[Step.BINS];
    for (DerivationMeasures one : derivations) {
      addShare(one.densities, derivations.size(), densities);
      addShare(one.broad, derivations.size(), broad);
      addShare(one.narrow, derivations.size(), narrow);
      for (int bin = 0; bin < Step.BINS; bin++) {
        prominences[bin] = Math.max(prominences[bin], one.prominence(bin));
      }
    }
    Arrays.setAll(rhythmicities, bin -> 10 * Math.log10(prominences[bin]));
    Arrays.sort(narrow);
    lower = narrow[0];
    upper = narrow[narrow.length - 1];
    int suppressed = 0;
    for (double amplitude : broad) {
      suppressed += amplitude < DerivationMeasures.SUPPRESSED_MICROVOLTS ? 1 : 0;
    }
    suppression = (double) suppressed / broad.length;
  }

  private static void addShare(double[] values, int count, double[] mean) {
    for (int i = 0; i < mean.length; i++) {
      mean[i] += values[i] / count;
    }
  }
}
