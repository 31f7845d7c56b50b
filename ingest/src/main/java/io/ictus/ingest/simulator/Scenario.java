package io.ictus.ingest.simulator;

import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.signal.InvalidInputException;
import java.util.stream.LongStream;
import org.apiguardian.api.API;

/**
 * What happens to a simulated patient. Equal scenarios give equal samples.
 *
 * @param seconds how long the recording lasts
 * @param firstOnsetSecond when the first seizure starts
 * @param seizureSeconds how long each seizure lasts; 0 for none
 * @param intervalSeconds from one onset to the next
 * @param preictalSeconds how long before each seizure a planted drift begins; 0 for none
 */
@API(status = STABLE)
public record Scenario(
    long seed,
    long seconds,
    long firstOnsetSecond,
    int seizureSeconds,
    long intervalSeconds,
    long preictalSeconds) {
  /** A length that is never reached: over a century. */
  public static final long FOREVER = 1L << 32;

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

  /** With nothing to announce the seizures. */
  public Scenario(
      long seed, long seconds, long firstOnsetSecond, int seizureSeconds, long intervalSeconds) {
    this(seed, seconds, firstOnsetSecond, seizureSeconds, intervalSeconds, 0);
  }

  /** A patient without seizures. */
  public static Scenario background(long seed, long seconds) {
    return new Scenario(seed, seconds, 0, 0, FOREVER);
  }

  /** The same patient with one seizure. */
  public Scenario withSeizure(long onsetSecond, int durationSeconds) {
    return new Scenario(seed, seconds, onsetSecond, durationSeconds, FOREVER);
  }

  /** The same patient, with a drift that announces each seizure. */
  public Scenario withPreictalDrift(long driftSeconds) {
    return new Scenario(
        seed, seconds, firstOnsetSecond, seizureSeconds, intervalSeconds, driftSeconds);
  }

  /** When seizures start. */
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
