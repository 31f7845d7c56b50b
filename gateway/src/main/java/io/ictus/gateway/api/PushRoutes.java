package io.ictus.gateway.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.gateway.Models;
import io.ictus.gateway.http.Body;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.http.SocketRoute;
import io.ictus.gateway.push.Declaration;
import io.ictus.gateway.push.Pushes;
import io.ictus.ingest.Acquisition;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.io.IOException;
import java.util.List;

/** The routes through which a device opens a live session and pushes its samples. */
final class PushRoutes {
  private static final String SAMPLES = "/sessions/{session}/samples";
  private static final List<String> FIELDS = List.of("firstSample", "samples", "gap");

  private final Pushes pushes;
  private final Models models;

  PushRoutes(Pushes pushes, Models models) {
    this.pushes = pushes;
    this.models = models;
  }

  List<Route> routes() {
    return List.of(
        Route.post("/beds/{bed}/sessions", Right.PUBLISH, this::open),
        Route.post(
            SAMPLES,
            Right.PUBLISH,
            call -> call.answer(accept(call.path("session"), call.largeBody(FIELDS)))),
        Route.delete(
            SAMPLES,
            Right.PUBLISH,
            call -> {
              pushes.release(
                  pushes.getOrResume(call.path("session"), models.frames()).ref().getId(), true);
              call.answerNothing();
            }));
  }

  SocketRoute socket() {
    return new SocketRoute(
        Json.API + SAMPLES,
        Right.PUBLISH,
        FIELDS,
        (path, message) -> accept(path.getOrDefault("session", ""), message));
  }

  private void open(Call call) throws IOException, InterruptedException {
    Body body = call.body("channels", "rateHz", "unit", "burstSeconds", "simulated");
    Declaration declared =
        new Declaration(
            body.list("channels").orElseThrow(() -> Body.missing("channels")),
            body.number("rateHz").orElseThrow(() -> Body.missing("rateHz")),
            body.text("unit").orElse("uV"));
    SessionRef session =
        Acquisition.newRealTimeSession(
            call.path("bed"),
            body.flag("simulated").orElse(false) ? Origin.SIMULATED : Origin.LIVE,
            body.number("burstSeconds").orElse(1.0));
    call.answer(201, pushes.open(session, declared, models.frames()).toJson());
  }

  private JsonNode accept(String session, Body body) {
    return pushes
        .getOrResume(session, models.frames())
        .accept(
            body.index("firstSample").orElseThrow(() -> Body.missing("firstSample")),
            body.rows("samples").orElseThrow(() -> Body.missing("samples")),
            body.flag("gap").orElse(false));
  }
}
