package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import org.apiguardian.api.API;

/**
 * The sampling rate that a recording's time stamps show.
 *
 * @param burstHz the rate within bursts, or NaN if the stamps do not advance in bursts
 * @param lostSamples how many samples are missing in runs that are too short to be gaps
 * @param steps how many steps from one stamp to another agree with the rate
 * @param coarse whether a stamp is repeated for too long to show gaps, as a time without seconds is
 * @param changes whether early and late stamps give different rates
 */
@API(status = INTERNAL)
public record StampedRate(
    double measuredHz,
    double burstHz,
    long lostSamples,
    int steps,
    boolean coarse,
    boolean changes) {
  /**
   * The relative error allowed for an amplifier's clock. A measured rate this close to a whole
   * number is rounded to it, since nominal rates are mostly whole.
   */
  private static final double CLOCK_ERROR = 0.0015;

  /** A stated rate that is further than this from the stamps' is contradicted by them. */
  private static final double MAX_DISAGREEMENT = 0.01;

  private static final double LEAST_HZ = 1.5;
  private static final double LEAST_USUAL_HZ = 50;
  private static final double MAX_USUAL_HZ = 5000;
  private static final double MAX_HZ = 32_768;

  /** The nominal rate that the measured one stands for. */
  public double hz() {
    return Math.abs(Math.rint(measuredHz) / measuredHz - 1) <= CLOCK_ERROR
        ? Math.rint(measuredHz)
        : Math.rint(measuredHz * 1000) / 1000;
  }

  /** The relative difference from a stated rate, which may also be the rate within bursts. */
  public double differenceFrom(double statedHz) {
    return Math.abs(burstHz / statedHz - 1) <= CLOCK_ERROR
        ? 0
        : Math.abs(measuredHz / statedHz - 1);
  }

  public boolean contradicts(double statedHz) {
    return differenceFrom(statedHz) > MAX_DISAGREEMENT;
  }

  /** Whether any recording could have this rate. */
  public boolean isPossible() {
    return hz() > LEAST_HZ && hz() <= MAX_HZ;
  }

  /**
   * Returns the rate for use in place of a stated one, and warns if there is cause to doubt it.
   *
   * @throws InvalidInputException if no recording has such a rate
   */
  public double adopt(Warnings warnings) {
    String give = "the time stamps give " + text(measuredHz) + " Hz";
    if (!isPossible()) {
      throw new InvalidInputException(give + ", which is no rate of EEG; give --rate");
    }
    if (hz() < LEAST_USUAL_HZ || hz() > MAX_USUAL_HZ) {
      warnings.add(give + ", which is unusual for EEG; if that is wrong, give --rate");
    }
    if (burstHz <= MAX_HZ) {
      warnings.add(
          give
              + " on average, in bursts of "
              + text(burstHz)
              + " Hz; if samples are missing between the bursts, give --rate");
    }
    return hz();
  }

  /**
   * Warns with both figures that the stamps contradict a stated rate.
   *
   * @param byUser whether the rate comes from --rate, and not from the file
   */
  public void warnAgainst(double statedHz, boolean byUser, double usedHz, Warnings warnings) {
    warnings.add(
        "the time stamps give %s Hz against %s %s Hz; %s Hz is used%s"
            .formatted(
                text(isPossible() ? hz() : measuredHz),
                byUser ? "the --rate of" : "a stated",
                text(statedHz),
                text(usedHz),
                byUser ? "" : ", and --rate gives another"));
  }

  /** Warns of a change of rate, and of losses that are too short to be gaps. */
  public void warnOfFlaws(Warnings warnings) {
    if (changes) {
      warnings.add("the time stamps show that the rate changes; the file is read at one rate");
    }
    if (lostSamples > 0) {
      warnings.add(
          "the time stamps show that %s or more samples are missing, in runs too short to be gaps; later times are early by as much"
              .formatted(lostSamples));
    }
  }

  /** Spells a rate with up to six digits and without an exponent. */
  public static String text(double hz) {
    return BigDecimal.valueOf(hz).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
