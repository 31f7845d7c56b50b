package io.ictus.report;

import io.ictus.signal.display.DisplayFilters;
import io.ictus.signal.display.Trace;
import io.ictus.signal.display.Traces;
import io.ictus.signal.frame.Epoch;

/** Turns the notch on where mains hum would hide the EEG, since a reader of paper cannot. */
final class MainsHum {
  /** Hum with this share of a trace's power blurs it visibly. */
  private static final double SHARE_OF_POWER = 0.1;

  private MainsHum() {}

  /** Returns the usual filters, with a notch if any EEG trace of a page has much hum. */
  static DisplayFilters filtersFor(Traces page) {
    double most = SHARE_OF_POWER;
    int notchHz = 0;
    for (Trace trace : page.traces()) {
      for (int hz : Epoch.MAINS_HZ) {
        double share =
            trace.kind() == Trace.Kind.EEG && trace.rateHz() > 2 * hz ? share(trace, hz) : 0;
        if (share > most) {
          most = share;
          notchHz = hz;
        }
      }
    }
    return new DisplayFilters(DisplayFilters.USUAL.lowHz(), DisplayFilters.USUAL.highHz(), notchHz);
  }

  /** Measures a second at a time, since the mains frequency drifts. A flat trace gives NaN. */
  private static double share(Trace trace, int hz) {
    float[] values = trace.values();
    int length = (int) trace.rateHz();
    double turn = 2 * Math.cos(2 * Math.PI * hz / trace.rateHz());
    double hum = 0;
    double all = 0;
    for (int from = 0; from + length <= values.length; from += length) {
      // This is Goertzel's recurrence for one frequency of the Fourier transform.
      double last = 0;
      double before = 0;
      for (int i = from; i < from + length; i++) {
        double value = Float.isNaN(values[i]) ? 0 : values[i];
        double next = value + turn * last - before;
        before = last;
        last = next;
        all += value * value;
      }
      hum += 2 * (last * last + before * before - turn * last * before) / length;
    }
    return hum / all;
  }
}
