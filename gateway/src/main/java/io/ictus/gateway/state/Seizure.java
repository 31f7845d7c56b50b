package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.SzcoreEvents;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apiguardian.api.API;

/**
 * A seizure that the detector found or a reviewer added, with any corrections to its times.
 *
 * @param reviewed false if it is model-labelled: an alert on which no one has given a verdict
 */
@API(status = INTERNAL)
public record Seizure(SzcoreEvents.Event event, boolean reviewed) {
  /**
   * Returns an alert's seizure, or empty if the alert was marked false. The seizure of an open
   * alert runs to the session's latest second.
   */
  static Optional<Seizure> of(Incident incident, long latestSecond) {
    Alert alert = incident.alert();
    Optional<Review> verdict = Optional.ofNullable(incident.verdict());
    if (verdict.filter(review -> review.getKind() == ReviewKind.FALSE_ALERT).isPresent()) {
      return Optional.empty();
    }
    return Optional.of(
        new Seizure(
            new SzcoreEvents.Event(
                verdict.flatMap(Review::getOnsetSeconds).orElse(alert.getOnsetSeconds()),
                verdict
                    .flatMap(Review::getEndSeconds)
                    .or(alert::getEndSeconds)
                    .orElse(Math.max((double) latestSecond, alert.getAtSeconds())),
                verdict.isPresent()
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(alert.getConfidence()),
                alert.getChannels()),
            verdict.isPresent()));
  }

  static Seizure of(Review missed) {
    return new Seizure(
        new SzcoreEvents.Event(
            missed.getOnsetSeconds().orElse(0.0), missed.getEndSeconds().orElse(0.0)),
        true);
  }

  /** Returns the part between two times, if any, with its times counted from {@code from}. */
  public Optional<Seizure> within(double from, double to) {
    double onset = Math.max(event.onsetSeconds(), from) - from;
    double end = Math.min(event.endSeconds(), to) - from;
    return onset < end
        ? Optional.of(
            new Seizure(
                new SzcoreEvents.Event(onset, end, event.confidence(), event.channels()), reviewed))
        : Optional.empty();
  }

  /** Returns what lies in a stretch of its session. Only a change of occupant cuts it short. */
  Optional<Seizure> clippedTo(Timeline.Part part) {
    double onset = Math.max(event.onsetSeconds(), (double) part.fromSecond());
    double end =
        part.toSecond() < part.session().seconds()
            ? Math.min(event.endSeconds(), (double) part.toSecond())
            : event.endSeconds();
    return part.fromSecond() < part.toSecond() && onset < end
        ? Optional.of(
            new Seizure(
                new SzcoreEvents.Event(onset, end, event.confidence(), event.channels()), reviewed))
        : Optional.empty();
  }
}
