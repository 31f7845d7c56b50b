package io.ictus.report;

import static io.ictus.schemas.event.AlertKind.NO_SIGNAL;
import static io.ictus.schemas.event.AlertKind.POOR_SIGNAL;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.state.Note;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a report says of given findings. */
class FindingsTest {
  private static final String FIGURES =
      "{'policy':%s,'sensitivities':{'normal':1,'high':2},'figures':{'crossValidationByMontage':{"
          + "'full':{'seizures':10,'found':7,'falseAlerts':0,'backgroundHours':12},"
          + "'few':{'seizures':10,'found':4,'falseAlerts':6,'backgroundHours':12}}}}";

  private final Night night = new Night();

  @Test
  void noAlertNeverReadsAsNoSeizure() throws Exception {
    assertThat(night.text())
        .contains("no seizure alert in 2 h of usable signal. This does not rule out seizures.");

    night.add(NO_SIGNAL, 1800, 5400);
    night.add(POOR_SIGNAL, 0, 600);
    assertThat(night.text())
        .contains("Most of this period could not be assessed", "in 50 min of usable signal")
        .contains(
            "3 Feb 23:00:00|none|Not assessed|",
            "4 Feb 00:00:00|1 h|Missing|",
            "22:40:00|10 min|Poor|");

    night.add(POOR_SIGNAL, 600, 7200);
    assertThat(night.text())
        .contains("No usable signal. Nothing can be said", "Could not be assessed")
        .doesNotContain("no seizure alert", "none found");
  }

  @Test
  void alertsThatAreNoLongerKeptAreNotReportedAsNone() throws Exception {
    night.allAlerts = false;

    assertThat(night.text())
        .contains("Incomplete: some of this period's alerts")
        .doesNotContain("no seizure alert", "none found", "does not meet");
  }

  @Test
  void aFewFaultyChannelsLeaveTheSignalUsable() {
    Alert cleared = night.add(POOR_SIGNAL, 100, 400);
    cleared.setFaults(Map.of("C3", "FLAT", "C4", "FLAT"));
    Alert.Builder open = Alert.newBuilder(cleared).setEndSeconds(null).setReason(null);
    night.alerts.add(0, open.setPhase(AlertPhase.UPDATED).setAtSeconds(300).build());
    night.alerts.add(
        0,
        open.setPhase(AlertPhase.RAISED)
            .setAtSeconds(105)
            .setPriority(Priority.LOW)
            .setFaults(Map.of("C3", "FLAT"))
            .build());

    SignalQuality quality = SignalQuality.of(night.findings());

    assertThat(quality.poor()).containsExactly(new Span(300, 400));
    assertThat(quality.faultySeconds().values()).containsExactly(300.0, 100.0);
  }

