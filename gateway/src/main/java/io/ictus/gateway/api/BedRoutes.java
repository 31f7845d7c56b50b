package io.ictus.gateway.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.Models;
import io.ictus.gateway.http.Body;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.Bed;
import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.Incident;
import io.ictus.gateway.state.WardState;
import io.ictus.ingest.Acquisition;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Assignment;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.stay.Stay;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.montage.Montage;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The routes that show beds and choose each bed's detector. */
final class BedRoutes {
  private static final int MAX_ALERTS_SHOWN = 20;
  private static final Comparator<Incident> OPEN_AND_NEW_FIRST =
      Comparator.comparing(Incident::isOpen)
          .thenComparingLong(Incident::raisedMillis)
          .thenComparing(incident -> incident.alert().getId())
          .reversed();

  private final WardState ward;
  private final Follower follower;
  private final Models models;

  BedRoutes(WardState ward, Follower follower, Models models) {
    this.ward = ward;
    this.follower = follower;
    this.models = models;
  }

  /** Dates an assignment after the bed's last patient left, even if another clock dated that. */
  static long assignedAt(WardState ward, String bed) {
    return Math.max(System.currentTimeMillis(), ward.stays().patientLeftMillis(bed) + 1);
  }

  List<Route> routes() {
    return List.of(
        Route.get("/beds", Right.VIEW, this::all),
        Route.get(
            "/beds/{bed}",
            Right.VIEW,
            call -> call.answer(toJson(ward.bed(call.path("bed"), System.currentTimeMillis())))),
        Route.get("/beds/{bed}/model", Right.VIEW, call -> call.answer(model(call.path("bed")))),
        Route.put("/beds/{bed}/model", Right.ADMINISTER, this::assign),
        Route.delete("/beds/{bed}/model", Right.ADMINISTER, call -> store(call, null)));
  }

  private void all(Call call) {
    call.query();
    long now = System.currentTimeMillis();
    List<Bed> beds = ward.beds(now);
    ObjectNode json = Json.list("beds", beds.stream().sorted(Bed.WORST_FIRST).map(this::toJson));
    Set<String> shown = beds.stream().map(Bed::name).collect(Collectors.toSet());
    ward.stays().open().stream()
        .filter(stay -> !shown.contains(stay.bed()))
        .sorted(Comparator.comparing(Stay::bed, Bed.BY_NAME))
        .map(StayRoutes::toJson)
        .forEach(json.putArray("awaiting")::add);
    call.answer(json);
  }

  private void assign(Call call) throws IOException, InterruptedException {
    Body body = call.body("model", "by");
    String name = body.text("model").orElseThrow(() -> Body.missing("model"));
    if (!models.names().contains(name)) {
      throw new InvalidInputException(
          "no detector \"%s\" among %s; `ictus serve --spare-model` loads more"
              .formatted(name, models.names()));
    }
    store(
        call,
        new Assignment(
            name,
            call.caller().signature(body.text("by").orElse(null)),
            assignedAt(ward, call.path("bed"))));
  }

  /**
   * Stores an assignment, or removes it if null. The bed need not have had a session, so a detector
   * can be chosen before the patient arrives.
   */
  private void store(Call call, @Nullable Assignment assignment) throws InterruptedException {
    Acquisition.checkBed(call.path("bed"));
    follower.write(Topic.ASSIGNMENTS, call.path("bed"), assignment);
    call.answer(model(call.path("bed")));
  }

  private ObjectNode model(String bed) {
    Optional<Assignment> assignment = ward.assignment(bed);
    ObjectNode json =
        Json.object()
            .put(
                "model",
                assignment
                    .map(Assignment::getModel)
                    .filter(models.names()::contains)
                    .or(
                        () ->
                            ward.stays()
                                .modelBed(bed, models::ownDetector)
                                .flatMap(models::ownDetector))
                    .orElseGet(models::defaultDetector));
    models.names().forEach(json.putArray("available")::add);
    json.set(
        "assignment",
        assignment
            .map(
                one ->
                    Json.object()
                        .put("model", one.getModel())
                        .put("by", one.getBy())
                        .put("at", Instant.ofEpochMilli(one.getAtMillis()).toString()))
            .orElse(null));
    return json;
  }

  private ObjectNode toJson(Bed bed) {
    ObjectNode json = Json.object().put("bed", bed.name()).put("state", bed.state().name());
    ward.stays().in(bed.name()).ifPresent(stay -> json.set("stay", StayRoutes.toJson(stay)));
    json.set("session", ward.toJson(bed.session()));
    json.set(
        "latest", Optional.ofNullable(bed.session().latest()).map(BedRoutes::toJson).orElse(null));
    json.putObject("burden")
        .put("seizures", bed.burden().seizures())
        .put("seconds", Json.rounded(bed.burden().seconds(), 1))
        .put("share", Json.rounded(bed.burden().share(), 4));
    ArrayNode trend = json.putArray("trend");
    bed.trend().forEach(value -> trend.add(Json.rounded(value, 2)));
    bed.alerts().stream()
        .sorted(OPEN_AND_NEW_FIRST)
        .limit(Math.max(MAX_ALERTS_SHOWN, bed.alerts().stream().filter(Incident::isOpen).count()))
        .map(Incident::toJson)
        .forEach(json.putArray("alerts")::add);
    bed.alerts().stream()
        .map(Incident::alert)
        .filter(ward.occupancy()::isOfEarlierOccupant)
        .map(Alert::getId)
        .forEach(json.putArray("earlierAlerts")::add);
    return json;
  }

  private static ObjectNode toJson(Score score) {
    ObjectNode json =
        Json.object()
            .put("model", score.getModel())
            .put("ictal", Json.rounded(score.getIctal(), 3))
            .put("preictal", Json.preictal(score));
    int derivations = score.getDerivations().size();
    if (derivations > 0) {
      json.put("derivations", derivations).put("fewDerivations", Montage.areFew(derivations));
    }
    score
        .getQuality()
        .ifPresent(
            quality ->
                new TreeMap<>(quality.getFaults())
                    .forEach(json.put("channels", quality.getChannels()).putObject("faults")::put));
    return json;
  }
}
