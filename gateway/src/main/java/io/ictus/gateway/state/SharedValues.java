package io.ictus.gateway.state;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.SessionRef;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Copies records so that they share their texts and session. A decoded record has its own instance
 * of each, and collections with room to grow, which together are most of its size.
 */
final class SharedValues {
  private static final int MAX_TEXTS = 10_000;

  private final Map<String, String> texts = new LinkedHashMap<>(16, 0.75f, true);

  /** Returns an equal alert, except that a confidence which is not a number becomes 0. */
  synchronized Alert copy(Alert alert, SessionRef known) {
    return new Alert(
        shared(alert.getId()),
        isSame(known, alert.getSession()) ? known : alert.getSession(),
        alert.getKind(),
        alert.getPhase(),
        alert.getPriority(),
        alert.getOnsetSeconds(),
        alert.getAtSeconds(),
        Double.isFinite(alert.getConfidence()) ? alert.getConfidence() : 0,
        List.copyOf(alert.getChannels().stream().map(this::shared).toList()),
        shared(alert.getModel()),
        alert.getEndSeconds().orElse(null),
        alert.getReason().orElse(null),
        alert.getForecast().orElse(null),
        shared(alert.getFaults()));
  }

  /** Returns an equal review, which uses the given instances of its subject and session. */
  synchronized Review copy(Review review, String subject, String session) {
    return new Review(
        subject,
        session.equals(review.getSession()) ? session : review.getSession(),
        review.getKind(),
        shared(review.getBy()),
        review.getAtMillis(),
        shared(review.getNote()),
        review.getOnsetSeconds().orElse(null),
        review.getEndSeconds().orElse(null));
  }

  /** Avro's own comparison goes through the schema, which would slow every start. */
  private static boolean isSame(SessionRef one, SessionRef other) {
    return one.getId().equals(other.getId())
        && one.getBed().equals(other.getBed())
        && one.getOrigin() == other.getOrigin()
        && one.getOpenedAtMillis() == other.getOpenedAtMillis()
        && one.getRecording().equals(other.getRecording())
        && one.getRealTime() == other.getRealTime()
        && Double.compare(one.getBurstSeconds(), other.getBurstSeconds()) == 0;
  }

  private Map<String, String> shared(Map<String, String> map) {
    Map<String, String> copy = new LinkedHashMap<>();
    map.forEach((key, value) -> copy.put(shared(key), shared(value)));
    return Map.copyOf(copy);
  }

  private String shared(String text) {
    String known = texts.computeIfAbsent(text, unused -> text);
    if (texts.size() > MAX_TEXTS) {
      texts.remove(texts.keySet().iterator().next());
    }
    return known;
  }
}
