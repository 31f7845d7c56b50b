package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * Consecutive samples of every signal, without a gap and in the signals' own units. NaN marks a
 * missing value.
 */
@API(status = INTERNAL)
public final class Block {
  private final double onsetSeconds;
  private final float[][] values;
  private final List<Annotation> annotations;

  /** Keeps the arrays without copying them. They are indexed by signal, then by sample. */
  public Block(double onsetSeconds, float[][] values, List<Annotation> annotations) {
    this.onsetSeconds = onsetSeconds;
    this.values = values;
    this.annotations = annotations;
  }

  /** Turns rows, each with one sample of every signal, into an array for each signal. */
  public static float[][] bySignal(List<float[]> rows, int signals) {
    float[][] values = new float[signals][rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      for (int s = 0; s < signals; s++) {
        values[s][i] = rows.get(i)[s];
      }
    }
    return values;
  }

  /** Returns the same samples and annotations, later by some seconds. */
  public Block shifted(double seconds) {
    return new Block(
        onsetSeconds + seconds,
        values,
        annotations.stream()
            .map(
                one ->
                    new Annotation(one.onsetSeconds() + seconds, one.durationSeconds(), one.text()))
            .toList());
  }

  /** When the block starts, in seconds after the first sample of the recording. */
  public double onsetSeconds() {
    return onsetSeconds;
  }

  public float[][] values() {
    return values;
  }

  /** The annotations that were read with this block. Their times may lie outside it. */
  public List<Annotation> annotations() {
    return annotations;
  }
}
