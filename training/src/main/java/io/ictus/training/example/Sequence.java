package io.ictus.training.example;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** A session's profile measures from its first second on, with a label for each second. */
@API(status = INTERNAL)
public final class Sequence {
  /** The length of every sequence. */
  public static final int SECONDS = 40;

  /** With up to this many derivations, sequences are cheap to make and hard to classify. */
  public static final int SPARSE = 2;

  /**
   * The label of a second that is left out of the loss, because it is not known whether the seizure
   * shows in it.
   */
  public static final int UNLABELLED = -1;

  private final byte[] measures;
  private final int derivations;
  private final int[] labels;

  Sequence(byte[] measures, int derivations, int[] labels) {
    this.measures = measures;
    this.derivations = derivations;
    this.labels = labels;
  }

  /**
   * The measures, packed as in a profile frame, by derivation, second and measure. Do not change
   * the array.
   */
  public byte[] measures() {
    return measures;
  }

  public int derivations() {
    return derivations;
  }

  /** The index of the class at the end of a second, or {@link #UNLABELLED}. */
  public int label(int second) {
    return labels[second];
  }
}
