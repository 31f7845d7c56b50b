package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.SzcoreEvents;
import java.util.Comparator;
import java.util.List;
import org.apiguardian.api.API;

/** The number and total length of the last hour's seizures. Overlapping seizures count as one. */
@API(status = INTERNAL)
public record Burden(int seizures, double seconds) {
  static final int HOUR_SECONDS = 3600;

  /** Sums seizures that are already clipped to the hour. They may be in any order. */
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

  /** Returns the share of the hour spent in seizure, which is the ACNS's seizure burden. */
  public double share() {
    return seconds / HOUR_SECONDS;
  }
}
