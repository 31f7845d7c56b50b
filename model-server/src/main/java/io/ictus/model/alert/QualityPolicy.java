package io.ictus.model.alert;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.state.AlertingState;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * POOR_SIGNAL. A channel is named after 5 s of being flat or railed, or 10 s of being noisy, and
 * stays named until it has been good for 10 s. The alert is UPDATED when the names change.
 */
final class QualityPolicy {
  private static final int NAMED_AT = 10;
  private static final String NOISY = "NOISY";

  private QualityPolicy() {}

  static Optional<Alert> apply(AlertingState state, Score score) {
    Optional<Alert> open = state.getPoorSignal();
    Quality quality = score.getQuality().orElseGet(() -> new Quality(0, Map.of()));
    Map<String, String> before = open.map(Alert::getFaults).orElse(Map.of());
    Map<String, String> named =
        score.getLast() ? Map.of() : weigh(state, quality.getFaults(), before);
    if (named.equals(before)) {
      return Optional.empty();
    }
    if (named.isEmpty()) {
      state.setPoorSignal(null);
      long end = state.getSecond() - (score.getLast() ? 0 : NAMED_AT);
      return open.map(alert -> Steps.clear(alert, state.getSecond(), end, Steps.reason(score)));
    }
    long onset =
        open.map(alert -> (long) alert.getOnsetSeconds())
            .orElse(state.getSecond() - NAMED_AT / weight(named.values().iterator().next()));
    // With half of the channels gone, a seizure could well go unseen.
    Priority priority = 2 * named.size() >= quality.getChannels() ? Priority.MEDIUM : Priority.LOW;
    state.setPoorSignal(
        Steps.raise(state, AlertKind.POOR_SIGNAL, priority, onset)
            .setPhase(open.isPresent() ? AlertPhase.UPDATED : AlertPhase.RAISED)
            .setChannels(List.copyOf(named.keySet()))
            .setFaults(named)
            .build());
    return state.getPoorSignal();
  }

  /** Moves each channel's level by one second, and returns the channels to name now. */
  private static Map<String, String> weigh(
      AlertingState state, Map<String, String> faults, Map<String, String> before) {
    Map<String, Integer> levels = new TreeMap<>();
    Map<String, String> named = new TreeMap<>(before);
    state
        .getFaultLevels()
        .forEach(
            (channel, level) -> {
              if (level > 1) {
                levels.put(channel, level - 1);
              }
            });
    faults.forEach(
        (channel, fault) -> {
          int level =
              Math.min(NAMED_AT, state.getFaultLevels().getOrDefault(channel, 0) + weight(fault));
          levels.put(channel, level);
          if (level == NAMED_AT) {
            named.putIfAbsent(channel, fault);
          }
        });
    named.keySet().retainAll(levels.keySet());
    state.setFaultLevels(levels);
    return named;
  }

  /** Noise comes and goes with chewing and with seizures themselves, so it must last longer. */
  private static int weight(String fault) {
    return fault.equals(NOISY) ? 1 : 2;
  }
}
