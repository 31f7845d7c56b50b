package io.ictus.training.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ictus.model.alert.PreictalSettings;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.data.States;
import io.ictus.training.data.Timeline;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PredictionScoreTest {
  private static final int HOUR = 3600;
  private static final PreictalSettings SETTINGS = new PreictalSettings(60, 0.7, 300, 1800, 2100);

  @Test
  void anAlarmIsTrueOnlyIfTheOnsetFallsInItsOccurrencePeriod() {
    List<Span> seizures =
        Stream.of(2.0, 4.0, 6.0, 6.2, 30.0)
            .map(hour -> new Span(hour * HOUR, hour * HOUR + 60))
            .toList();
    PredictionScore score =
        PredictionScore.of(
            List.of(2.0 * HOUR - 300, 4.0 * HOUR - 299, 6.0 * HOUR - 2101),
            seizures,
            List.of(new Span(0, 10 * HOUR)),
            SETTINGS);
    assertThat(score.seizures())
        .as("not the one in a cluster, nor the one without a recorded past")
        .isEqualTo(3);
    assertThat(score.predicted()).isEqualTo(1);
    assertThat(score.falsePredictions()).isEqualTo(2);
    assertThat(score.hoursAtRisk()).isCloseTo(10 - 0.5 - 0.5 - 0.7, within(1e-9));
    assertThat(score.warningShare()).isCloseTo(3 * 2100.0 / (10 * HOUR), within(1e-9));
  }

  /** Expected: scipy.stats.binom.sf(k - 1, K, 1 - exp(-rate * 0.5)). */
  @Test
  void theChanceTestIsABinomialTailAndNeverAssumesARateOfZero() {
    assertThat(new PredictionScore(5, 3, 4, 20, 0, 0.5).chanceProbability())
        .isCloseTo(0.0074345, within(1e-6));
    assertThat(new PredictionScore(1, 1, 0, 10, 0, 0.5).chanceProbability())
        .isCloseTo(0.1391083, within(1e-6));
    assertThat(new PredictionScore(0, 0, 0, 0, 0, 0.5).beatsChance()).isFalse();
  }

  @Test
  void aSplitInTimeKeepsAPostictalFileAndLeavesOutTheNextSeizures() {
    BiFunction<String, List<Span>, Recording> file =
        (name, seizures) ->
            new Recording(Path.of(name), "set", "s", 1000, seizures, false, false, null);
    Timeline timeline =
        new Timeline(
            List.of(
                file.apply("1", List.of(new Span(900, 950))),
                file.apply("2", List.of(new Span(500, 550))),
                file.apply("3", List.of()),
                file.apply("4", List.of(new Span(900, 950)))));
    assertThat(timeline.isDated()).isFalse();
    assertThat(IntStream.of(1, 2, 3).map(seizures -> timeline.upToSeizure(seizures).size()))
        .containsExactly(1, 3, 4);
  }

  @Test
  void statesFollowThePaperAcrossFiles() {
    LocalDateTime midnight = LocalDateTime.of(2076, 1, 1, 0, 0);
    Recording first =
        new Recording(Path.of("b.edf"), "set", "s", 5 * HOUR, List.of(), false, false, midnight);
    Recording second =
        new Recording(
            Path.of("a.edf"),
            "set",
            "s",
            6 * HOUR,
            List.of(new Span(600, 660), new Span(2400, 2460)),
            false,
            false,
            midnight.plusHours(5));
    Timeline timeline = new Timeline(List.of(second, first));
    States states = new States(3, HOUR, 4 * HOUR);
    assertThat(states.classes())
        .containsExactly(
            "interictal", "preictal 60-40 min", "preictal 40-20 min", "preictal 20-0 min", "ictal");
    assertThat(states.spansOf(0, timeline))
        .containsExactly(new Span(0, HOUR + 600), new Span(9 * HOUR + 2460, 11 * HOUR));
    assertThat(states.spansOf(1, timeline))
        .containsExactly(new Span(4 * HOUR + 600, 4 * HOUR + 1800));
    assertThat(timeline.within(second, states.spansOf(2, timeline)))
        .containsExactly(new Span(660, 1200));
    assertThat(timeline.within(first, states.spansOf(3, timeline)))
        .containsExactly(new Span(5 * HOUR - 600, 5 * HOUR));
  }

  @Test
  void aPredictorThatIsAlwaysWarningFailsThoughItWouldBeatRandomAlarms() {
    PredictionScore always = new PredictionScore(6, 6, 33, 1.725, 0.97, 165 / 3600.0);
    assertThat(always.chanceProbability()).isLessThan(0.05);
    assertThat(always.beatsChance()).isFalse();
  }
}
