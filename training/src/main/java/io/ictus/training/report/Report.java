package io.ictus.training.report;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.model.alert.AlertSettings;
import io.ictus.training.data.Recording;
import io.ictus.training.score.Curve;
import io.ictus.training.score.Figures;
import io.ictus.training.score.Outcome;
import io.ictus.training.score.ScoreSeries;
import io.ictus.training.score.Szcore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The results of an evaluation, which can be written as text, JSON or HTML.
 *
 * @param title what was scored
 * @param series the scores behind the outcomes; empty where only detections are known
 * @param curve has no points where only detections are known
 * @param cautions what a reader must know before trusting the figures
 */
@API(status = INTERNAL)
public record Report(
    String title,
    List<Outcome> outcomes,
    List<ScoreSeries> series,
    Curve curve,
    List<String> cautions) {
  /** A figure that gets a confidence interval. */
  record Headline(
      String key,
      String label,
      ToDoubleFunction<Figures> figure,
      DoubleFunction<String> format,
      Function<Figures, Figures.Interval> interval) {
    /** Creates a headline whose interval comes from the bootstrap. */
    Headline(
        String key, String label, ToDoubleFunction<Figures> figure, DoubleFunction<String> format) {
      this(key, label, figure, format, figures -> figures.interval(figure));
    }
  }

  static final List<Headline> HEADLINES =
      List.of(
          new Headline(
              "sensitivity",
              "Seizures with an alert raised during them",
              f -> f.pooled().sensitivity(),
              ReportTable::percent),
          new Headline(
              "medianDelaySeconds",
              "Median delay, s",
              f -> f.pooled().medianDelaySeconds(),
              value -> ReportTable.decimal(value, 1)),
          new Headline(
              "falseAlertsPerDay",
              "False alerts a day of background",
              f -> f.pooled().falseAlertsPerDay(),
              value -> ReportTable.decimal(value, 1),
              Figures::falseAlertsPerDayInterval),
          new Headline(
              "falseAlertsPerHour",
              "False alerts an hour of background",
              f -> f.pooled().falseAlertsPerHour(),
              value -> ReportTable.decimal(value, 2),
              f -> {
                Figures.Interval perDay = f.falseAlertsPerDayInterval();
                return new Figures.Interval(perDay.low() / 24, perDay.high() / 24);
              }),
          new Headline(
              "eventSensitivity",
              "SzCORE event sensitivity",
              f -> f.event(Szcore::sensitivity),
              ReportTable::percent),
          new Headline(
              "eventF1", "SzCORE event F1", f -> f.event(Szcore::f1), ReportTable::percent),
          new Headline(
              "eventFpPerDay",
              "SzCORE false positives a day",
              f -> f.event(Szcore::falsePositivesPerDay),
              value -> ReportTable.decimal(value, 1)));

  public Report {
    boolean simulated = outcomes.stream().anyMatch(outcome -> outcome.recording().simulated());
    cautions =
        Stream.concat(
                cautions.stream(),
                simulated
                    ? Stream.of(
                        "Some recordings are SIMULATED. They prove machinery, not clinical accuracy.")
                    : Stream.empty())
            .toList();
  }

  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("title", title);
    cautions.forEach(json.putArray("cautions")::add);
    Figures total = total();
    json.set("total", total.toJson());
    ObjectNode intervals = json.putObject("intervals95");
    for (Headline headline : HEADLINES) {
      Figures.Interval interval = headline.interval().apply(total);
      intervals
          .putArray(headline.key())
          .add(Figures.defined(interval.low()))
          .add(Figures.defined(interval.high()));
    }
    json.putArray("datasets")
        .addAll(Figures.by(Recording::dataset, outcomes).stream().map(Figures::toJson).toList());
    json.putArray("subjects")
        .addAll(Figures.by(Recording::subject, outcomes).stream().map(Figures::toJson).toList());
    ArrayNode montages = json.putArray("montages");
    Map<String, Curve> curves = curvesByMontage();
    for (Figures kind : Figures.byMontage(outcomes)) {
      montages.add(
          kind.toJson()
              .set("curve", toJson(curves.getOrDefault(kind.name(), new Curve(List.of())))));
    }
    json.set("curve", toJson(curve));
    return json;
  }

  private static ArrayNode toJson(Curve curve) {
    return JsonNodeFactory.instance
        .arrayNode()
        .addAll(
            curve.points().stream()
                .map(
                    point ->
                        new Figures("", List.of(point.tally()))
                            .clipsToJson()
                            .put("threshold", point.settings().raiseAt()))
                .toList());
  }

  /**
   * The report as lines of text. Its table of subjects leaves out those who had neither a seizure
   * nor an alert.
   */
  public List<String> toText() {
    List<String> lines = new ArrayList<>(List.of(title));
    cautions.forEach(caution -> lines.add("Caution: " + caution));
    List<Figures> eventful =
        Figures.by(Recording::subject, outcomes).stream()
            .filter(f -> f.pooled().seizures() > 0 || f.pooled().events().falsePositives() > 0)
            .toList();
    for (ReportTable table :
        List.of(headlines(), falseAlerts(), datasets(), ReportTable.of("Subject", eventful))) {
      lines.add("");
      lines.addAll(table.toText());
    }
    return lines;
  }

  /** The report as a self-contained HTML page. */
  public String toHtml() throws IOException {
    return new HtmlPage(this).render();
  }

  Figures total() {
    return Figures.of("all", outcomes);
  }

  /** A curve for full montages and one for few derivations, keyed by {@link Figures#montageOf}. */
  Map<String, Curve> curvesByMontage() {
    if (curve.points().isEmpty()) {
      return Map.of();
    }
    AlertSettings pattern = curve.points().get(0).settings();
    return series.stream()
        .collect(
            Collectors.groupingBy(
                one -> Figures.montageOf(one.recording()),
                Collectors.collectingAndThen(
                    Collectors.toList(), kind -> Curve.of(kind, pattern))));
  }

  /** False alerts by montage, then by data set. */
  ReportTable falseAlerts() {
    return ReportTable.ofFalseAlerts(
        Stream.concat(
                Figures.byMontage(outcomes).stream()
                    .map(kind -> new Figures(ReportTable.montage(kind.name()), kind.subjects())),
                Figures.by(Recording::dataset, outcomes).stream())
            .toList());
  }

  ReportTable datasets() {
    return ReportTable.of(
        "Data set",
        Stream.concat(Figures.by(Recording::dataset, outcomes).stream(), Stream.of(total()))
            .toList());
  }

  ReportTable headlines() {
    Figures total = total();
    return new ReportTable(
        List.of("Figure", "Value", "95 % interval"),
        HEADLINES.stream()
            .map(
                headline -> {
                  Figures.Interval interval = headline.interval().apply(total);
                  return List.of(
                      headline.label(),
                      headline.format().apply(headline.figure().applyAsDouble(total)),
                      ReportTable.range(interval, headline.format()));
                })
            .toList());
  }
}
