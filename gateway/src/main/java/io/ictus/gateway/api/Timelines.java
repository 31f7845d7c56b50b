package io.ictus.gateway.api;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.Bed;
import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.Timeline;
import io.ictus.gateway.state.WardState;
import io.ictus.schemas.Sessions;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Offers one action on the timeline of a session, of a bed and of a stay. */
final class Timelines {
  /** Answers a request about a timeline. */
  interface Action {
    void answer(Call call, Timeline timeline) throws IOException, InterruptedException;
  }

  private final WardState ward;

  Timelines(WardState ward) {
    this.ward = ward;
  }

  /** Returns the routes whose paths end in {@code name}. */
  List<Route> routes(String name, Right right, Action action) {
    return List.of(
        Route.get(
            "/sessions/{session}/" + name,
            right,
            call -> action.answer(call, ofSession(call.path("session")))),
        Route.get(
            "/beds/{bed}/" + name, right, call -> action.answer(call, ofBed(call.path("bed")))),
        Route.get(
            "/stays/{stay}/" + name,
            right,
            call -> action.answer(call, ofStay(call.path("stay")))));
  }

  private Timeline ofSession(String id) {
    return ward.occupancy().of(ward.sessions().get(id));
  }

  private Timeline ofStay(String id) {
    return ward.occupancy()
        .of(ward.stays().get(id).orElseThrow(() -> Refusal.notFound("stay", id)));
  }

  /** A bed that shows a replay has that replay's timeline, which is no patient's. */
  private Timeline ofBed(String bed) {
    Optional<SessionView> shown = ward.lookUp(bed, System.currentTimeMillis()).map(Bed::session);
    if (shown.isEmpty() && ward.stays().in(bed).isEmpty()) {
      throw Refusal.notFound("bed", bed);
    }
    return shown
        .filter(session -> !Sessions.isRealTime(session.ref()))
        .map(Timelines::ofReplay)
        .orElseGet(() -> ward.occupancy().ofOccupant(bed));
  }

  private static Timeline ofReplay(SessionView replay) {
    long opened = replay.ref().getOpenedAtMillis() / 1000;
    return new Timeline(
        null, true, List.of(new Timeline.Part(replay, opened, 0, replay.seconds())));
  }
}
