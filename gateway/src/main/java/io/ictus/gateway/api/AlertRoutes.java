package io.ictus.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Query;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.AlertFilter;
import io.ictus.gateway.state.Incident;
import io.ictus.gateway.state.Incidents;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The routes that list past and open alerts, and fetch one by its id. */
final class AlertRoutes {
  private static final long DEFAULT_PAGE = 100;
  private static final long MAX_PAGE = 1000;

  private final Incidents incidents;

  AlertRoutes(Incidents incidents) {
    this.incidents = incidents;
  }

  static AlertFilter filter(Query query) {
    return new AlertFilter(
        query.texts("bed"),
        query.choices("kind", AlertKind.class),
        query.choices("origin", Origin.class));
  }

  List<Route> routes() {
    return List.of(
        Route.get("/alerts", Right.VIEW, this::history),
        Route.get(
            "/alerts/{alert}",
            Right.VIEW,
            call -> call.answer(incidents.get(call.path("alert")).toJson())));
  }

  private void history(Call call) {
    Query query =
        call.query(
            "bed",
            "kind",
            "origin",
            "session",
            "open",
            "acknowledged",
            "since",
            "until",
            "limit",
            "cursor");
    int limit = query.number("limit", 1, MAX_PAGE).orElse(DEFAULT_PAGE).intValue();
    List<Incident> found =
        incidents.history(
            query.text("cursor").map(AlertRoutes::decode),
            alerts(query),
            conditions(query),
            limit + 1);
    call.answer(
        Json.list("alerts", found.stream().limit(limit).map(Incident::toJson))
            .put(
                "next",
                found.size() > limit
                    ? Base64.getUrlEncoder()
                        .withoutPadding()
                        .encodeToString(found.get(limit - 1).cursor().getBytes(UTF_8))
                    : null));
  }

  private static Predicate<Alert> alerts(Query query) {
    AlertFilter filter = filter(query);
    Optional<String> session = query.text("session");
    return alert ->
        filter.accepts(alert)
            && (session.isEmpty() || session.get().equals(alert.getSession().getId()));
  }

  private static Predicate<Incident> conditions(Query query) {
    List<Predicate<Incident>> all = new ArrayList<>();
    query.flag("open").ifPresent(open -> all.add(one -> one.isOpen() == open));
    query
        .flag("acknowledged")
        .ifPresent(seen -> all.add(one -> (one.acknowledgement() != null) == seen));
    query
        .time("since")
        .ifPresent(
            time -> all.add(one -> !Instant.ofEpochMilli(one.raisedMillis()).isBefore(time)));
    query
        .time("until")
        .ifPresent(time -> all.add(one -> Instant.ofEpochMilli(one.raisedMillis()).isBefore(time)));
    return one -> all.stream().allMatch(condition -> condition.test(one));
  }

  private static String decode(String cursor) {
    String place =
        cursor.matches("[\\w-]+") && cursor.length() % 4 != 1
            ? new String(Base64.getUrlDecoder().decode(cursor), UTF_8)
            : "";
    if (!place.matches("(?s)\\d{15}_.*")) {
      throw new InvalidInputException("cursor is not the \"next\" of an earlier page");
    }
    return place;
  }
}
