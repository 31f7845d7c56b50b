package io.ictus.model.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.TrendStep;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ProbabilityTrendTest {
  @Test
  void eachStepsHighestScoreIsWrittenWhateverTheRestarts() {
    Random random = new Random(1);
    List<TrendStep> written = new ArrayList<>();
    Map<String, Float> expected = new HashMap<>();
    ProbabilityTrend trend = new ProbabilityTrend((session, step) -> written.add(step));
    for (int second = 1; second <= 402; second++) {
      // The first two have the same hash.
      for (String id : List.of("Aa", "BB", "other")) {
        float ictal = random.nextInt(101) / 100f;
        expected.merge(id + (second + 3) / 4 * 4, ictal, Math::max);
        trend.add(score(id, second, ictal));
      }
      if (random.nextInt(20) == 0) {
        trend = new ProbabilityTrend((session, step) -> written.add(step));
      }
    }

    Map<String, Float> actual = new HashMap<>();
    for (TrendStep step : written) {
      actual.merge(
          step.getSession() + step.getEndSecond(), step.getProbability().orElseThrow(), Math::max);
    }
    assertThat(actual).isEqualTo(expected);
    assertThat(written.stream().filter(step -> step.getSession().equals("other")))
        .hasSizeLessThan(250);
  }

  @Test
  void aFailedWriteIsNoFailureOfScoringAndIsTriedAgain() {
    List<TrendStep> tried = new ArrayList<>();
    ProbabilityTrend trend =
        new ProbabilityTrend(
            (session, step) -> {
              tried.add(step);
              throw new IllegalStateException("a test of a failing writer");
            });

    trend.add(score("s", 1, 0.5f));
    trend.add(score("s", 2, 0.5f));

    assertThat(tried).hasSize(2);
  }

  private static Score score(String id, long second, float ictal) {
    return Score.newBuilder()
        .setSession(new SessionRef("bed", id, Origin.SIMULATED, 0L, null, true, 1.0))
        .setEndSecond(second)
        .setModel("test")
        .setIctal(ictal)
        .build();
  }
}
