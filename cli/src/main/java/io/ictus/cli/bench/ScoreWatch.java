package io.ictus.cli.bench;

import io.ictus.schemas.event.Score;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Records when the score of each scheduled window first arrives. It is thread-safe. */
final class ScoreWatch {
  private final Schedule schedule;
  private final Latencies latencies;
  private final List<BitSet> seen;
  private long count;

  ScoreWatch(Schedule schedule) {
    this.schedule = schedule;
    latencies = new Latencies(schedule);
    seen = Stream.generate(BitSet::new).limit(schedule.beds()).toList();
  }

  synchronized void accept(Score score, long nowNanos) {
    OptionalInt bed = Schedule.index(score.getSession().getBed());
    int second = (int) score.getEndSecond();
    if (bed.isPresent() && !score.getLast() && !seen.get(bed.getAsInt()).get(second)) {
      seen.get(bed.getAsInt()).set(second);
      count++;
      latencies.arrived(bed.getAsInt(), second, nowNanos);
    }
  }

  /** How many windows, those of the warm-up included, have no score yet. */
  synchronized long missing() {
    return (long) schedule.beds() * schedule.lastSecond() - count;
  }

  Latencies latencies() {
    return latencies;
  }
}
