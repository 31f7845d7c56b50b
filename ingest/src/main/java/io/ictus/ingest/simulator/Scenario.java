package io.ictus.ingest.simulator;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.signal.InvalidInputException;
import java.util.stream.LongStream;
import org.apiguardian.api.API;

/**
 * Describes the recording of a simulated patient: its length and its seizures. Equal scenarios give
 * equal samples in a {@link Simulator}. It is immutable, so any thread may use it.
 *
 * @param seed any value; it determines the patient's rhythms, seizure focus and noise
 * @param seconds the length of the recording in seconds, from 1 to {@link #FOREVER}
 * @param firstOnsetSecond when the first seizure starts, in seconds from the start of the
 *     recording, from 0 to {@link #FOREVER}
 * @param seizureSeconds the length of each seizure in seconds, or 0 for no seizures
 * @param intervalSeconds the seconds from one onset to the next, longer than a seizure and at most
 *     {@link #FOREVER}, which gives a single seizure
 * @param preictalSeconds how many seconds before each onset an artificial preictal drift begins, at
 *     most the interval; 0 for no drift. The drift is fast activity that a predictor can learn.
 */
@API(status = STABLE)
public record Scenario(
    long seed,
    long seconds,
    long firstOnsetSecond,
    int seizureSeconds,
    long intervalSeconds,
    long preictalSeconds) {
  /**
   * A number of seconds, over a century, for a recording that never ends or a seizure that never
   * recurs.
   */
  public static final long FOREVER = 1L << 32;

  /**
   * Checks the times.
   *
   * @throws InvalidInputException if a time is outside the limits given for its component
   */
  public Scenario {
    if (seconds < 1 || seconds > FOREVER) {
      throw new InvalidInputException("a simulation cannot last " + seconds + " s");
    }
    if (preictalSeconds < 0 || preictalSeconds > intervalSeconds) {
      throw new InvalidInputException(
          "a preictal drift of " + preictalSeconds + " s does not fit between seizures");
    }
    if (firstOnsetSecond < 0
        || seizureSeconds < 0
        || intervalSeconds <= seizureSeconds
        || Math.max(firstOnsetSecond, intervalSeconds) > FOREVER) {
      throw new InvalidInputException(
          "seizures of %s s cannot start at %s s and recur every %s s"
              .formatted(seizureSeconds, firstOnsetSecond, intervalSeconds));
    }
  }

  /**
   * Creates a scenario without a preictal drift. The parameters are the record's components.
   *
   * @throws InvalidInputException if a time is outside the limits given for its component
   */
  public Scenario(
      long seed, long seconds, long firstOnsetSecond, int seizureSeconds, long intervalSeconds) {
    this(seed, seconds, firstOnsetSecond, seizureSeconds, intervalSeconds, 0);
  }

  /**
   * Returns a scenario of the given length in seconds, without seizures.
   *
   * @throws InvalidInputException if the length is not from 1 to {@link #FOREVER}
   */
  public static Scenario background(long seed, long seconds) {
    return new Scenario(seed, seconds, 0, 0, FOREVER);
  }

  /**
   * Returns a scenario with the same seed and length, and a single seizure. It drops this
   * scenario's seizures and preictal drift.
   *
   * @param onsetSecond when the seizure starts, in seconds from the start of the recording
   * @param durationSeconds the length of the seizure, or 0 for none
   * @throws InvalidInputException if either value is negative, or the onset exceeds {@link
   *     #FOREVER}
   */
  public Scenario withSeizure(long onsetSecond, int durationSeconds) {
    return new Scenario(seed, seconds, onsetSecond, durationSeconds, FOREVER);
  }

  /**
   * Returns this scenario with a preictal drift before each seizure.
   *
   * @param driftSeconds how long before each onset the drift begins, or 0 for no drift
   * @throws InvalidInputException if that time is negative or longer than the interval between
   *     onsets
   */
  public Scenario withPreictalDrift(long driftSeconds) {
    return new Scenario(
        seed, seconds, firstOnsetSecond, seizureSeconds, intervalSeconds, driftSeconds);
  }

  /**
   * Returns the onsets that lie within the recording, in seconds from its start and in ascending
   * order. Empty if there are none.
   */
  public LongStream onsets() {
    return seizureSeconds == 0
        ? LongStream.empty()
        : LongStream.iterate(firstOnsetSecond, s -> s < seconds, s -> s + intervalSeconds);
  }

  /** The time since the latest onset; infinite before the first. */
  double sinceOnset(double time) {
    return seizureSeconds == 0 || time < firstOnsetSecond
        ? Double.POSITIVE_INFINITY
        : (time - firstOnsetSecond) % intervalSeconds;
  }

  /** The time until the next onset; infinite without seizures. */
  double untilOnset(double time) {
    if (seizureSeconds == 0) {
      return Double.POSITIVE_INFINITY;
    }
    return time < firstOnsetSecond ? firstOnsetSecond - time : intervalSeconds - sinceOnset(time);
  }
}
