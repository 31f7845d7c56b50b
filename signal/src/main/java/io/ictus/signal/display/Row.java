package io.ictus.signal.display;

import io.ictus.signal.montage.Derivation.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one trace is made from a source's channels.
 *
 * @param averaged whether the mean of all such rows is subtracted from it
 */
record Row(
    String label,
    Trace.Kind kind,
    Trace.@Nullable Side side,
    int group,
    String unit,
    List<Term> terms,
    boolean averaged) {

  /** Computes the rows, in new arrays, from the samples between two positions of the channels. */
  static float[][] derive(List<Row> rows, float[][] channels, int from, int to) {
    float[][] derived = new float[rows.size()][to - from];
    double[] sum = new double[to - from];
    int averaged = 0;
    for (int r = 0; r < derived.length; r++) {
      float[] row = derived[r];
      for (Term term : rows.get(r).terms) {
        float[] channel = channels[term.channel()];
        float sign = term.sign();
        for (int i = 0; i < row.length; i++) {
          row[i] += sign * channel[from + i];
        }
      }
      if (rows.get(r).averaged) {
        averaged++;
        for (int i = 0; i < row.length; i++) {
          sum[i] += row[i];
        }
      }
    }
    for (int r = 0; r < derived.length; r++) {
      if (rows.get(r).averaged) {
        for (int i = 0; i < sum.length; i++) {
          derived[r][i] = (float) (derived[r][i] - sum[i] / averaged);
        }
      }
    }
    return derived;
  }
}
