package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The sampling rate that a recording's time stamps show.
 *
 * @param otherHz the rate that stamps in bursts may also mean, or NaN. It is the rate within bursts
 *     if the measured one is the average, and the average if the measured one assumes losses.
 * @param chunked whether the bursts are as frequent and as regular as a sender's chunks
 * @param lostSamples how many samples are missing in runs that are too short to be gaps
 * @param steps how many steps from one stamp to another agree with the rate
 * @param coarse whether a stamp is repeated for too long to show gaps, as a time without seconds is
 * @param changes whether early and late stamps give different rates
 */
@API(status = INTERNAL)
public record StampedRate(
    double measuredHz,
    double otherHz,
    boolean chunked,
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

  /** A sender that cannot keep its pace, or that drops samples, can be off by this much. */
  private static final double MAX_SENDER_ERROR = 0.1;

  /** The relative error of an average over the few chunks of a short recording. */
  private static final double AVERAGE_ERROR = 0.005;

  private static final double LEAST_HZ = 1.5;
  private static final double LEAST_USUAL_HZ = 50;
  private static final double MAX_USUAL_HZ = 5000;
  private static final double MAX_HZ = 32_768;

  /** The nominal rate that the measured one stands for. */
  public double hz() {
    return nominal(measuredHz);
  }

  /**
   * Chooses between the rate within runs, which assumes losses between them, and the average, which
   * assumes none. Losses seldom leave an average that is a standard rate.
   */
  static StampedRate likelier(StampedRate within, StampedRate average, boolean regular) {
    return average.isStandard(regular ? AVERAGE_ERROR : CLOCK_ERROR)
            || (regular && !within.isStandard(AVERAGE_ERROR))
        ? average.or(within.measuredHz, true)
        : within.or(average.measuredHz, regular);
  }

  StampedRate or(double hz, boolean inChunks) {
    return new StampedRate(measuredHz, hz, inChunks, lostSamples, steps, coarse, changes);
  }

  /** Puts the other rate first if it, rather than the measured one, agrees with a known rate. */
  public StampedRate given(double knownHz) {
    return Math.abs(otherHz / knownHz - 1) <= Math.min(MAX_DISAGREEMENT, differenceFrom(knownHz))
        ? swapped()
        : this;
  }

  /**
   * Chooses the rate of a stream whose sender spaces the stamps within a chunk at the stated rate.
   * Such stamps agree with that rate even if it is wrong, so only the average can confirm it.
   */
  public StampedRate sentAt(double statedHz) {
    if (otherHz > measuredHz) {
      return chunked || isStandard(CLOCK_ERROR) ? this : given(statedHz);
    }
    return chunked && swapped().isFarFrom(measuredHz) ? swapped() : given(statedHz);
  }

  /** The relative difference from a stated rate. */
  public double differenceFrom(double statedHz) {
    return Math.abs(measuredHz / statedHz - 1);
  }

  /** Whether the difference from a stated rate is more than a sender's faults explain. */
  public boolean isFarFrom(double statedHz) {
    return differenceFrom(statedHz) > MAX_SENDER_ERROR;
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
    String give = "the time stamps give " + text(isPossible() ? hz() : measuredHz) + " Hz";
    if (!isPossible()) {
      throw new InvalidInputException(give + ", which is no rate of EEG; give --rate");
    }
    if (hz() < LEAST_USUAL_HZ || hz() > MAX_USUAL_HZ) {
      warnings.add(give + ", which is unusual for EEG; if that is wrong, give --rate");
    }
    if (otherHz > measuredHz && otherHz <= MAX_HZ) {
      warnings.add(
          give
              + " on average, in bursts of "
              + text(nominal(otherHz))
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

  /** Warns of a change of rate, and of losses that are short or may be a lower rate. */
  public void warnOfFlaws(Warnings warnings) {
    if (changes) {
      warnings.add("the time stamps show that the rate changes; the file is read at one rate");
    }
    String orAverage =
        otherHz < measuredHz
            ? "; if none are missing, the rate is not %s Hz but the average of %s Hz, so give --rate"
                .formatted(text(hz()), text(nominal(otherHz)))
            : "";
    if (lostSamples > 0) {
      warnings.add(
          "the time stamps show that %s or more samples are missing, in runs too short to be gaps; later times are early by as much%s"
              .formatted(lostSamples, orAverage));
    } else if (!orAverage.isEmpty()) {
      warnings.add("the time stamps show that samples are missing throughout" + orAverage);
    }
  }

  /** Drops the count of lost samples, which holds only for the measured rate. */
  private StampedRate swapped() {
    return new StampedRate(otherHz, measuredHz, chunked, 0, steps, coarse, changes);
  }

  /** Whether this is one of the rates that most amplifiers offer, which come in doublings. */
  private boolean isStandard(double error) {
    return IntStream.of(100, 125, 128, 300, 2500)
        .flatMap(lowest -> IntStream.iterate(lowest, hz -> hz <= MAX_HZ, hz -> 2 * hz))
        .anyMatch(hz -> differenceFrom(hz) <= error);
  }

  private static double nominal(double hz) {
    return Math.abs(Math.rint(hz) / hz - 1) <= CLOCK_ERROR
        ? Math.rint(hz)
        : Math.rint(hz * 1000) / 1000;
  }

  /** Spells a rate with up to six digits and without an exponent. */
  public static String text(double hz) {
    return BigDecimal.valueOf(hz).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
