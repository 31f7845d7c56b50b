package io.ictus.model.alert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.ictus.schemas.Codec;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AlertPolicyTest {
  private static final AlertSettings SETTINGS = new AlertSettings(3, 0.8, 0.4, 5);
  private static final SessionRef SESSION =
      new SessionRef("bed", "s", Origin.LIVE, 0L, null, false, 1.0);

  private final AlertPolicy policy = new AlertPolicy(SETTINGS);

  @Test
  void aSeizureIsRaisedOnceAndClearedOnceDespiteADip() {
    List<Alert> alerts = run("0000999999000999999000000000");
    assertThat(alerts)
        .extracting(Alert::getId, Alert::getPhase, Alert::getOnsetSeconds, Alert::getAtSeconds)
        .containsExactly(
            tuple("s:ICTAL:4", AlertPhase.RAISED, 4.0, 7.0),
            tuple("s:ICTAL:4", AlertPhase.CLEARED, 4.0, 25.0));
    assertThat(alerts.get(0).getEndSeconds()).isEmpty();
    assertThat(alerts.get(1).getEndSeconds()).contains(19.0);
    assertThat(alerts.get(1).getReason()).contains(ClearReason.RESOLVED);
  }

  @Test
  void anAlertThatOnlyTheMeanRaisesStartsAtItsOneHighScore() {
    AlertPolicy narrow = new AlertPolicy(new AlertSettings(3, 0.45, 0.44, 5));
    AlertingState state = AlertPolicy.newState();
    assertThat(scores("0000933").stream().flatMap(score -> narrow.apply(state, score).stream()))
        .extracting(Alert::getOnsetSeconds, Alert::getAtSeconds)
        .containsExactly(tuple(4.0, 7.0));
  }

  @Test
  void fewDerivationsHaveTheirOwnThresholdAndScoresThatNameNoneHaveTheUsualOne() {
    AlertPolicy twofold = new AlertPolicy(new AlertSettings(3, 0.6, 0.3, 5, 0.8));
    Map.of(0, 3.0, 1, 7.0, 12, 7.0, 13, 3.0)
        .forEach(
            (derivations, raisedAt) -> {
              AlertingState state = AlertPolicy.newState();
              List<Alert> alerts = new ArrayList<>();
              for (Score score : scores("77777999")) {
                score.setDerivations(
                    IntStream.range(0, derivations)
                        .boxed()
                        .collect(Collectors.toMap(d -> "d" + d, d -> 0.1f)));
                alerts.addAll(twofold.apply(state, score));
              }
              assertThat(alerts)
                  .extracting(Alert::getAtSeconds)
                  .as("with %s", derivations)
                  .containsExactly(raisedAt);
            });
  }

  @Test
  void briefPeaksAndMiddlingScoresRaiseNothingEvenAtTheStart() {
    assertThat(run("99009907777777777")).isEmpty();
  }

  @Test
  void scoresBetweenTheThresholdsKeepAnAlertOpenUntilTheSessionEnds() {
    assertThat(run("999555555555555."))
        .extracting(Alert::getAtSeconds, Alert::getReason)
        .containsExactly(
            tuple(3.0, Optional.empty()), tuple(15.0, Optional.of(ClearReason.SESSION_ENDED)));
  }

  @Test
  void aGapIsAnAlertOfItsOwnAndDoesNotClearASeizure() {
    List<Alert> alerts = run("999__________999");
    assertThat(alerts)
        .extracting(Alert::getKind, Alert::getPhase)
        .containsExactly(
            tuple(AlertKind.ICTAL, AlertPhase.RAISED),
            tuple(AlertKind.NO_SIGNAL, AlertPhase.RAISED),
            tuple(AlertKind.NO_SIGNAL, AlertPhase.CLEARED));
    assertThat(alerts.get(2).getOnsetSeconds()).isEqualTo(3);
    assertThat(alerts.get(2).getEndSeconds()).contains(13.0);
  }

  @Test
  void theAlertNamesTheStrongestDerivationsFirst() {
    AlertingState state = AlertPolicy.newState();
    List<Alert> alerts =
        LongStream.rangeClosed(1, 3)
            .mapToObj(
                s ->
                    new Score(
                        SESSION,
                        s,
                        "m",
                        1f,
                        Map.of("C3-P3", 0.35f, "T7-P7", 0.55f, "FZ-CZ", 0.1f),
                        false,
                        null,
                        null))
            .flatMap(score -> policy.apply(state, score).stream())
            .toList();
    assertThat(alerts)
        .singleElement()
        .extracting(Alert::getChannels)
        .isEqualTo(List.of("T7-P7", "C3-P3"));
  }

  @Test
  void tenContinuousMinutesAreStatusEpilepticusAndOneSecondLessIsNot() {
    assertThat(status("9".repeat(599) + "0".repeat(30))).isEmpty();
    assertThat(status("0".repeat(10) + "9".repeat(650) + "0".repeat(30)))
        .extracting(
            Alert::getPhase, Alert::getPriority, Alert::getOnsetSeconds, Alert::getAtSeconds)
        .containsExactly(
            tuple(AlertPhase.RAISED, Priority.HIGH, 10.0, 610.0),
            tuple(AlertPhase.CLEARED, Priority.HIGH, 10.0, 666.0));
  }

  @Test
  void aFifthOfAnyHourIsStatusEpilepticusUntilTheHourHoldsLess() {
    assertThat(status(("9".repeat(100) + "0".repeat(420)).repeat(20))).isEmpty();
    assertThat(status(("9".repeat(240) + "0".repeat(60)).repeat(3) + "0".repeat(3600)))
        .extracting(Alert::getPhase, Alert::getOnsetSeconds, Alert::getAtSeconds)
        .containsExactly(
            tuple(AlertPhase.RAISED, 0.0, 840.0), tuple(AlertPhase.CLEARED, 0.0, 3601.0));
  }

  @Test
  void lastingFaultsAreNamedAndRaiseThePriorityOnceHalfOfTheChannelsAreGone() {
    AlertingState state = AlertPolicy.newState();
    List<Alert> alerts = new ArrayList<>();
    for (Score score : scores("0".repeat(80))) {
      long second = score.getEndSecond();
      Map<String, String> faults = new HashMap<>();
      faults.put("O1", second % 20 < 4 ? "FLAT" : null);
      faults.put("C3", second > 10 && second <= 50 ? "RAILED" : null);
      faults.put("T7", second > 20 && second <= 50 ? "NOISY" : null);
      faults.values().removeIf(Objects::isNull);
      score.setQuality(new Quality(4, faults));
      alerts.addAll(policy.apply(state, score));
    }
    assertThat(alerts).extracting(Alert::getId).containsOnly("s:POOR_SIGNAL:10");
    assertThat(alerts)
        .extracting(Alert::getPhase, Alert::getAtSeconds, Alert::getPriority, Alert::getChannels)
        .containsExactly(
            tuple(AlertPhase.RAISED, 15.0, Priority.LOW, List.of("C3")),
            tuple(AlertPhase.UPDATED, 30.0, Priority.MEDIUM, List.of("C3", "T7")),
            tuple(AlertPhase.CLEARED, 60.0, Priority.MEDIUM, List.of("C3", "T7")));
    assertThat(alerts.get(2).getEndSeconds()).contains(50.0);
  }

  @Property(tries = 200, seed = "1")
  void repeatedScoresAndStoringTheStateChangeNothingAndEveryAlertIsClosed(@ForAll long seed) {
    Random random = new Random(seed);
    String pattern =
        random
                .ints(30, 0, 12)
                .mapToObj(
                    i ->
                        "000025799999_"
                            .substring(i + random.nextInt(2))
                            .substring(0, 1)
                            .repeat(1 + random.nextInt(8)))
                .collect(Collectors.joining())
            + ".";
    Codec<AlertingState> codec =
        new Codec<>(AlertingState.getEncoder(), AlertingState.getDecoder());
    List<Score> scores = scores(pattern);
    List<Alert> alerts = new ArrayList<>();
    AlertingState state = AlertPolicy.newState();
    for (int i = 0; i < scores.size(); i++) {
      for (int again = Math.max(0, i - random.nextInt(4)); again <= i; again++) {
        alerts.addAll(policy.apply(state, scores.get(again)));
        state = codec.decode(codec.encode(state));
      }
    }
    assertThat(alerts).isEqualTo(run(pattern)).hasSize((int) state.getAlerts());
    assertThat(alerts.stream().collect(Collectors.groupingBy(Alert::getId)).values())
        .allSatisfy(
            life -> {
              assertThat(life)
                  .extracting(Alert::getPhase)
                  .containsExactly(AlertPhase.RAISED, AlertPhase.CLEARED);
              assertThat(life.get(1).getEndSeconds().orElseThrow())
                  .isGreaterThan(life.get(0).getOnsetSeconds())
                  .isLessThanOrEqualTo(life.get(1).getAtSeconds());
              assertThat(life.get(0).getOnsetSeconds()).isNotNegative();
            });
  }

  private List<Alert> status(String pattern) {
    return run(pattern).stream()
        .filter(alert -> alert.getKind() == AlertKind.STATUS_EPILEPTICUS)
        .toList();
  }

  private List<Alert> run(String pattern) {
    AlertingState state = AlertPolicy.newState();
    return scores(pattern).stream().flatMap(score -> policy.apply(state, score).stream()).toList();
  }

  /** A digit is a second's score in tenths, _ a missing second, and . the end of the session. */
  private static List<Score> scores(String pattern) {
    return IntStream.range(0, pattern.length())
        .filter(i -> pattern.charAt(i) != '_')
        .mapToObj(
            i ->
                new Score(
                    SESSION,
                    i + 1L,
                    "m",
                    Math.max(0, pattern.charAt(i) - '0') / 10f,
                    Map.of(),
                    pattern.charAt(i) == '.',
                    null,
                    null))
        .toList();
  }
}
