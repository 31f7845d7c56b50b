package io.ictus.simulation;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.SessionState;
import io.ictus.simulation.History.Delivery;
import io.ictus.simulation.History.Seen;
import io.ictus.simulation.History.Sent;
import io.ictus.simulation.History.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Answers what held at a moment of a history. It makes no judgement. */
final class Timeline {
  /** Samples that arrive later than their burst and this much are a backlog. */
  private static final long PROMPT_MILLIS = 1000;

  /** An alert as it was raised, and the time until it was cleared. */
  record Life(Alert alert, Span open) {}

  private final History history;
  private final Map<String, Life> lives = new LinkedHashMap<>();

  Timeline(History history) {
    this.history = history;
    for (Seen<Alert> seen : history.alerts) {
      Alert alert = seen.value();
      if (alert.getPhase() == AlertPhase.RAISED) {
        lives.putIfAbsent(alert.getId(), new Life(alert, new Span(seen.millis(), History.NEVER)));
      } else if (alert.getPhase() == AlertPhase.CLEARED) {
        lives.computeIfPresent(
            alert.getId(),
            (id, life) -> new Life(life.alert(), new Span(life.open().from(), seen.millis())));
      }
    }
  }

  Stream<Life> alertsOn(String bed) {
    return lives.values().stream().filter(life -> life.alert().getSession().getBed().equals(bed));
  }

  Stream<Life> alertsOf(Sent sent) {
    return lives.values().stream()
        .filter(life -> life.alert().getSession().getId().equals(sent.session.getId()));
  }

  /**
   * What the latest record on {@code eeg.sessions} said, unless there was none or it was deleted.
   */
  Optional<SessionState> state(Sent sent, long millis) {
    return history.sessions.stream()
        .filter(seen -> seen.millis() <= millis)
        .filter(seen -> seen.value().getRef().getId().equals(sent.session.getId()))
        .reduce((earlier, later) -> later)
        .filter(latest -> !wasDeleted(sent, new Span(latest.millis(), millis + 1)))
        .map(seen -> seen.value().getState());
  }

  private boolean wasDeleted(Sent sent, Span span) {
    return history.deletions.stream()
        .anyMatch(seen -> span.holds(seen.millis()) && seen.value().equals(sent.session.getId()));
  }

  boolean wasAlertingUp(Span span) {
    return history.alertingDown.stream().noneMatch(span::overlaps);
  }

  boolean wasFreeOfFaults(String bed, Span span) {
    return history.faults.stream()
        .filter(fault -> fault.bed().equals(bed) || fault.bed().equals(History.WARD))
        .noneMatch(fault -> fault.span().overlaps(span));
  }

  /** The stretches of the patient's time that the source delivered promptly and without a gap. */
  static List<Span> sending(Sent sent) {
    List<Span> stretches = new ArrayList<>();
    for (Delivery delivery : sent.deliveries) {
      Span recorded = delivery.recorded();
      if (delivery.millis() - recorded.from() <= burstMillis(sent) + PROMPT_MILLIS) {
        int last = stretches.size() - 1;
        if (last >= 0 && stretches.get(last).to() == recorded.from()) {
          stretches.set(last, new Span(stretches.get(last).from(), recorded.to()));
        } else {
          stretches.add(recorded);
        }
      }
    }
    return stretches;
  }

  static long burstMillis(Sent sent) {
    return Math.round(1000 * sent.session.getBurstSeconds());
  }
}
