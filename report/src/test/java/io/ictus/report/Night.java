package io.ictus.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ictus.schemas.Codec;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.Note;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.display.DisplayFilters;
import io.ictus.signal.display.DisplayMontage;
import io.ictus.signal.display.TracePage;
import io.ictus.signal.display.Traces;
import java.io.IOException;
import java.io.StringReader;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

/** The made-up findings of one session that starts at 22:30. */
final class Night {
  static {
    Codec.trustRecords();
  }

  final List<Alert> alerts = new ArrayList<>();
  final List<Review> reviews = new ArrayList<>();
  final List<Note> notes = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  final Map<String, ModelCard> models = new HashMap<>();
  String name = "night";
  Origin origin = Origin.REPLAY;
  TimeAxis axis = TimeAxis.ofRecording(0, Optional.of(LocalDateTime.parse("2026-02-03T22:30")));
  long partFrom;
  long seconds = 7200;
  Span period;
  boolean allAlerts = true;
  int derivations = 18;

  /** Microvolts by the second of the session. Null means that no EEG is kept. */
  DoubleUnaryOperator eeg;

  Alert add(AlertKind kind, double onset, double end) {
    Alert alert =
        Alert.newBuilder()
            .setId(kind + ":" + onset)
            .setSession(session())
            .setKind(kind)
            .setPhase(AlertPhase.CLEARED)
            .setPriority(Priority.MEDIUM)
            .setOnsetSeconds(onset)
            .setAtSeconds(end)
            .setEndSeconds(end)
            .setReason(ClearReason.RESOLVED)
            .setConfidence(0.9)
            .setChannels(List.of(name))
            .setModel("m")
            .build();
    alerts.add(alert);
    return alert;
  }

  Night seizure(double onset, double end) {
    add(AlertKind.ICTAL, onset, end);
    return this;
  }

  Night review(ReviewKind kind, double alertOnset, Double onset, Double end) {
    reviews.add(new Review("ICTAL:" + alertOnset, "s", kind, name, 0L, name, onset, end));
    return this;
  }

  /** Single quotes stand for double ones. */
  Night model(String modelName, String manifest) throws IOException {
    models.put(modelName, new ModelCard(new ObjectMapper().readTree(manifest.replace('\'', '"'))));
    return this;
  }

  Findings findings() {
    Score score =
        Score.newBuilder()
            .setSession(session())
            .setEndSecond(seconds)
            .setModel("m")
            .setIctal(0)
            .setDerivations(
                IntStream.range(0, derivations)
                    .boxed()
                    .collect(Collectors.toMap(i -> "d" + i, i -> 0f)))
            .build();
    Findings.Part part =
        new Findings.Part(
            session(),
            0,
            partFrom,
            seconds,
            List.of(score),
            alerts,
            allAlerts,
            reviews,
            notes,
            warnings,
            this::traces);
    Span span = period == null ? new Span((double) partFrom, (double) seconds) : period;
    return new Findings(
        name, axis, (long) span.from(), (long) span.to(), List.of(part), null, models);
  }

  String html() throws Exception {
    ReportPage page = new ReportPage(1);
    page.add(findings());
    return htmlOf(page);
  }

  /** The page's words, with a bar between cells. */
  String text() throws Exception {
    return parse(html().replace("</td>", "|</td>")).getDocumentElement().getTextContent();
  }

  static String htmlOf(ReportPage page) {
    return new String(page.toBytes(Instant.EPOCH.atZone(ZoneOffset.UTC)), UTF_8);
  }

  /** The body has no void element, and so is also XML. */
  static Document parse(String html) throws Exception {
    String body = html.substring(html.indexOf("<body"), html.lastIndexOf("</html>"));
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(body)));
  }

  private SessionRef session() {
    return new SessionRef("bed", "s", origin, 0L, name, false, 1.0);
  }

  private Traces traces(long from, long to, DisplayFilters filters) {
    TracePage page = new TracePage(from, to, DisplayMontage.RECORDED, filters);
    if (eeg != null) {
      float[] values = new float[(int) (128 * (to - from))];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) eeg.applyAsDouble(from + i / 128.0);
      }
      page.add(
          new SignalFormat(Collections.nCopies(derivations, name), 128),
          new Samples(
              128 * from, Collections.nCopies(derivations, values).toArray(float[][]::new)));
    }
    return page.finish();
  }
}
