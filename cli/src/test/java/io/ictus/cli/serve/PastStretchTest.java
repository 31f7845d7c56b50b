package io.ictus.cli.serve;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ictus.cli.Run;
import io.ictus.ingest.Pace;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.state.TrendStep;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class PastStretchTest {
  private static final int ONSET = 120;

  private final PastSession past = new PastSession(DemoPatient.ALL.get(0), ONSET + 240, 0);
  private final PastStretch whole = past.stretch(0, ONSET + 20, Pace.UNLIMITED);
  private final PastStretch part = past.stretch(ONSET - 8, ONSET + 20, Pace.UNLIMITED);

  @Test
  void aStretchGetsTheScoresAndAlertsOfItsWholeSession() throws IOException {
    try (Ward ward =
        new Ward(Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU)))) {
      PastStretch.Scored expected = whole.score(ward);
      PastStretch.Scored scored = part.score(ward);

      assertThat(scored.alerts())
          .isNotEmpty()
          .extracting(PastStretchTest::decision)
          .isEqualTo(expected.alerts().stream().map(PastStretchTest::decision).toList());
      assertThat(scored.probabilities()).hasSize(7);
      for (TrendStep step : scored.probabilities()) {
        TrendStep same = expected.probabilities().get((int) step.getEndSecond() / 4 - 1);
        assertThat(step.getProbability().orElseThrow())
            .isCloseTo(same.getProbability().orElseThrow(), within(0.005f));
      }
    }
  }

  @Test
  void aStretchHasEachOfItsStepsOfTheTrendsOnce() {
    assertThat(part.trends())
        .extracting(TrendStep::getEndSecond)
        .containsExactly(116L, 120L, 124L, 128L, 132L, 136L, 140L);
  }

  @Test
  void anImpossibleHistoryIsRefusedBeforeAnythingStarts() {
    for (String hours : List.of("-1", "25", "NaN")) {
      Run run = ictus("demo", "--history-hours", hours);
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).hasLineCount(1).contains("--history-hours");
    }
  }

  private static String decision(Alert alert) {
    return alert.getId() + " " + alert.getPhase() + " " + alert.getAtSeconds();
  }
}
