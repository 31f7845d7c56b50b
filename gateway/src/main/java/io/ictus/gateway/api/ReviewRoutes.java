package io.ictus.gateway.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.Refusal;
import io.ictus.gateway.http.Body;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.Incident;
import io.ictus.gateway.state.Reviews;
import io.ictus.gateway.state.WardState;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.util.List;
import java.util.UUID;

/** The routes that record acknowledgements, verdicts and missed seizures. */
final class ReviewRoutes {
  private final WardState ward;
  private final Follower follower;

  ReviewRoutes(WardState ward, Follower follower) {
    this.ward = ward;
    this.follower = follower;
  }

  static ObjectNode missedToJson(Review review) {
    return Reviews.toJson(review).put("id", review.getSubject());
  }

  List<Route> routes() {
    return List.of(
        Route.post("/alerts/{alert}/acknowledgement", Right.REVIEW, this::acknowledge),
        Route.put("/alerts/{alert}/review", Right.REVIEW, this::judge),
        Route.post("/sessions/{session}/missed-seizures", Right.REVIEW, this::addMissed),
        Route.delete(
            "/sessions/{session}/missed-seizures/{seizure}", Right.REVIEW, this::withdraw));
  }

  private void acknowledge(Call call) throws IOException, InterruptedException {
    Alert alert = ward.incidents().get(call.path("alert")).alert();
    store(
        review(
            call,
            call.body("by", "note"),
            ReviewKind.ACKNOWLEDGED,
            alert.getId(),
            alert.getSession()));
    call.answer(ward.incidents().get(alert.getId()).toJson());
  }

  /** Whoever judges an alert has seen it, so a verdict acknowledges it too. */
  private void judge(Call call) throws IOException, InterruptedException {
    Incident incident = ward.incidents().get(call.path("alert"));
    Alert alert = incident.alert();
    Body body = call.body("verdict", "onsetSeconds", "endSeconds", "by", "note");
    boolean verdict = body.flag("verdict").orElseThrow(() -> Body.missing("verdict"));
    Review review =
        review(
            call,
            body,
            verdict ? ReviewKind.TRUE_ALERT : ReviewKind.FALSE_ALERT,
            alert.getId(),
            alert.getSession());
    if (body.number("onsetSeconds").isPresent() || body.number("endSeconds").isPresent()) {
      if (!verdict || alert.getKind() != AlertKind.ICTAL) {
        throw new InvalidInputException("only a true ICTAL alert can be given other times");
      }
      setTimes(review, body);
    }
    store(review);
    if (incident.acknowledgement() == null) {
      store(
          new Review(
              alert.getId(),
              review.getSession(),
              ReviewKind.ACKNOWLEDGED,
              review.getBy(),
              review.getAtMillis(),
              "",
              null,
              null));
    }
    call.answer(ward.incidents().get(alert.getId()).toJson());
  }

  private void addMissed(Call call) throws IOException, InterruptedException {
    SessionRef session = ward.sessions().get(call.path("session")).ref();
    Body body = call.body("onsetSeconds", "endSeconds", "by", "note");
    Review review =
        review(call, body, ReviewKind.MISSED_SEIZURE, UUID.randomUUID().toString(), session);
    setTimes(review, body);
    store(review);
    call.answer(201, missedToJson(review));
  }

  private void withdraw(Call call) throws IOException, InterruptedException {
    SessionRef session = ward.sessions().get(call.path("session")).ref();
    String id = call.path("seizure");
    if (ward.reviews().missed(session.getId()).stream()
        .noneMatch(review -> review.getSubject().equals(id))) {
      throw Refusal.notFound("missed seizure", id);
    }
    store(review(call, call.body("by", "note"), ReviewKind.WITHDRAWN, id, session));
    call.answerNothing();
  }

  private static Review review(
      Call call, Body body, ReviewKind kind, String subject, SessionRef session) {
    return new Review(
        subject,
        session.getId(),
        kind,
        call.caller().signature(body.text("by").orElse(null)),
        System.currentTimeMillis(),
        body.text("note").orElse(""),
        null,
        null);
  }

  private void setTimes(Review review, Body body) {
    double onset = body.number("onsetSeconds").orElseThrow(() -> Body.missing("onsetSeconds"));
    double end = body.number("endSeconds").orElseThrow(() -> Body.missing("endSeconds"));
    long length = ward.sessions().get(review.getSession()).seconds();
    if (onset >= end || end > length) {
      throw new InvalidInputException(
          "a seizure must end after its onset and within the session's " + length + " s");
    }
    review.setOnsetSeconds(onset);
    review.setEndSeconds(end);
  }

  private void store(Review review) throws InterruptedException {
    follower.write(Topic.REVIEWS, review.getSubject(), review);
  }
}
