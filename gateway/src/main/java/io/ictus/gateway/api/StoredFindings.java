package io.ictus.gateway.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.gateway.Models;
import io.ictus.gateway.archive.Archive;
import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.Timeline;
import io.ictus.gateway.state.WardState;
import io.ictus.gateway.trend.TrendStore;
import io.ictus.report.Findings;
import io.ictus.report.ReportPage;
import io.ictus.report.TimeAxis;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.state.Note;
import io.ictus.signal.trend.Step;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers what the gateway and Kafka hold of a timeline, for a report. */
record StoredFindings(WardState ward, Archive archive, @Nullable TrendStore trends, Models models) {
  /** Each search for a stored score costs some requests to Kafka. */
  private static final int MAX_PARTS_SEARCHED = 20;

  Findings of(Timeline timeline, long from, long to, ZoneId zone)
      throws IOException, InterruptedException {
    List<Timeline.Part> parts =
        timeline.parts().stream()
            .filter(part -> part.offsetSeconds() + part.fromSecond() <= to)
            .filter(
                part ->
                    part.offsetSeconds() + part.toSecond() > from || timeline.parts().size() == 1)
            .toList();
    StoredAlerts alerts =
        new StoredAlerts(ward, parts.stream().map(Timeline.Part::session).toList());
    List<String> notices = new ArrayList<>();
    if (trends != null && !trends.isComplete()) {
      notices.add(
          "The gateway is still reading its trends from Kafka, so some may be missing here.");
    }
    List<Findings.Part> found = new ArrayList<>();
    for (Timeline.Part part : parts) {
      SessionView session = part.session();
      found.add(
          new Findings.Part(
              session.ref(),
              part.offsetSeconds(),
              part.fromSecond(),
              part.toSecond(),
              scores(part, from, to, found.size() < MAX_PARTS_SEARCHED),
              withPauses(session, alerts.records(session)),
              alerts.areComplete(session),
              alerts.reviews(session),
              annotations(part),
              Stream.concat(notices.stream(), uploadWarnings(session)).toList(),
              (first, last, filters) -> archive.traces(session, first, last, null, filters)));
    }
    return new Findings(
        subject(timeline),
        axis(timeline, zone),
        from,
        to,
        found,
        trends == null ? null : trends.grid(timeline, from, to, ReportPage.TREND_COLUMNS),
        models.cards().get());
  }

  private static String subject(Timeline timeline) {
    if (timeline.patient() != null) {
      return "patient " + timeline.patient();
    }
    return timeline.parts().stream()
        .findFirst()
        .map(part -> "bed " + part.session().ref().getBed())
        .orElse("a bed without EEG");
  }

  /** A replay's times are those of its recording, and not of the day on which it was replayed. */
  private TimeAxis axis(Timeline timeline, ZoneId zone) throws IOException, InterruptedException {
    if (timeline.parts().size() == 1) {
      Timeline.Part part = timeline.parts().get(0);
      if (!Sessions.isRealTime(part.session().ref())) {
        return TimeAxis.ofRecording(part.offsetSeconds(), recordedStart(part.session()));
      }
      if (!timeline.wallClock()) {
        return TimeAxis.ofWallClock(part.session().ref().getOpenedAtMillis() / 1000, zone);
      }
    }
    return TimeAxis.ofWallClock(0, zone);
  }

  private Optional<LocalDateTime> recordedStart(SessionView session)
      throws IOException, InterruptedException {
    try {
      return Optional.ofNullable(archive.notes(session).start()).map(LocalDateTime::parse);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Returns the first and the last score of a part's time in the period, if they are kept. */
  private List<Score> scores(Timeline.Part part, long from, long to, boolean search)
      throws IOException, InterruptedException {
    long first = Math.max(part.fromSecond(), from - part.offsetSeconds());
    long last = Math.min(part.toSecond(), to - part.offsetSeconds());
    Score latest = part.session().latest();
    List<Score> scores = new ArrayList<>();
    if (latest != null && latest.getEndSecond() > first && latest.getEndSecond() <= last) {
      scores.add(latest);
    } else if (search && first < last) {
      scores.addAll(archive.scores(part.session(), last - 1, last));
    }
    if (search && first < last) {
      scores.addAll(0, archive.scores(part.session(), first, first + 1));
    }
    return scores;
  }

  /**
   * No alert covers the time between the end of a silent session and its reopening. So the alert
   * that the end cleared is made to last until the trends or a later alert show a score.
   */
  private List<Alert> withPauses(SessionView session, List<Alert> records) throws IOException {
    List<Alert> all = new ArrayList<>();
    for (Alert alert : records) {
      long ended = (long) alert.getAtSeconds();
      if (alert.getKind() != AlertKind.NO_SIGNAL
          || !alert.getReason().equals(Optional.of(ClearReason.SESSION_ENDED))
          || ended >= session.seconds()) {
        all.add(alert);
        continue;
      }
      long next =
          records.stream()
              .mapToLong(later -> (long) later.getAtSeconds())
              .filter(second -> second > ended)
              .reduce(session.seconds(), Math::min);
      long resumed = trends == null ? next : trends.firstScored(session.ref().getId(), ended, next);
      // A source that kept its samples goes on within the step in which it stopped.
      long end = resumed - ended < Step.SECONDS ? ended : resumed;
      all.add(Alert.newBuilder(alert).setEndSeconds((double) end).build());
    }
    return all;
  }

  /** One that was made before or after a change of occupant may be about another patient. */
  private List<Note> annotations(Timeline.Part part) throws IOException, InterruptedException {
    boolean reachesEnd = part.toSecond() >= part.session().seconds();
    return archive.notes(part.session()).annotations().stream()
        .filter(one -> part.fromSecond() == 0 || one.onsetSeconds() >= (double) part.fromSecond())
        .filter(one -> reachesEnd || one.onsetSeconds() < (double) part.toSecond())
        .map(
            one ->
                new Note(
                    one.onsetSeconds(),
                    Objects.requireNonNullElse(one.durationSeconds(), 0.0),
                    one.text()))
        .toList();
  }

  private Stream<String> uploadWarnings(SessionView session) {
    JsonNode json = ward.toJson(session);
    return Stream.concat(
        Stream.ofNullable(json.path("failure").textValue())
            .map(
                failure ->
                    "It was not replayed to its end, and the rest was not assessed: " + failure),
        json.path("warnings").valueStream().map(JsonNode::asText));
  }
}
