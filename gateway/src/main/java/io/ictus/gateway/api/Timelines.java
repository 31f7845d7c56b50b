package io.ictus.gateway.api;

import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.Timeline;
import io.ictus.gateway.state.WardState;
import java.io.IOException;
import java.util.List;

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
            "/beds/{bed}/" + name, right, call -> action.answer(call, ofBed(call.path("bed")))));
  }

  private Timeline ofSession(String id) {
    SessionView session = ward.sessions().get(id);
    return new Timeline(null, false, List.of(new Timeline.Part(session, 0, 0, session.seconds())));
  }

  private Timeline ofBed(String bed) {
    SessionView session = ward.sessions().current(bed);
    long opened = session.ref().getOpenedAtMillis() / 1000;
    return new Timeline(
        null, true, List.of(new Timeline.Part(session, opened, 0, session.seconds())));
  }
}
