package io.ictus.model.alert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Forecast;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Prediction;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PreictalPolicyTest {
  private static final SessionRef SESSION =
      new SessionRef("bed", "s", Origin.LIVE, 0L, null, false, 1.0);
  private static final AlertPolicy POLICY =
      new AlertPolicy(new AlertSettings(1, 0.8, 0.4, 1), new PreictalSettings(4, 0.7, 2, 18, 30));

  @Test
  void briefEvidenceRaisesNothing() {
    assertThat(run("ffff----ff--nn--")).isEmpty();
  }

  @Test
  void aWarningOutlastsItsEvidenceExpiresAndIsNotRepeatedWithinTheRefractoryTime() {
    List<Alert> alerts = run("f".repeat(5) + "-".repeat(15) + "f".repeat(16));
    assertThat(alerts)
        .extracting(Alert::getPhase, Alert::getAtSeconds, alert -> alert.getReason().orElse(null))
        .containsExactly(
            tuple(AlertPhase.RAISED, 5.0, null),
            tuple(AlertPhase.CLEARED, 25.0, ClearReason.EXPIRED),
            tuple(AlertPhase.RAISED, 35.0, null));
    assertThat(alerts.get(0).getForecast()).contains(new Forecast(2.0, 18.0, 30.0, "40-20 min"));
    assertThat(alerts.get(0).getModel()).isEqualTo("mine");
  }

  @Test
  void theBandIsUpdatedAndASeizureEndsTheWarning() {
    List<Alert> alerts = run("ffffffnnnnnn!");
    assertThat(alerts)
        .extracting(Alert::getId, Alert::getPhase)
        .containsExactly(
            tuple("s:PREICTAL:5", AlertPhase.RAISED),
            tuple("s:PREICTAL:5", AlertPhase.UPDATED),
            tuple("s:ICTAL:12", AlertPhase.RAISED),
            tuple("s:PREICTAL:5", AlertPhase.CLEARED));
    assertThat(alerts.get(1).getForecast().flatMap(Forecast::getBand)).contains("20-0 min");
    assertThat(alerts.get(3).getReason()).contains(ClearReason.SEIZURE);
  }

  /** One second each: f far, n near, - neither, ! ictal. */
  private static List<Alert> run(String pattern) {
    AlertingState state = AlertPolicy.newState();
    List<Alert> alerts = new ArrayList<>();
    for (int i = 0; i < pattern.length(); i++) {
      char c = pattern.charAt(i);
      Prediction prediction =
          new Prediction(
              "mine",
              Map.of(
                  "preictal 40-20 min",
                  c == 'f' ? 1f : 0f,
                  "preictal 20-0 min",
                  c == 'n' ? 1f : 0f));
      alerts.addAll(
          POLICY.apply(
              state,
              new Score(
                  SESSION, i + 1L, "m", c == '!' ? 1f : 0f, Map.of(), false, prediction, null)));
    }
    return alerts;
  }
}
