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
 * Raises and clears POOR_SIGNAL. The alert names a channel after 5 s of being flat or railed, or 10
 * s of being noisy, and until the channel has been good for 10 s. The alert is UPDATED when the set
 * of named channels changes.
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
        score.getLast() ? Map.of() : updateLevels(state, quality.getFaults(), before);
    if (named.equals(before)) {
      return Optional.empty();
    }
    if (named.isEmpty()) {
      state.setPoorSignal(null);
      long end = state.getSecond() - (score.getLast() ? 0 : NAMED_AT);
      return open.map(
          alert -> AlertRecords.clear(alert, state.getSecond(), end, AlertRecords.reason(score)));
    }
    // A fault that changed its kind has lasted less long than its last kind implies.
    long lasted = Math.min(state.getSecond(), NAMED_AT / weight(named.values().iterator().next()));
    long onset =
        open.map(alert -> (long) alert.getOnsetSeconds()).orElse(state.getSecond() - lasted);
    // With half of the channels gone, a seizure could well go unseen.
    Priority priority = 2 * named.size() >= quality.getChannels() ? Priority.MEDIUM : Priority.LOW;
    state.setPoorSignal(
        AlertRecords.raise(state, AlertKind.POOR_SIGNAL, priority, onset)
            .setPhase(open.isPresent() ? AlertPhase.UPDATED : AlertPhase.RAISED)
            .setChannels(List.copyOf(named.keySet()))
            .setFaults(named)
            .build());
    return state.getPoorSignal();
  }

  /**
   * Updates each channel's fault level for one second, and returns the channels that the alert
   * should now name. The level rises while a channel is faulty and falls while it is good.
   */
  private static Map<String, String> updateLevels(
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

  /**
   * How much a second of this fault raises the level. Noise counts less, because chewing and
   * seizures themselves cause it briefly.
   */
  private static int weight(String fault) {
    return fault.equals(NOISY) ? 1 : 2;
  }
}
