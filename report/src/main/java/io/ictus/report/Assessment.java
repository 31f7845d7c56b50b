package io.ictus.report;

import io.ictus.schemas.event.AlertKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What follows from the findings: the seizures that stand, their burden, and the usable time.
 *
 * @param seizures in order of onset, without those marked false. Their numbers count from 1.
 * @param ictal the period's time in seizure, in which overlapping seizures count once
 */
record Assessment(
    Findings findings,
    List<Seizure> seizures,
    List<Seizure> rejected,
    List<Span> ictal,
    SignalQuality quality) {

  static final int HOUR = 3600;

  /** The ACNS (2021) defines status epilepticus by either of these two lengths. */
  static final int STATUS_CONTINUOUS_SECONDS = 600;

  static final int STATUS_HOURLY_SECONDS = HOUR / 5;

  /** As for the alert, a seizure on both sides of so short a restart continues through it. */
  private static final int RESTART_SECONDS = 120;

  static Assessment of(Findings findings) {
    Map<Boolean, List<Seizure>> byRejection =
        Seizure.allOf(findings).stream().collect(Collectors.partitioningBy(Seizure::isRejected));
    List<Seizure> standing = byRejection.getOrDefault(false, List.of());
    return new Assessment(
        findings,
        standing,
        byRejection.getOrDefault(true, List.of()),
        Span.union(standing.stream().map(Seizure::reported)),
        SignalQuality.of(findings));
  }

  /**
   * Returns the time that had usable signal or a seizure. Other time is not known to be free of
   * one.
   */
  List<Span> assessed() {
    return Span.union(Stream.concat(quality.usable().stream(), ictal.stream()));
  }

  Optional<Seizure> longest() {
    return seizures.stream().max(Comparator.comparingDouble(seizure -> seizure.span().seconds()));
  }

  /** Returns the 60 minutes with the most time in seizure. One such hour starts with a seizure. */
  Optional<Span> worstHour() {
    Span worst = null;
    double most = 0;
    for (int i = 0; i < ictal.size(); i++) {
      Span hour = new Span(ictal.get(i).from(), ictal.get(i).from() + HOUR);
      double seconds = 0;
      for (int j = i; j < ictal.size() && ictal.get(j).from() < hour.to(); j++) {
        seconds += hour.within(ictal.get(j)).seconds();
      }
      if (seconds > most) {
        worst = hour;
        most = seconds;
      }
    }
    return Optional.ofNullable(worst);
  }

  /** Returns the first ten minutes or more of seizure without a pause, which may span sessions. */
  Optional<Span> continuousStatus() {
    return Span.union(Stream.concat(seizures.stream().map(Seizure::span), restarts().stream()))
        .stream()
        .filter(span -> span.seconds() >= STATUS_CONTINUOUS_SECONDS)
        .findFirst();
  }

  /** Returns the short pauses between a seizure whose end was not seen and the next one. */
  private List<Span> restarts() {
    List<Span> pauses = new ArrayList<>();
    for (int i = 0; i + 1 < seizures.size(); i++) {
      Span pause = new Span(seizures.get(i).span().to(), seizures.get(i + 1).span().from());
      if (seizures.get(i).isUnfinished() && pause.seconds() <= RESTART_SECONDS) {
        pauses.add(pause);
      }
    }
    return pauses;
  }

  Optional<Span> hourlyStatus() {
    return worstHour().filter(hour -> hour.coveredBy(ictal) >= STATUS_HOURLY_SECONDS);
  }

  boolean meetsStatusCriteria() {
    return continuousStatus().isPresent() || hourlyStatus().isPresent();
  }

  /** Returns the times of the alerts of a kind that meet the period, in order. */
  List<Span> alerts(AlertKind kind) {
    return findings.parts().stream()
        .flatMap(
            part -> part.latest(kind).map(part::spanOf).filter(span -> findings.covers(part, span)))
        .sorted(Comparator.comparingDouble(Span::from))
        .toList();
  }

  /** Returns the period cut at each full hour of the clock. */
  List<Span> hours() {
    List<Span> hours = new ArrayList<>();
    Span period = findings.period();
    double from = period.from();
    for (double tick : findings.axis().ticks(period, HOUR)) {
      hours.add(new Span(from, tick));
      from = tick;
    }
    hours.add(new Span(from, period.to()));
    return hours.stream().filter(hour -> hour.seconds() > 0).toList();
  }
}
