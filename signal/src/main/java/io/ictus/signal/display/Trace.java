package io.ictus.signal.display;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One line of a page.
 *
 * @param side null if the label does not show it, or the derivation joins both sides
 * @param group shared by the traces of one chain
 * @param unit {@link #MICROVOLTS} for every voltage
 * @param values value i lies i / {@code rateHz} seconds into the page. NaN marks a gap.
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent")
public record Trace(
    String label,
    Kind kind,
    @Nullable Side side,
    int group,
    String unit,
    double rateHz,
    float[] values) {
  public static final String MICROVOLTS = "µV";

  /** What a trace measures. */
  public enum Kind {
    EEG,
    ECG,
    OTHER
  }

  /** Where on the head it is measured. */
  public enum Side {
    LEFT,
    RIGHT,
    MIDLINE
  }
}
