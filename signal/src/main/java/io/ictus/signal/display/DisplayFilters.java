package io.ictus.signal.display;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.filter.Biquad;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The filters of a page. They are causal, like an amplifier's, so a trace that is drawn as it
 * arrives never changes afterwards. Zero turns a filter off.
 *
 * @param lowHz the low filter, which takes 6 dB an octave off slower waves
 * @param highHz the high filter, which takes 12 dB an octave off faster waves
 * @param notchHz the mains frequency
 */
@API(status = INTERNAL)
public record DisplayFilters(double lowHz, double highHz, double notchHz) {
  /** What a reader expects at first. */
  public static final DisplayFilters USUAL = new DisplayFilters(1, 70, 0);

  static final DisplayFilters NONE = new DisplayFilters(0, 0, 0);

  private static final double NOTCH_QUALITY = 20;

  /** After this many time constants, under a 2,900th of a filter's starting error is left. */
  private static final int TIME_CONSTANTS = 8;

  /** This is enough for the notch and for the lowest high filter. */
  private static final int LEAST_LEAD_IN_SECONDS = 2;

  /** A filter nearer than this to half the sampling rate would ring for longer than the lead-in. */
  private static final double HIGHEST_SHARE_OF_RATE = 0.48;

  /**
   * Checks the frequencies.
   *
   * @throws InvalidInputException if one is out of range, or the two filters leave no band
   */
  public DisplayFilters {
    if (lowHz != 0 && !(lowHz >= 0.05 && lowHz <= 100)) {
      throw new InvalidInputException("lowHz must be from 0.05 to 100, or 0 for none");
    }
    if (highHz != 0 && !(highHz >= 1 && highHz <= 10_000)) {
      throw new InvalidInputException("highHz must be from 1 to 10000, or 0 for none");
    }
    if (highHz != 0 && highHz <= lowHz) {
      throw new InvalidInputException("highHz must be above lowHz");
    }
    if (notchHz != 0 && notchHz != 50 && notchHz != 60) {
      throw new InvalidInputException("notchHz must be 50 or 60, or 0 for none");
    }
  }

  /** How much signal the filters need before a page, for it to look the same wherever it starts. */
  public int leadInSeconds() {
    double settling = lowHz == 0 ? 0 : TIME_CONSTANTS / (2 * Math.PI * lowHz);
    return Math.max(LEAST_LEAD_IN_SECONDS, (int) Math.ceil(settling));
  }

  /** Whether an electrode's standing potential is taken away at this sampling rate. */
  boolean removesOffset(double rateHz) {
    return applies(lowHz, rateHz);
  }

  /** New filters at rest. One that the sampling rate cannot carry is left out. */
  List<Biquad> sections(double rateHz, int channels) {
    List<Biquad> sections = new ArrayList<>();
    if (applies(lowHz, rateHz)) {
      sections.add(Biquad.firstOrderHighPass(lowHz, rateHz, channels));
    }
    if (applies(highHz, rateHz)) {
      sections.add(Biquad.lowPass(highHz, rateHz, channels));
    }
    if (applies(notchHz, rateHz)) {
      sections.add(Biquad.notch(notchHz, NOTCH_QUALITY, rateHz, channels));
    }
    return sections;
  }

  private static boolean applies(double hz, double rateHz) {
    return hz > 0 && hz < HIGHEST_SHARE_OF_RATE * rateHz;
  }
}
