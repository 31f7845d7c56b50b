package io.ictus.report;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.Note;
import io.ictus.signal.display.DisplayFilters;
import io.ictus.signal.display.Traces;
import io.ictus.signal.trend.TrendGrid;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * All that a report says of one recording, stay or shift.
 *
 * @param subject what it is about, such as a file's name or a patient's code
 * @param fromSecond where the period starts on the axis
 * @param toSecond where it ends. Time that no part covers counts as time without signal.
 * @param trends pooled over the same period; null if there are none
 * @param models the bundles that are known, by their names
 */
@API(status = INTERNAL)
public record Findings(
    String subject,
    TimeAxis axis,
    long fromSecond,
    long toSecond,
    List<Part> parts,
    @Nullable TrendGrid trends,
    Map<String, ModelCard> models) {

  /** A time beyond this is damage, and no clock could show it. */
  private static final double MAX_NOTE_SECONDS = 1e10;

  /**
   * The scored stretch of one session that belongs to the subject. It may reach beyond the period.
   * All but {@code offsetSeconds} is in the session's own time.
   *
   * @param offsetSeconds where the session's start lies on the axis
   * @param scores any of the stretch's scores, which show the models and derivations in use
   * @param alerts the records of its alerts, each alert's in order. They may reach beyond the
   *     stretch.
   * @param allAlerts false if some of those records are no longer kept
   * @param reviews the verdicts and missed seizures that count
   */
  public record Part(
      SessionRef session,
      long offsetSeconds,
      long fromSecond,
      long toSecond,
      List<Score> scores,
      List<Alert> alerts,
      boolean allAlerts,
      List<Review> reviews,
      List<Note> annotations,
      List<String> warnings,
      Eeg eeg) {

    Span span() {
      return onAxis((double) fromSecond, (double) toSecond);
    }

    Span onAxis(double from, double to) {
      return new Span(offsetSeconds + from, offsetSeconds + to);
    }

    /** Returns the time of an alert. One that is still open runs to the end of the stretch. */
    Span spanOf(Alert alert) {
      return onAxis(alert.getOnsetSeconds(), alert.getEndSeconds().orElse((double) toSecond));
    }

    /** Returns the records of each alert of a kind. */
    Collection<List<Alert>> lives(AlertKind kind) {
      return alerts.stream()
          .filter(alert -> alert.getKind() == kind)
          .collect(Collectors.groupingBy(Alert::getId, LinkedHashMap::new, Collectors.toList()))
          .values();
    }

    /** Returns the last record of each alert of a kind. */
    Stream<Alert> latest(AlertKind kind) {
      return lives(kind).stream().map(life -> life.get(life.size() - 1));
    }
  }

  /** Gives a session's EEG for the strips. A report asks for them in order of time. */
  public interface Eeg {
    /** Returns the traces in the usual montage, or none if that EEG is not kept. */
    Traces between(long fromSecond, long toSecond, DisplayFilters filters)
        throws IOException, InterruptedException;
  }

  Span period() {
    return new Span((double) fromSecond, (double) toSecond);
  }

  /** Whether some time of a part lies in the report. */
  boolean covers(Part part, Span span) {
    return span.meets(part.span().within(period()));
  }

  boolean hasAllAlerts() {
    return parts.stream().allMatch(Part::allAlerts);
  }

  boolean has(Origin origin) {
    return parts.stream().anyMatch(part -> part.session().getOrigin() == origin);
  }

  /** Returns the annotations that meet the period, in order. */
  List<Map.Entry<Span, String>> annotations() {
    List<Map.Entry<Span, String>> all = new ArrayList<>();
    for (Part part : parts) {
      // A note just before a recording, or at its very end, still belongs to its report.
      Span covered = part.span().within(period());
      boolean fromStart = covered.from() == (double) part.offsetSeconds();
      Span wanted = new Span(fromStart ? -Double.MAX_VALUE : covered.from(), covered.to() + 2);
      for (Note note : part.annotations()) {
        Span span =
            part.onAxis(note.getOnsetSeconds(), note.getOnsetSeconds() + note.getDurationSeconds());
        if (Math.abs(note.getOnsetSeconds()) + note.getDurationSeconds() < MAX_NOTE_SECONDS
            && span.meets(wanted)) {
          all.add(Map.entry(span, note.getText()));
        }
      }
    }
    all.sort(Comparator.comparingDouble(note -> note.getKey().from()));
    return all;
  }

  /** Returns the smallest and largest number of derivations that were scored, where known. */
  IntSummaryStatistics derivations() {
    return parts.stream()
        .flatMap(part -> part.scores().stream())
        .mapToInt(score -> score.getDerivations().size())
        .filter(count -> count > 0)
        .summaryStatistics();
  }
}
