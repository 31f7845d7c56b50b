package io.ictus.gateway.api;

import io.ictus.gateway.http.Body;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.AlertFilter;
import io.ictus.gateway.webhook.Webhooks;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** The routes that add, list and remove webhooks. */
final class WebhookRoutes {
  private final Webhooks webhooks;

  WebhookRoutes(Webhooks webhooks) {
    this.webhooks = webhooks;
  }

  List<Route> routes() {
    return List.of(
        Route.get(
            "/webhooks",
            Right.ADMINISTER,
            call -> call.answer(Json.list("webhooks", webhooks.all().stream()))),
        Route.post("/webhooks", Right.ADMINISTER, this::add),
        Route.get(
            "/webhooks/{webhook}",
            Right.ADMINISTER,
            call -> call.answer(webhooks.get(call.path("webhook")))),
        Route.delete(
            "/webhooks/{webhook}",
            Right.ADMINISTER,
            call -> {
              webhooks.remove(call.path("webhook"));
              call.answerNothing();
            }));
  }

  /** Adds a webhook. Its origins default to LIVE, so that replays and simulations page no one. */
  private void add(Call call) throws IOException, InterruptedException {
    Body body = call.body("url", "beds", "kinds", "origins");
    Set<Origin> origins = body.choices("origins", Origin.class);
    call.answer(
        201,
        webhooks.add(
            body.text("url").orElseThrow(() -> Body.missing("url")),
            new AlertFilter(
                body.texts("beds"),
                body.choices("kinds", AlertKind.class),
                origins.isEmpty() ? Set.of(Origin.LIVE) : origins)));
  }
}
