package io.ictus.training.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.model.alert.AlertPolicy;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.alert.Sensitivity;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.report.Report;
import io.ictus.training.run.Thresholds;
import io.ictus.training.score.Outcome.Detection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FalseAlertsTest {
  private static final int HOUR = 3600;

  /** The bounds are SciPy's: chi2.ppf(0.025, 2 k) / 2 and chi2.ppf(0.975, 2 k + 2) / 2. */
  @ParameterizedTest
  @CsvSource({"0,0,3.68888", "1,0.02532,5.57164", "9,4.11537,17.0848", "1000,938.973,1063.952"})
  void thePoissonIntervalIsExact(int count, double low, double high) {
    assertThat(Poisson.interval(count).low()).isCloseTo(low, within(1e-3));
    assertThat(Poisson.interval(count).high()).isCloseTo(high, within(1e-3));
  }

  @Test
  void noFalseAlertInAShortTimeIsNoProofOfNone() {
    Figures figures =
        Figures.of(
            "",
            List.of(
                new Outcome(recording("a", 18, List.of(), List.of()), List.of()),
                new Outcome(recording("b", 18, List.of(), List.of()), List.of())));
    assertThat(figures.falseAlertsPerDayInterval().low()).isZero();
    assertThat(figures.falseAlertsPerDayInterval().high()).isCloseTo(3.68888 * 12, within(1e-2));
  }

  @Test
  void gapsAreNotBackgroundAndEarlyAlertsAndFalseStatusAreCounted() {
    Recording recording =
        recording("a", 2, List.of(new Span(100, 900)), List.of(new Span(1000, 1600)));
    Tally tally =
        Tally.of(
            List.of(
                new Outcome(
                    recording,
                    List.of(
                        new Detection(80, new Span(78, 85)),
                        new Detection(110, new Span(105, 900), true),
                        new Detection(2000, new Span(1995, 2900), true)))));
    assertThat(tally.backgroundSeconds()).isEqualTo(HOUR - 890 - 600);
    assertThat(
            List.of(tally.found(), tally.earlyAlerts(), tally.falseAlerts(), tally.falseStatus()))
        .containsExactly(1, 1, 1, 1);
  }

  @ParameterizedTest
  @CsvSource({"98,20,1,0", "71,40,1,0", "60,60,0,1", "90,10,0,0", "104,5,1,0"})
  void anEventThatBeginsJustAheadOfItsSeizureFindsIt(
      int onset, int seconds, int found, int falseAlerts, @TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("a_events.tsv"),
        "onset\tduration\teventType\n%s\t%s\tsz\n".formatted(onset, seconds));
    Recording recording = recording("a", 18, List.of(new Span(100, 130)), List.of());
    Tally tally = Tally.of(Outcome.readAll(List.of(recording), folder));
    assertThat(tally.found()).isEqualTo(found);
    assertThat(tally.falseAlerts()).isEqualTo(falseAlerts);
    assertThat(tally.delays())
        .allSatisfy(delay -> assertThat(delay).isCloseTo(Math.max(0, onset - 100), within(1e-6)));
  }

  @Test
  void fewDerivationsGetAThresholdAndFiguresOfTheirOwn() throws IOException {
    List<ScoreSeries> series = List.of(withBurst("a", 18, 0.615f), withBurst("b", 2, 0.885f));
    AlertSettings normal = Thresholds.choose(series).get(Sensitivity.NORMAL);
    assertThat(normal.raiseAt()).isEqualTo(0.62);
    assertThat(normal.fewRaiseAt()).isEqualTo(0.89);
    assertThat(series).allMatch(one -> one.alerts(normal).detections().isEmpty());
    assertThat(Thresholds.choose(series.subList(1, 2)).get(Sensitivity.NORMAL))
        .isEqualTo(normal.raisingAt(0.89));

    AlertSettings lenient = normal.raisingAt(0.7);
    Report report =
        new Report(
            "",
            series.stream().map(one -> one.alerts(lenient)).toList(),
            series,
            Curve.of(series, normal),
            List.of());
    JsonNode montages = report.toJson().get("montages");
    assertThat(montages.findValuesAsText("name")).containsExactly("few", "full");
    assertThat(montages.at("/0/clips/falseAlertsPerDay").asDouble()).isEqualTo(24);
    assertThat(montages.at("/1/clips/falseAlertsPerDay").asDouble()).isZero();
    assertThat(report.toText())
        .anyMatch(line -> line.matches("Few derivations .* 24.0 +0.6 to 133.7 .*"));
    assertThat(report.toHtml()).contains("Few derivations", "Full montage").doesNotContain("NaN");
  }

  @Property(tries = 40, seed = "1")
  void skippingQuietSecondsChangesNoAlert(@ForAll long seed) {
    Random random = new Random(seed);
    AlertSettings settings =
        new AlertSettings(1 + random.nextInt(6), 0.6, 0.36, 1 + random.nextInt(25), 0.5);
    SessionRef session = new SessionRef("", "", Origin.REPLAY, 0L, null, false, 1.0);
    ScoreSeries series = new ScoreSeries(recording("a", 2, List.of(), List.of()), new float[0]);
    AlertPolicy policy = new AlertPolicy(settings);
    AlertingState state = AlertPolicy.newState();
    List<Alert> alerts = new ArrayList<>();
    double level = 0;
    for (long second = 1; second < HOUR; second += random.nextInt(100) == 0 ? 40 : 1) {
      level = random.nextInt(25) > 0 ? level : random.nextBoolean() ? 0 : random.nextDouble(0.7);
      float score = (float) (level + random.nextDouble(0.3));
      int derivations = second / 900 % 2 == 0 ? 1 : 0;
      series.add(second, score, derivations);
      Map<String, Float> shares = derivations == 0 ? Map.of() : Map.of("C3-M2", 1f);
      alerts.addAll(
          policy.apply(state, new Score(session, second, "", score, shares, false, null, null)));
    }
    alerts.addAll(policy.apply(state, new Score(session, 0L, "", 0f, Map.of(), true, null, null)));
    alerts.removeIf(alert -> alert.getKind() != AlertKind.ICTAL);

    List<Detection> detections = series.alerts(settings).detections();
    assertThat(detections.stream().map(Detection::atSeconds))
        .isNotEmpty()
        .containsExactlyElementsOf(
            alerts.stream()
                .filter(a -> a.getPhase() == AlertPhase.RAISED)
                .map(Alert::getAtSeconds)
                .toList());
    assertThat(detections.stream().map(Detection::span))
        .containsExactlyElementsOf(
            alerts.stream()
                .filter(a -> a.getPhase() == AlertPhase.CLEARED)
                .map(a -> new Span(a.getOnsetSeconds(), a.getEndSeconds().orElseThrow()))
                .toList());
  }

  private static ScoreSeries withBurst(String subject, int derivations, float height) {
    ScoreSeries series =
        new ScoreSeries(recording(subject, derivations, List.of(), List.of()), new float[0]);
    for (int second = 1; second <= HOUR; second++) {
      series.add(second, second / 20 == 9 ? height : 0, derivations);
    }
    return series;
  }

  private static Recording recording(
      String subject, int derivations, List<Span> seizures, List<Span> gaps) {
    Recording plain =
        new Recording(
            Path.of(subject + ".edf"), "set", subject, HOUR, seizures, false, false, null);
    return new Recording(
        plain.file(),
        "set",
        subject,
        HOUR,
        seizures,
        false,
        false,
        null,
        gaps,
        derivations,
        plain.reader());
  }
}
