package io.ictus.ingest.lsl;

import io.ictus.ingest.read.StampedRate;
import io.ictus.ingest.read.Stamps;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The rate of an XDF stream: the user's, or else the header's unless the time stamps contradict it.
 *
 * @param stampedHz how many samples there are to a second of the stamps
 */
record XdfRate(double hz, double stampedHz) {
  /** Fewer steps between stamps than this may all be pauses. */
  private static final int LEAST_STEPS = 3;

  static XdfRate of(
      XdfSamples samples, double statedHz, @Nullable Double givenHz, Warnings warnings)
      throws IOException {
    Stamps stamps = new Stamps();
    while (!stamps.isFull() && samples.advance()) {
      stamps.add(samples.stamp);
    }
    double knownHz = givenHz == null ? statedHz : givenHz;
    Optional<StampedRate> found = stamps.rate(1).filter(rate -> rate.steps() >= LEAST_STEPS);
    if (found.isEmpty()) {
      if (knownHz == 0) {
        throw new InvalidInputException(
            "the stream states no rate, and its time stamps give none; give --rate");
      }
      return new XdfRate(knownHz, statedHz > 0 ? statedHz : knownHz);
    }
    StampedRate stamped =
        givenHz == null ? found.get().sentAt(statedHz) : found.get().given(givenHz);
    stamped.warnOfFlaws(warnings);
    if (knownHz == 0) {
      double hz = stamped.adopt(warnings);
      warnings.add(
          "the stream states no rate; its time stamps give " + StampedRate.text(hz) + " Hz");
      return new XdfRate(hz, hz);
    }
    if (!stamped.contradicts(knownHz)) {
      if (statedHz > 0 && stamped.contradicts(statedHz)) {
        stamped.warnAgainst(statedHz, false, knownHz, warnings);
      }
      return new XdfRate(knownHz, knownHz);
    }
    boolean stampsWin =
        givenHz == null
            && stamped.isPossible()
            && (stamped.isFarFrom(statedHz) || isRound(stamped.hz()));
    double hz = stampsWin ? stamped.adopt(warnings) : knownHz;
    stamped.warnAgainst(knownHz, givenHz != null, hz, warnings);
    return new XdfRate(hz, stamped.measuredHz());
  }

  /** Whether an amplifier might be set to this rate. */
  private static boolean isRound(double hz) {
    return hz % 5 == 0 || hz % 8 == 0;
  }
}