  @Test
  void everySecondIsUsablePoorOrMissingAndInOneHour() {
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      Night one = new Night();
      one.period = new Span(random.nextInt(4000), 4000 + random.nextInt(9000));
      for (int i = 0; i < 8; i++) {
        int onset = 1000 * i + random.nextInt(1000);
        one.add(
            List.of(AlertKind.ICTAL, NO_SIGNAL, POOR_SIGNAL).get(random.nextInt(3)),
            onset,
            onset + random.nextInt(1500));
      }
      Assessment assessment = Assessment.of(one.findings());
      SignalQuality quality = assessment.quality();

      assertThat(quality.usableSeconds() + quality.unusableSeconds())
          .isEqualTo(one.period.seconds());
      assertThat(
              assessment.hours().stream()
                  .mapToDouble(hour -> hour.coveredBy(assessment.ictal()))
                  .sum())
          .isEqualTo(Span.total(assessment.ictal()));
    }
  }

  @ParameterizedTest
  @CsvSource({"599,900,910,false", "600,900,910,true", "360,3240,3600,true", "360,3241,3601,false"})
  void statusIsTenMinutesOrAFifthOfAnySixty(int firstEnd, int onset, int end, boolean status) {
    night.seizure(1000, 1000 + firstEnd).seizure(1000 + onset, 1000 + end);

    assertThat(Assessment.of(night.findings()).meetsStatusCriteria()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({"SESSION_ENDED,120,true", "SESSION_ENDED,121,false", "RESOLVED,30,false"})
  void aSeizureContinuesThroughAShortRestart(ClearReason reason, int pause, boolean status)
      throws Exception {
    night.add(AlertKind.ICTAL, 1000, 1300).setReason(reason);
    night.add(NO_SIGNAL, 1300, 1300 + pause);
    night.seizure(1300 + pause, 1600 + pause);

    assertThat(night.text().contains("gone on through 2 min without signal")).isEqualTo(status);
    assertThat(Assessment.of(night.findings()).meetsStatusCriteria()).isEqualTo(status);
  }

  @Test
  void verdictsDecideWhatCounts() throws Exception {
    night.seizure(100, 900).review(ReviewKind.FALSE_ALERT, 100, null, null);
    night.seizure(1790, 1830).review(ReviewKind.TRUE_ALERT, 1790, 1780.0, 1840.0);
    night.seizure(3000, 3005).review(ReviewKind.MISSED_SEIZURE, -1, 6000.0, 6030.0);

    assertThat(night.text())
        .contains(
            "3 possible electrographic seizures, 1 not reviewed.", "does not meet the criteria")
        .contains("1 confirmed, 1 marked false and not counted, 1 not reviewed. Reviewers added 1")
        .contains(
            "1|3 Feb 22:59:40|1 min|night|0.90|Confirmed by a reviewer", "corrected its times")
        .contains("Machine finding, not reviewedShorter than", "3|4 Feb 00:10:00|30 s|||Added by")
        .contains("3 Feb 22:30:00|30 min|1|20 s|1.1 %|", "3 Feb 23:00:00|1 h|1|45 s|");
  }

  @Test
  void nothingOfTheBedsLastPatientIsReported() throws Exception {
    night.partFrom = 1000;
    night.seizure(100, 200).seizure(400, 1030).notes.add(new Note(999.0, 0.0, "of another"));
    night.derivations = 1;
    night.eeg = second -> second < 1000 ? Double.NaN : 0;

    assertThat(night.text())
        .contains(
            "1 possible electrographic seizure,", "1|3 Feb 22:46:40|30 s|", "Already going on")
        .doesNotContain("of another", "If confirmed");
  }

  @Test
  void aShiftCountsItsOwnPartOfASeizureAndItsUnrecordedTime() throws Exception {
    night.seizure(100, 200).seizure(6500, 7150).period = new Span(7100, 9000);

    assertThat(night.text())
        .contains(
            "1|4 Feb 00:18:20|10 min 50 s|", "It began before", "If confirmed, this is status")
        .contains("50 s, or 50 % of the time that could be assessed", "Missing for 30 min");
  }

  @Test
  void errorRatesAreThoseOfTheModelAndSettingsInUse() throws Exception {
    assertThat(night.model("other", FIGURES.formatted(1)).text())
        .contains("error rates are unknown")
        .doesNotContain("of 10");
    assertThat(night.model("m", FIGURES.formatted(1)).text())
        .contains(
            "it found 7 of 10 (70 %)",
            "0 in 12 h, which allows up to 7 a day", "6 in 12 h, or 12 a day");
    night.derivations = 2;
    assertThat(night.text()).contains("it found 4 of 10");
    for (String manifest : List.of(FIGURES.formatted(2), FIGURES.formatted(3), "{}")) {
      assertThat(night.model("m", manifest).text())
          .contains("error rates are unknown")
          .doesNotContain("of 10");
    }
  }

  @Test
  void hoursAreThoseOfTheLocalClock() {
    long start = Instant.parse("2026-10-24T23:30:00Z").getEpochSecond();
    TimeAxis rome = TimeAxis.ofWallClock(start, ZoneId.of("Europe/Rome"));
    TimeAxis nepal = TimeAxis.ofWallClock(start, ZoneId.of("Asia/Kathmandu"));
    Span span = new Span(0, 10_000);

    assertThat(rome.ticks(span, 3600).stream().map(rome::time))
        .containsExactly("02:00:00 +02:00", "02:00:00 +01:00", "03:00:00");
    assertThat(nepal.ticks(span, 3600)).startsWith(2700.0);
    assertThat(rome.ticks(new Span(0, 300), 120)).containsExactly(0.0, 120.0, 240.0);
    assertThat(TimeAxis.ofRecording(100, Optional.empty()).dateAndTime(90_161))
        .isEqualTo("+25:01:01");
  }
}
