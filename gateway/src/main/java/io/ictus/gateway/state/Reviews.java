package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.event.Review;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * The acknowledgements, verdicts and missed seizures that reviewers have recorded. An alert's first
 * acknowledgement and its last verdict are the ones that count.
 */
@API(status = INTERNAL)
public final class Reviews {
  private final Map<String, List<Review>> acknowledgements = new HashMap<>();
  private final Map<String, Review> verdicts = new HashMap<>();
  private final Map<String, Map<String, Review>> missedBySession = new HashMap<>();

  public static ObjectNode toJson(Review review) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("by", review.getBy())
            .put("at", Instant.ofEpochMilli(review.getAtMillis()).toString())
            .put("note", review.getNote());
    review.getOnsetSeconds().ifPresent(seconds -> json.put("onsetSeconds", seconds));
    review.getEndSeconds().ifPresent(seconds -> json.put("endSeconds", seconds));
    return json;
  }

  public synchronized void add(Review review) {
    switch (review.getKind()) {
      case ACKNOWLEDGED ->
          acknowledgements
              .computeIfAbsent(review.getSubject(), unused -> new ArrayList<>())
              .add(review);
      case TRUE_ALERT, FALSE_ALERT -> verdicts.put(review.getSubject(), review);
      case MISSED_SEIZURE -> missedIn(review.getSession()).put(review.getSubject(), review);
      case WITHDRAWN -> missedIn(review.getSession()).remove(review.getSubject());
    }
  }

  /**
   * Joins an alert to its reviews. An acknowledgement from before the alert's priority last rose is
   * ignored.
   */
  synchronized Incident incidentOf(AlertRecord first, AlertRecord latest, long escalatedMillis) {
    String id = latest.alert().getId();
    return new Incident(
        latest.alert(),
        first.millis(),
        latest.millis(),
        acknowledgements.getOrDefault(id, List.of()).stream()
            .filter(review -> review.getAtMillis() >= escalatedMillis)
            .findFirst()
            .orElse(null),
        verdicts.get(id));
  }

  /** The seizures that reviewers have added to a session. */
  public synchronized List<Review> missed(String session) {
    return List.copyOf(missedBySession.getOrDefault(session, Map.of()).values());
  }

  private Map<String, Review> missedIn(String session) {
    return missedBySession.computeIfAbsent(session, unused -> new LinkedHashMap<>());
  }
}
