package io.ictus.gateway.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.Refusal;
import io.ictus.gateway.http.Body;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Query;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.Audit;
import io.ictus.gateway.state.WardState;
import io.ictus.ingest.Acquisition;
import io.ictus.schemas.stay.Boundary;
import io.ictus.schemas.stay.Placement;
import io.ictus.schemas.stay.Stay;
import io.ictus.schemas.stay.Stays;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The routes that admit, move and discharge patients, and list stays and the audit. */
final class StayRoutes {
  private static final int MAX_CODE_LENGTH = 64;

  /** One line, with no half of a surrogate pair, and with something that can be seen. */
  private static final Pattern CODE =
      Pattern.compile(
          "(?=.*[^\\p{Z}\\p{Cf}])[^\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]{1," + MAX_CODE_LENGTH + "}");

  private static final long DEFAULT_PAGE = 100;
  private static final long MAX_PAGE = 1000;

  private final WardState ward;
  private final Admissions admissions;

  StayRoutes(Api.Parts parts) {
    ward = parts.ward();
    admissions =
        new Admissions(
            ward,
            parts.follower(),
            parts.models(),
            new SilentSessions(ward, parts.follower(), parts.pushes(), parts.watch()));
  }

  static ObjectNode toJson(Stay stay) {
    ObjectNode json =
        Json.object()
            .put("id", stay.id())
            .put("patient", stay.patient())
            .put("bed", stay.bed())
            .put("admittedAt", time(stay.placements().get(0).from()))
            .put("dischargedAt", time(stay.latest().until()));
    ArrayNode beds = json.putArray("beds");
    for (Placement placement : stay.placements()) {
      beds.addObject()
          .put("bed", placement.bed())
          .put("from", time(placement.from()))
          .put("until", time(placement.until()));
    }
    return json;
  }

  List<Route> routes() {
    return List.of(
        Route.post("/beds/{bed}/stay", Right.REVIEW, this::admit),
        Route.get("/beds/{bed}/stay", Right.VIEW, call -> call.answer(toJson(present(call)))),
        Route.delete("/beds/{bed}/stay", Right.REVIEW, this::discharge),
        Route.post("/beds/{bed}/stay/move", Right.REVIEW, this::move),
        Route.delete("/beds/{bed}", Right.REVIEW, this::remove),
        Route.get("/stays", Right.VIEW, this::all),
        Route.get("/stays/{stay}", Right.VIEW, this::one),
        Route.get("/audit", Right.REVIEW, this::audit));
  }

  private void admit(Call call) throws IOException, InterruptedException {
    Acquisition.checkBed(call.path("bed"));
    Body body = call.body("patient", "by");
    String patient = body.text("patient").orElseThrow(() -> Body.missing("patient")).strip();
    if (!CODE.matcher(patient).matches()) {
      throw new InvalidInputException(
          "a patient's code is one line of 1 to " + MAX_CODE_LENGTH + " characters");
    }
    call.answer(
        201, toJson(admissions.admit(call.path("bed"), patient, signature(call, body.text("by")))));
  }

  private void move(Call call) throws IOException, InterruptedException {
    Body body = call.body("bed", "by");
    String bed = body.text("bed").orElseThrow(() -> Body.missing("bed"));
    Acquisition.checkBed(bed);
    call.answer(toJson(admissions.move(present(call), bed, signature(call, body.text("by")))));
  }

  private void discharge(Call call) throws InterruptedException {
    String by = signature(call, call.query("by").text("by"));
    admissions.discharge(present(call), by);
    call.answerNothing();
  }

  private void remove(Call call) throws InterruptedException {
    admissions.remove(call.path("bed"), signature(call, call.query("by").text("by")));
    call.answerNothing();
  }

  private void all(Call call) {
    Query query = call.query("bed", "limit", "patient", "open");
    Set<String> beds = query.texts("bed");
    Optional<String> patient = query.text("patient").map(String::strip);
    Optional<Boolean> open = query.flag("open");
    call.answer(
        Json.list(
            "stays",
            ward.stays().all().stream()
                .filter(
                    stay ->
                        beds.isEmpty()
                            || stay.placements().stream().anyMatch(one -> beds.contains(one.bed())))
                .filter(
                    stay -> patient.isEmpty() || Stays.isSamePatient(patient.get(), stay.patient()))
                .filter(stay -> open.isEmpty() || open.get() == stay.isOpen())
                .limit(limit(query))
                .map(StayRoutes::toJson)));
  }

  private void one(Call call) {
    String id = call.path("stay");
    call.answer(toJson(ward.stays().get(id).orElseThrow(() -> Refusal.notFound("stay", id))));
  }

  private void audit(Call call) {
    Query query = call.query("bed", "limit", "stay");
    Set<String> beds = query.texts("bed");
    Optional<String> stay = query.text("stay");
    List<Audit.Entry> entries =
        ward.audit()
            .find(
                entry ->
                    (beds.isEmpty() || beds.contains(entry.bed()))
                        && (stay.isEmpty() || stay.get().equals(entry.stay())),
                limit(query));
    call.answer(Json.list("entries", entries.stream().map(this::entryToJson)));
  }

  private ObjectNode entryToJson(Audit.Entry entry) {
    ObjectNode json =
        Json.object()
            .put("at", Instant.ofEpochMilli(entry.atMillis()).toString())
            .put("by", entry.by())
            .put("action", entry.action())
            .put("bed", entry.bed());
    Optional<String> stay = Optional.ofNullable(entry.stay());
    stay.ifPresent(id -> json.put("stay", id));
    stay.flatMap(ward.stays()::get).ifPresent(known -> json.put("patient", known.patient()));
    Optional.ofNullable(entry.subject()).ifPresent(id -> json.put("subject", id));
    return json;
  }

  private Stay present(Call call) {
    String bed = call.path("bed");
    return ward.stays().in(bed).orElseThrow(() -> Refusal.notFound("patient in bed", bed));
  }

  private static long limit(Query query) {
    return query.number("limit", 1, MAX_PAGE).orElse(DEFAULT_PAGE);
  }

  private static String signature(Call call, Optional<String> claimed) {
    return call.caller().signature(claimed.orElse(null));
  }

  private static @Nullable String time(@Nullable Boundary boundary) {
    return boundary == null ? null : Instant.ofEpochMilli(boundary.atMillis()).toString();
  }
}
