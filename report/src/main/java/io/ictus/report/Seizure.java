package io.ictus.report;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A seizure that the detector found or a reviewer added.
 *
 * @param whole its time, with a reviewer's corrections
 * @param alert the last record of its alert; null if a reviewer added it
 * @param review the verdict, or the entry that added it; null if there is none
 */
record Seizure(
    Findings.Part part, Span period, Span whole, @Nullable Alert alert, @Nullable Review review) {

  /** Returns the seizures that meet the period in order of onset, with those marked false. */
  static List<Seizure> allOf(Findings findings) {
    List<Seizure> all = new ArrayList<>();
    for (Findings.Part part : findings.parts()) {
      Map<String, Review> verdicts = new HashMap<>();
      for (Review review : part.reviews()) {
        if (review.getKind() == ReviewKind.MISSED_SEIZURE) {
          all.add(
              new Seizure(
                  part,
                  findings.period(),
                  corrected(part, part.onAxis(0, 0), review),
                  null,
                  review));
        } else if (review.getKind() != ReviewKind.ACKNOWLEDGED) {
          verdicts.put(review.getSubject(), review);
        }
      }
      part.latest(AlertKind.ICTAL)
          .forEach(
              alert -> {
                Review verdict = verdicts.get(alert.getId());
                Span span = part.spanOf(alert);
                all.add(
                    new Seizure(
                        part,
                        findings.period(),
                        verdict == null ? span : corrected(part, span, verdict),
                        alert,
                        verdict));
              });
    }
    return all.stream()
        .filter(seizure -> findings.covers(seizure.part, seizure.whole))
        .sorted(Comparator.comparingDouble(seizure -> seizure.span().from()))
        .toList();
  }

  boolean isRejected() {
    return review != null && review.getKind() == ReviewKind.FALSE_ALERT;
  }

  /** Whether its end was not seen, so that its length is a lower bound. */
  boolean isUnfinished() {
    return whole.to() > span().to()
        || (alert != null
            && (review == null || review.getEndSeconds().isEmpty())
            && !alert.getReason().equals(Optional.of(ClearReason.RESOLVED)));
  }

  /** Returns its time within its part, outside which the bed may have held another patient. */
  Span span() {
    return whole.within(part.span());
  }

  /** Returns its time within the period. */
  Span reported() {
    return span().within(period);
  }

  List<String> derivations() {
    return alert == null ? List.of() : alert.getChannels();
  }

  String length() {
    return (isUnfinished() ? "at least " : "") + Words.duration(span().seconds());
  }

  /** Says on whose authority it is listed. */
  String standing() {
    if (review == null) {
      return "Machine finding, not reviewed";
    }
    return alert == null
        ? "Added by a reviewer"
        : isRejected() ? "Marked false by a reviewer" : "Confirmed by a reviewer";
  }

  private static Span corrected(Findings.Part part, Span span, Review review) {
    return new Span(
        review.getOnsetSeconds().map(onset -> onset + part.offsetSeconds()).orElse(span.from()),
        review.getEndSeconds().map(end -> end + part.offsetSeconds()).orElse(span.to()));
  }
}
