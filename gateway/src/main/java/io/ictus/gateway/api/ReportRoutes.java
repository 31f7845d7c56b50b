package io.ictus.gateway.api;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Query;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.Timeline;
import io.ictus.gateway.state.WardState;
import io.ictus.report.Findings;
import io.ictus.report.ReportPage;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.state.ExportKind;
import io.ictus.schemas.stay.Stay;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** The report on a session, a bed or a stay. */
final class ReportRoutes {
  private static final long LAST_SECOND = 1_000_000_000_000L;

  /** A longer period is more likely a mistake, and its table of hours would be of no use. */
  private static final long MAX_DAYS = 366;

  private static final int DAY_SECONDS = 86_400;

  private final WardState ward;
  private final Exports exports;
  private final StoredFindings stored;

  /** A report takes some seconds of a core that the beds may need, and tens of megabytes. */
  private final Semaphore running = new Semaphore(2);

  ReportRoutes(Api.Parts parts) {
    ward = parts.ward();
    exports = new Exports(ward, parts.follower());
    stored = new StoredFindings(ward, parts.archive(), parts.trends(), parts.models());
  }

  List<Route> routes() {
    return new Timelines(ward).routes("report", Right.REVIEW, this::answer);
  }

  private void answer(Call call, Timeline timeline) throws IOException, InterruptedException {
    Query query = call.query("from", "to", "zone", "by");
    String by = call.caller().signature(query.text("by").orElse(null));
    ZonedDateTime now = ZonedDateTime.now(zone(query));
    Period period = period(query, timeline, now.toEpochSecond());
    if (!running.tryAcquire()) {
      throw Refusal.unavailable("two reports are being made already; try again");
    }
    try {
      Findings findings = stored.of(timeline, period.from(), period.to(), now.getZone());
      ReportPage page = new ReportPage(1);
      page.add(findings);
      byte[] html = page.toBytes(now);
      exports.record(ExportKind.REPORT, timeline.between(period.from(), period.to()), by);
      String name =
          DateTimeFormatter.ofPattern("'ictus-report-'uuuu-MM-dd-HHmm'.html'").format(now);
      call.stream(
              "text/html; charset=utf-8",
              Map.of(
                  "Content-Security-Policy", ReportPage.POLICY + "; frame-ancestors 'none'",
                  "Content-Disposition", "inline; filename=\"" + name + "\"",
                  "Content-Length", Integer.toString(html.length)))
          .write(html);
    } finally {
      running.release();
    }
  }

  private static ZoneId zone(Query query) {
    Optional<String> name = query.text("zone");
    try {
      return name.map(ZoneId::of).orElseGet(ZoneId::systemDefault);
    } catch (DateTimeException e) {
      throw new InvalidInputException(
          "zone is \"" + name.orElse("") + "\", not a time zone such as Europe/Rome", e);
    }
  }

  /** The seconds of a timeline's axis that a report covers. */
  private record Period(long from, long to) {}

  /** Asked-for time without EEG stays in the period, so that the report shows it as missing. */
  private Period period(Query query, Timeline timeline, long nowSecond) {
    Optional<Long> from = query.number("from", 0, LAST_SECOND);
    Optional<Long> to = query.number("to", 0, LAST_SECOND);
    if (from.isPresent() && to.isPresent() && to.get() <= from.get()) {
      throw new InvalidInputException("to must be after from");
    }
    boolean empty = timeline.parts().isEmpty();
    long last = empty ? nowSecond : timeline.toSecond();
    if (from.isPresent() && isUnmonitored(timeline)) {
      last = Math.max(last, nowSecond);
    }
    for (Timeline.Part part : timeline.parts()) {
      last = Math.max(last, part.offsetSeconds() + owedUntil(part, timeline.patient(), nowSecond));
    }
    long end = Math.min(to.orElse(last), timeline.wallClock() ? Math.max(last, nowSecond) : last);
    long start = Math.min(end, from.orElse(empty ? end : timeline.fromSecond()));
    if (end - start > MAX_DAYS * DAY_SECONDS) {
      throw new InvalidInputException(
          "a report covers up to %s days; give from and to, in seconds since %s"
              .formatted(MAX_DAYS, timeline.wallClock() ? "1970" : "the session's start"));
    }
    return new Period(start, end);
  }

  /** Whether the occupant is still there, and every session that recorded them has ended. */
  private boolean isUnmonitored(Timeline timeline) {
    return timeline.wallClock()
        && timeline.parts().stream().allMatch(ReportRoutes::isOver)
        && (timeline.patient() == null
            || ward.stays().open().stream()
                .map(Stay::patient)
                .anyMatch(timeline.patient()::equals));
  }

  private static boolean isOver(Timeline.Part part) {
    SessionView session = part.session();
    return Sessions.isRealTime(session.ref())
        && (session.ended() || part.toSecond() < session.seconds());
  }

  /**
   * A source that has fallen silent owes the time since its last score, unless its patient has
   * left.
   */
  private long owedUntil(Timeline.Part part, @Nullable String patient, long nowSecond) {
    SessionView session = part.session();
    boolean owes =
        Sessions.isRealTime(session.ref())
            && session.isSilent(1000 * nowSecond)
            && part.toSecond() == session.seconds()
            && (patient == null
                || ward.stays()
                    .in(session.ref().getBed())
                    .filter(stay -> stay.patient().equals(patient))
                    .isPresent());
    long openFor = nowSecond - session.ref().getOpenedAtMillis() / 1000;
    long silentFor = nowSecond - session.scoredMillis() / 1000;
    return owes ? Math.min(openFor, session.seconds() + silentFor) : part.toSecond();
  }
}
