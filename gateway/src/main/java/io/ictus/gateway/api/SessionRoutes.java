package io.ictus.gateway.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.Refusal;
import io.ictus.gateway.health.PipelineWatch;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Query;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.push.Pushes;
import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.WardState;
import io.ictus.ingest.Acquisition;
import io.ictus.schemas.Sessions;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The routes that list sessions, start a replay and end a session. */
final class SessionRoutes {
  private static final long MAX_UPLOAD_BYTES = 2L << 30;
  private static final long MAX_SPEED = 1000;

  private final WardState ward;
  private final Follower follower;
  private final Replays replays;
  private final SilentSessions silent;

  SessionRoutes(
      WardState ward, Follower follower, Replays replays, Pushes pushes, PipelineWatch watch) {
    this.ward = ward;
    this.follower = follower;
    this.replays = replays;
    silent = new SilentSessions(ward, follower, pushes, watch);
  }

  List<Route> routes() {
    return List.of(
        Route.get("/sessions", Right.VIEW, this::all),
        Route.get("/sessions/{session}", Right.VIEW, this::one),
        Route.post("/sessions/{session}/end", Right.REVIEW, this::end),
        Route.post("/beds/{bed}/replays", Right.PUBLISH, this::replay));
  }

  private void all(Call call) {
    Query query = call.query("bed", "limit", "offset");
    Set<String> beds = query.texts("bed");
    call.answer(
        Json.list(
            "sessions",
            (beds.isEmpty() ? ward.sessions().beds() : beds)
                .stream()
                    .flatMap(bed -> ward.sessions().on(bed).stream())
                    .sorted(
                        Comparator.comparingLong(
                                (SessionView view) -> -view.ref().getOpenedAtMillis())
                            .thenComparing(view -> view.ref().getId()))
                    .skip(query.number("offset", 0, Integer.MAX_VALUE).orElse(0L))
                    .limit(query.number("limit", 1, 1000).orElse(100L))
                    .map(ward::toJson)));
  }

  private void one(Call call) {
    String id = call.path("session");
    ObjectNode json = ward.toJson(ward.sessions().get(id));
    ward.reviews().missed(id).stream()
        .map(ReviewRoutes::missedToJson)
        .forEach(json.putArray("missedSeizures")::add);
    call.answer(json);
  }

  /**
   * Stops an uploaded replay, or ends a session whose source is known to be silent. Any other open
   * session is refused, since ending it would clear its alerts.
   */
  private void end(Call call) throws InterruptedException {
    SessionView session = ward.sessions().get(call.path("session"));
    if (!session.ended() && !replays.stop(session.ref().getId())) {
      silent.end(session);
    }
    call.answerNothing();
  }

  private void replay(Call call) throws IOException, InterruptedException {
    Query query = call.query("speed", "unit", "rate", "channelMap", "stream");
    double speed =
        query.text("speed").equals(Optional.of("max"))
            ? Double.POSITIVE_INFINITY
            : query.number("speed", 1, MAX_SPEED).orElse(1L).doubleValue();
    String bed = call.path("bed");
    Acquisition.checkBed(bed);
    if (ward.sessions().on(bed).stream()
        .anyMatch(session -> !session.ended() && Sessions.isRealTime(session.ref()))) {
      throw Refusal.conflict(bed + " is being monitored; replay on a bed of another name");
    }
    Replays.Started started =
        replays.start(
            bed,
            speed,
            UploadedFile.optionsOf(query),
            out -> call.receive(out, MAX_UPLOAD_BYTES, "2 GB"),
            follower);
    ObjectNode json =
        Json.object()
            .put("bed", bed)
            .put("session", started.session().getId())
            .put("durationSeconds", started.seconds());
    started.warnings().forEach(json.putArray("warnings")::add);
    call.answer(202, json);
  }
}
