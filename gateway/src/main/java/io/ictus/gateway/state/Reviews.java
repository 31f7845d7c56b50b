package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.event.Review;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * The acknowledgements, verdicts and missed seizures that reviewers have recorded. An alert's first
 * acknowledgement and its last verdict are the ones that count.
 */
@API(status = INTERNAL)
public final class Reviews {
  /** An alert's priority rises at most twice, so few of its acknowledgements can ever count. */
  private static final int MAX_ACKNOWLEDGEMENTS = 16;

  private static final Comparator<Review> BY_END =
      Comparator.comparingDouble(Reviews::endSeconds).thenComparing(Review::getSubject);

  private final Map<String, List<Review>> acknowledgements = new HashMap<>();
  private final Map<String, Review> verdicts = new HashMap<>();
  private final Map<String, Map<String, Review>> missedBySession = new HashMap<>();
  private final SortedGroups<Review> missedByEnd = new SortedGroups<>(BY_END);
  private final SortedGroups<Review> correctionsByEnd = new SortedGroups<>(BY_END);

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
    RecordChecks.check(review);
    switch (review.getKind()) {
      case ACKNOWLEDGED -> acknowledge(review);
      case TRUE_ALERT, FALSE_ALERT -> judge(review);
      case MISSED_SEIZURE -> addMissed(review);
      case WITHDRAWN -> withdraw(review);
    }
  }

  /** The seizures that reviewers have added to a session. */
  public synchronized List<Review> missed(String session) {
    return List.copyOf(missedBySession.getOrDefault(session, Map.of()).values());
  }

  /** Returns the added seizure that a review is about, if there is one. */
  synchronized Optional<Review> missedSeizure(Review review) {
    return Optional.ofNullable(missedBySession.get(review.getSession()))
        .map(missed -> missed.get(review.getSubject()));
  }

  /** Returns the seizures added to a session that reach a second. */
  synchronized List<Review> missed(String session, double fromSeconds) {
    return reaching(missedByEnd, session, fromSeconds);
  }

  /** Returns the ids of a session's alerts that reach a second by a reviewer's times. */
  synchronized List<String> corrected(String session, double fromSeconds) {
    return reaching(correctionsByEnd, session, fromSeconds).stream()
        .map(Review::getSubject)
        .toList();
  }

  /**
   * Joins an alert to its reviews. An acknowledgement from before the alert's priority last rose is
   * ignored.
   */
  synchronized Incident incidentOf(Lifecycle lifecycle) {
    return new Incident(
        lifecycle.alert(),
        lifecycle.raisedMillis(),
        lifecycle.latest().millis(),
        acknowledgements.getOrDefault(lifecycle.id(), List.of()).stream()
            .filter(review -> review.getAtMillis() >= lifecycle.escalatedMillis())
            .findFirst()
            .orElse(null),
        verdicts.get(lifecycle.id()));
  }

  synchronized void forgetAlert(String id) {
    acknowledgements.remove(id);
    forgetVerdict(id);
  }

  synchronized void forgetMissed(String session) {
    missed(session).forEach(this::withdraw);
  }

  private void acknowledge(Review review) {
    List<Review> all =
        new ArrayList<>(acknowledgements.getOrDefault(review.getSubject(), List.of()));
    if (all.size() == MAX_ACKNOWLEDGEMENTS) {
      all.remove(MAX_ACKNOWLEDGEMENTS - 1);
    }
    all.add(review);
    acknowledgements.put(review.getSubject(), List.copyOf(all));
  }

  private void judge(Review review) {
    forgetVerdict(review.getSubject());
    verdicts.put(review.getSubject(), review);
    if (review.getEndSeconds().isPresent()) {
      correctionsByEnd.add(review.getSession(), review);
    }
  }

  private void forgetVerdict(String id) {
    Review verdict = verdicts.remove(id);
    if (verdict != null) {
      correctionsByEnd.remove(verdict.getSession(), verdict);
    }
  }

  private void addMissed(Review review) {
    withdraw(review);
    missedBySession
        .computeIfAbsent(review.getSession(), unused -> new LinkedHashMap<>())
        .put(review.getSubject(), review);
    missedByEnd.add(review.getSession(), review);
  }

  private void withdraw(Review review) {
    Map<String, Review> missed = missedBySession.get(review.getSession());
    if (missed != null) {
      Review before = missed.remove(review.getSubject());
      if (before != null) {
        missedByEnd.remove(review.getSession(), before);
      }
      if (missed.isEmpty()) {
        missedBySession.remove(review.getSession());
      }
    }
  }

  private static List<Review> reaching(
      SortedGroups<Review> byEnd, String session, double fromSeconds) {
    return byEnd.get(session).descendingSet().stream()
        .takeWhile(review -> endSeconds(review) >= fromSeconds)
        .toList();
  }

  private static double endSeconds(Review review) {
    return review.getEndSeconds().orElse(0.0);
  }
}
