package io.ictus.training.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ictus.model.alert.Sensitivity;
import io.ictus.training.Corpus;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.report.Report;
import io.ictus.training.run.Thresholds;
import io.ictus.training.score.Outcome.Detection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScoringTest {
  @Test
  void szcoreAgreesWithTheReferenceScorerOnEveryCase() throws IOException {
    List<String> cases = Files.readAllLines(Corpus.path("scoring-cases.jsonl"));
    assertThat(cases).hasSize(60);
    for (String line : cases) {
      JsonNode json = new ObjectMapper().readTree(line);
      double seconds = json.get("durationSeconds").asDouble();
      check(
          Szcore.events(spans(json.get("reference")), spans(json.get("hypothesis")), seconds),
          json.get("event"),
          line);
      check(
          Szcore.samples(spans(json.get("reference")), spans(json.get("hypothesis")), seconds),
          json.get("sample"),
          line);
    }
  }

  @Test
  void eventsAreMergedCutAndWidened() {
    List<Span> reference =
        List.of(new Span(1000, 1010), new Span(1099, 1110), new Span(2000, 2301));
    assertThat(Szcore.events(reference, List.of(new Span(960, 970), new Span(1169, 1175)), 3600))
        .isEqualTo(new Szcore(3, 1, 1, 3600));
  }

  @Test
  void clipScoringCountsOnlyAlertsRaisedDuringASeizure() {
    List<Span> seizures =
        List.of(new Span(100, 120), new Span(400, 420), new Span(700, 720), new Span(1000, 1020));
    Tally tally =
        Tally.of(
            List.of(
                new Outcome(
                    recording("a", seizures, false),
                    List.of(alert(107), alert(400), alert(721), alert(1020), alert(1500))),
                new Outcome(recording("a", List.of(), true), List.of(alert(5))),
                new Outcome(recording("b", List.of(), false), List.of(alert(5), alert(900))),
                new Outcome(recording("b", List.of(), false), List.of())));
    assertThat(tally.delays()).containsExactly(7.0, 20.0);
    assertThat(tally.medianDelaySeconds()).isEqualTo(13.5);
    assertThat(tally.events().truePositives()).isEqualTo(4);
    assertThat(tally.falseAlerts()).isEqualTo(3);
    assertThat(tally.backgroundSeconds()).isEqualTo(3 * 1800 - 4 * 110);
    assertThat(List.of(tally.background(), tally.postictal()))
        .containsExactly(new Tally.Files(2, 1), new Tally.Files(1, 1));
  }

  @Test
  void szcoreIsAveragedOverSubjectsAndIntervalsResampleThem() {
    List<Span> three = List.of(new Span(100, 120), new Span(400, 420), new Span(700, 720));
    Figures figures =
        Figures.of(
            "all",
            List.of(
                new Outcome(recording("a", three, false), List.of()),
                new Outcome(recording("b", three.subList(0, 1), false), List.of(alert(105))),
                new Outcome(recording("c", List.of(), false), List.of())));
    assertThat(figures.pooled().sensitivity()).isEqualTo(0.25);
    assertThat(figures.event(Szcore::sensitivity)).isEqualTo(0.5);
    assertThat(figures.interval(f -> f.pooled().sensitivity()))
        .isEqualTo(new Figures.Interval(0, 1));
  }

  @Test
  void thresholdsRiseJustPastWhatWouldGiveTooManyFalseAlerts() {
    float[] scores = new float[1800];
    Arrays.fill(scores, 100, 120, 0.815f);
    Arrays.fill(scores, 900, 920, 0.665f);
    var chosen =
        Thresholds.choose(List.of(new ScoreSeries(recording("a", List.of(), false), scores)));
    assertThat(chosen.get(Sensitivity.NORMAL).raiseAt()).isEqualTo(0.82);
    assertThat(chosen.get(Sensitivity.HIGH).raiseAt()).isEqualTo(0.67);
  }

  @Test
  void namesStayTextInThePage() throws IOException {
    Outcome outcome =
        new Outcome(recording("<script>$1{{curve}}", List.of(new Span(1, 9)), false), List.of());
    assertThat(
            new Report("<b>", List.of(outcome), List.of(), new Curve(List.of()), List.of())
                .toHtml())
        .contains("&lt;script&gt;$1{{curve}}", "&lt;b&gt;")
        .doesNotContain("<script", "<b>", "http:", "https:", "NaN");
  }

  private static Recording recording(String subject, List<Span> seizures, boolean postictal) {
    return new Recording(
        Path.of(subject + ".edf"), "set", subject, 1800, seizures, postictal, false, null);
  }

  private static Detection alert(double at) {
    return new Detection(at, new Span(at - 3, at + 5));
  }

  private static List<Span> spans(JsonNode pairs) {
    return pairs
        .valueStream()
        .map(pair -> new Span(pair.get(0).asDouble(), pair.get(1).asDouble()))
        .toList();
  }

  private static void check(Szcore actual, JsonNode expected, String line) {
    Map<String, Number> figures =
        Map.of(
            "reference",
            actual.reference(),
            "tp",
            actual.truePositives(),
            "fp",
            actual.falsePositives(),
            "sensitivity",
            actual.sensitivity(),
            "precision",
            actual.precision(),
            "f1",
            actual.f1(),
            "fpPerDay",
            actual.falsePositivesPerDay());
    figures.forEach(
        (name, value) ->
            assertThat(value.doubleValue())
                .as("%s in %s", name, line)
                .isCloseTo(
                    expected.get(name).isNull() ? Double.NaN : expected.get(name).asDouble(),
                    within(1e-4)));
  }
}
