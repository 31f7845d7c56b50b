package io.ictus.gateway.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.gateway.Refusal;
import io.ictus.gateway.archive.Archive;
import io.ictus.gateway.archive.BidsExport;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Query;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.WardState;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.state.ExportKind;
import io.ictus.signal.display.Traces;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/** The routes that return a session's stored EEG, scores and frames, or export it. */
final class SignalRoutes {
  private static final long MAX_EEG_SECONDS = 120;
  private static final long MAX_TRACE_SECONDS = 60;
  private static final long MAX_SCORE_SECONDS = 3600;
  private static final long MAX_SECOND = 1_000_000_000;

  private final WardState ward;
  private final Archive archive;
  private final Exports audit;

  /**
   * Limits concurrent exports, since each holds one of the archive's readers until its download
   * ends.
   */
  private final Semaphore exports = new Semaphore(2);

  SignalRoutes(WardState ward, Archive archive, Exports audit) {
    this.ward = ward;
    this.audit = audit;
    this.archive = archive;
  }

  List<Route> routes() {
    return List.of(
        Route.get("/alerts/{alert}/eeg", Right.VIEW, this::eegAroundAlert),
        Route.get("/sessions/{session}/eeg", Right.VIEW, this::eeg),
        Route.get("/sessions/{session}/traces", Right.VIEW, this::traces),
        Route.get("/sessions/{session}/annotations", Right.VIEW, this::annotations),
        Route.get("/sessions/{session}/scores", Right.VIEW, this::scores),
        Route.get("/sessions/{session}/frames", Right.VIEW, this::frames),
        Route.get("/sessions/{session}/export", Right.REVIEW, this::export));
  }

  private void eegAroundAlert(Call call) throws IOException, InterruptedException {
    Query query = call.query("before", "after");
    Alert alert = ward.incidents().get(call.path("alert")).alert();
    long onset = (long) alert.getOnsetSeconds();
    ObjectNode json =
        eeg(
            ward.sessions().get(alert.getSession().getId()),
            Math.max(0, onset - query.number("before", 0, MAX_EEG_SECONDS / 2).orElse(10L)),
            onset + query.number("after", 1, MAX_EEG_SECONDS / 2).orElse(20L));
    if (json.path("epochs").isEmpty()) {
      throw new Refusal(
          410,
          "no EEG is stored for that time; " + Topic.CHUNKS.name() + " keeps it only for a while");
    }
    alert.getChannels().forEach(json.putArray("channels")::add);
    call.answer(json);
  }

  private void eeg(Call call) throws IOException, InterruptedException {
    SessionView session = session(call);
    Span span = Span.of(call.query("from", "to"), session, 10, MAX_EEG_SECONDS);
    call.answer(eeg(session, span.from(), span.to()));
  }

  private ObjectNode eeg(SessionView session, long from, long to)
      throws IOException, InterruptedException {
    Archive.Eeg eeg = archive.eeg(session, from, to);
    ObjectNode json =
        Json.object().put("origin", session.ref().getOrigin().name()).put("rateHz", Epoch.RATE_HZ);
    eeg.derivations().forEach(json.putArray("derivations")::add);
    ArrayNode epochs = json.putArray("epochs");
    for (Epoch epoch : eeg.epochs()) {
      ArrayNode rows = epochs.addObject().put("second", epoch.second()).putArray("microvolts");
      Stream.of(epoch.microvolts()).forEach(row -> Json.addRounded(rows.addArray(), row, 1));
    }
    return json;
  }

  private void traces(Call call) throws IOException, InterruptedException {
    SessionView session = session(call);
    Query query = call.query("from", "to", "montage", "lowHz", "highHz", "notchHz");
    Span span = Span.of(query, session, 10, MAX_TRACE_SECONDS);
    Traces page =
        archive.traces(
            session, span.from(), span.to(), TraceQuery.montage(query), TraceQuery.filters(query));
    call.answer(200, "application/json", TraceJson.of(page, session.ref().getOrigin()));
  }

  private void annotations(Call call) throws IOException, InterruptedException {
    SessionView session = session(call);
    var unused = call.query();
    Archive.Notes notes = archive.notes(session);
    call.answer(
        Json.list(
                "annotations",
                notes.annotations().stream()
                    .map(
                        one ->
                            Json.object()
                                .put("onsetSeconds", one.onsetSeconds())
                                .put("durationSeconds", one.durationSeconds())
                                .put("text", one.text())))
            .put("start", notes.start()));
  }

  private void scores(Call call) throws IOException, InterruptedException {
    SessionView session = session(call);
    Span span = Span.of(call.query("from", "to"), session, 600, MAX_SCORE_SECONDS);
    call.answer(
        Json.list(
            "scores",
            archive.scores(session, span.from(), span.to()).stream()
                .map(
                    score ->
                        Json.object()
                            .put("endSecond", score.getEndSecond())
                            .put("ictal", Json.rounded(score.getIctal(), 3))
                            .put("preictal", Json.preictal(score)))));
  }

  private void frames(Call call) throws IOException, InterruptedException {
    SessionView session = session(call);
    long second = call.query("at").number("at", 0, MAX_SECOND).orElse(session.seconds());
    Map<String, ByteBuffer> images =
        archive.frame(session, second).map(Frame::getImages).orElse(Map.of());
    call.answer(
        Json.list(
                "frames",
                new TreeMap<>(images)
                    .entrySet().stream()
                        .map(image -> toJson(FrameSpec.parse(image.getKey()), image.getValue())))
            .put("endSecond", second));
  }

  private void export(Call call) throws IOException, InterruptedException {
    SessionView session = session(call);
    Query query = call.query("subject", "from", "to", "by");
    String by = call.caller().signature(query.text("by").orElse(null));
    // The export stops at the last scored second, since a later seizure would have no label yet.
    long to = Math.min(session.seconds(), query.number("to", 1, MAX_SECOND).orElse(MAX_SECOND));
    long from = query.number("from", 0, Math.max(0, to - 1)).orElse(0L);
    if (!exports.tryAcquire()) {
      throw Refusal.unavailable("two exports are running already; try again");
    }
    try {
      BidsExport export =
          new BidsExport(archive, session, ward.seizures(session), query.text("subject"), from, to);
      audit.record(ExportKind.EEG, ward.occupancy().of(session).between(from, to), by);
      export.writeTo(
          call.stream(
              "application/zip",
              Map.of("Content-Disposition", "attachment; filename=\"" + export.name() + ".zip\"")));
    } finally {
      exports.release();
    }
  }

  private SessionView session(Call call) {
    return ward.sessions().get(call.path("session"));
  }

  private static ObjectNode toJson(FrameSpec spec, ByteBuffer packed) {
    ObjectNode json = Json.object().put("id", spec.id());
    spec.shape().forEach(json.putArray("shape")::add);
    Json.addRounded(json.putArray("values"), spec.unpackAll(List.of(packed)), 2);
    return json;
  }

  /** The range of seconds that a request asks for. The default is the end of the session. */
  private record Span(long from, long to) {
    static Span of(Query query, SessionView session, long usual, long longest) {
      Optional<Long> from = query.number("from", 0, MAX_SECOND);
      long to =
          query
              .number("to", from.orElse(0L), from.map(start -> start + longest).orElse(MAX_SECOND))
              .orElse(from.map(start -> start + usual).orElse(session.seconds()));
      return new Span(from.orElse(Math.max(0, to - usual)), to);
    }
  }
}
