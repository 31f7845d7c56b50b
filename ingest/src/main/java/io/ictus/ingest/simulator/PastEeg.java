package io.ictus.ingest.simulator;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * The simulated EEG of the hours before a {@link Simulator} starts. Any stretch of it can be made
 * without the rest, on any thread.
 *
 * @param seed that of the patient's {@link Scenario}, whose rhythms and seizure focus it shares
 * @param seconds its length
 */
@API(status = INTERNAL)
public record PastEeg(long seed, Course course, long seconds) {
  public static final int SEIZURE_SECONDS = 50;

  /** A seizure is left out if less than this comes before it. */
  private static final int LEAD_SECONDS = 60;

  /** The signal is made on a clock that ends here, so a longer past only adds to its start. */
  private static final long END_SECOND = 1 << 20;

  public SignalFormat format() {
    return Simulator.FORMAT;
  }

  /** Returns the seconds at which seizures start, in order. */
  public List<Long> onsets() {
    return course.onsets().stream()
        .map(minutes -> seconds - 60L * minutes)
        .filter(onset -> onset >= LEAD_SECONDS)
        .toList();
  }

  /** Passes on each second from {@code from} up to {@code to}, as a block of its own. */
  public void read(long from, long to, Consumer<Samples> blocks) {
    long shift = END_SECOND - seconds;
    SplittableRandom seeds = new SplittableRandom(seed);
    List<Activity> activities = new ArrayList<>();
    activities.add(new ChangingBackground(seeds.nextLong(), course, END_SECOND));
    long focus = seeds.nextLong();
    long begin = from;
    for (long onset : onsets()) {
      Scenario one =
          Scenario.background(seed, END_SECOND).withSeizure(shift + onset, SEIZURE_SECONDS);
      activities.add(new Seizures(new Random(focus), one));
      // A seizure's phase depends on all of it so far.
      begin = onset < from && from < onset + SEIZURE_SECONDS ? onset : begin;
    }
    // The rhythms settle during one slot.
    long slot = (shift + begin) / ChangingBackground.SLOT_SECONDS - 1;
    for (long second = slot * ChangingBackground.SLOT_SECONDS - shift; second < to; second++) {
      float[][] microvolts = Simulator.second(activities, shift + second);
      if (second >= from) {
        blocks.accept(new Samples(second * Simulator.RATE_HZ, microvolts));
      }
    }
  }
}
