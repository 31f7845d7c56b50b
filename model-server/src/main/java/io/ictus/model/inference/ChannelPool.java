package io.ictus.model.inference;

import io.ictus.model.bundle.ModelManifest;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Combines a single-channel network's outputs for all derivations into one output for the window.
 */
final class ChannelPool {
  /**
   * One derivation in this many is averaged. A focal seizure shows in a few derivations, whereas a
   * loose electrode affects only one or two.
   */
  private static final int POOLED_ONE_IN = 4;

  private static final float CERTAIN_LOGIT = 10;

  private ChannelPool() {}

  /**
   * Averages the logits of the quarter of the derivations that are most likely ictal or preictal.
   * If there is no derivation, as when all are flat, the output is neither ictal nor preictal; the
   * POOR_SIGNAL alert reports such a signal.
   *
   * @param logits indexed by derivation, then by class
   */
  static NetworkOutput of(List<String> derivations, float[] logits, List<String> classes) {
    int count = classes.size();
    float[] pooled = new float[count];
    if (derivations.isEmpty()) {
      IntStream.range(0, count)
          .forEach(c -> pooled[c] = isAlarming(classes.get(c)) ? -CERTAIN_LOGIT : 0);
      return new NetworkOutput(FloatBuffer.wrap(pooled), Map.of());
    }
    double[] alarm = new double[derivations.size()];
    Arrays.setAll(alarm, d -> alarm(logits, d * count, classes));
    int taken = (alarm.length + POOLED_ONE_IN - 1) / POOLED_ONE_IN;
    IntStream.range(0, alarm.length)
        .boxed()
        .sorted(Comparator.comparingDouble(d -> -alarm[d]))
        .limit(taken)
        .forEach(
            d ->
                IntStream.range(0, count).forEach(c -> pooled[c] += logits[d * count + c] / taken));
    double total = Arrays.stream(alarm).sum();
    Map<String, Float> shares = new TreeMap<>();
    for (int d = 0; d < alarm.length; d++) {
      shares.put(derivations.get(d), (float) (total > 0 ? alarm[d] / total : 1.0 / alarm.length));
    }
    return new NetworkOutput(FloatBuffer.wrap(pooled), shares);
  }

  /** The total softmax probability of the ictal and preictal classes. */
  private static double alarm(float[] logits, int from, List<String> classes) {
    double most =
        IntStream.range(0, classes.size()).mapToDouble(c -> logits[from + c]).max().orElseThrow();
    double alarming = 0;
    double all = 0;
    for (int c = 0; c < classes.size(); c++) {
      double odds = Math.exp(logits[from + c] - most);
      all += odds;
      alarming += isAlarming(classes.get(c)) ? odds : 0;
    }
    return alarming / all;
  }

  private static boolean isAlarming(String label) {
    return label.equals(ModelManifest.ICTAL) || label.startsWith(ModelManifest.PREICTAL);
  }
}
