package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.SzcoreEvents;
import java.util.Comparator;
import java.util.List;
import org.apiguardian.api.API;

/** Seizures in the last hour. Time that two of them share counts once. */
@API(status = INTERNAL)
public record Burden(int seizures, double seconds) {
  static final int HOUR_SECONDS = 3600;

  /** Takes the seizures' parts within the hour, in any order. */
  static Burden of(List<Seizure> parts) {
    int count = 0;
    double seconds = 0;
    double covered = -1;
    for (SzcoreEvents.Event event :
        parts.stream()
            .map(Seizure::event)
            .sorted(Comparator.comparingDouble(SzcoreEvents.Event::onsetSeconds))
            .toList()) {
      count += event.onsetSeconds() > covered ? 1 : 0;
      seconds += Math.max(0, event.endSeconds() - Math.max(covered, event.onsetSeconds()));
      covered = Math.max(covered, event.endSeconds());
    }
    return new Burden(count, seconds);
  }

  /** The ACNS's seizure burden: the share of an hour. */
  public double share() {
    return seconds / HOUR_SECONDS;
  }
}
