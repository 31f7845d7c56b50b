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
 * A seizure as the detector and the reviewers together have it.
 *
 * @param reviewed false if it is model-labelled: an alert on which no one has given a verdict
 */
@API(status = INTERNAL)
public record Seizure(SzcoreEvents.Event event, boolean reviewed) {
  /** Empty for a false alert. One that is still open runs to the session's latest second. */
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

  /** The part between two times, timed from the first of them. */
  public Optional<Seizure> within(double from, double to) {
    double onset = Math.max(event.onsetSeconds(), from) - from;
    double end = Math.min(event.endSeconds(), to) - from;
    return onset < end
        ? Optional.of(
            new Seizure(
                new SzcoreEvents.Event(onset, end, event.confidence(), event.channels()), reviewed))
        : Optional.empty();
  }
}
