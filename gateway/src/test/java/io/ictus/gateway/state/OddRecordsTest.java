package io.ictus.gateway.state;

import static io.ictus.gateway.Alerts.alert;
import static io.ictus.gateway.Alerts.session;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.signal.InvalidInputException;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OddRecordsTest {
  private final Random random = new Random(1);
  private final WardState ward = new WardState(1, 20, 5, 2);

  @Test
  void whateverDecodesIsRefusedOrShownAndHidesNoOtherBed() {
    SessionRef patient = session("patient", "patient", Origin.LIVE, 0);
    ward.add(new AlertRecord(alert(patient, AlertKind.ICTAL, 1, null), 0, 0, 0));
    int refused = 0;
    for (int offset = 1; offset < 1000; offset++) {
      try {
        addAnything(offset);
      } catch (InvalidInputException e) {
        refused++;
      }
      assertThat(ward.beds(0).stream().sorted(Bed.WORST_FIRST))
          .allMatch(bed -> !ward.toJson(bed.session()).isEmpty())
          .allMatch(bed -> Double.isFinite(bed.burden().seconds()))
          .anyMatch(bed -> bed.name().equals("patient") && bed.state() == BedState.SEIZURE);
      assertThat(ward.incidents().history(Optional.empty(), one -> true, 5))
          .allMatch(one -> one.cursor().matches("\\d{15}_.+"))
          .noneMatch(one -> one.toJson().toString().contains("NaN"));
    }
    assertThat(refused).isBetween(100, 900);
  }

  private void addAnything(long offset) {
    SessionRef ref =
        new SessionRef(name(), name(), any(Origin.values()), whole(), null, false, seconds());
    switch (random.nextInt(5)) {
      case 0 ->
          ward.sessions()
              .add(new Session(ref, any(SessionState.values()), 0L, 0L, whole()), whole());
      case 1 -> ward.sessions().deleteRecord(name());
      case 2 -> {
        float ictal = any(0.5f, 0.5f, Float.NaN);
        Score score = new Score(ref, whole(), "", ictal, Map.of(), any(true, false), null, null);
        ward.sessions().add(score, whole(), whole());
      }
      case 3 ->
          ward.add(
              new Review(
                  name(), name(), any(ReviewKind.values()), "", whole(), "", seconds(), seconds()));
      default -> {
        Alert alert = alert(ref, any(AlertKind.values()), seconds(), any(null, seconds()));
        alert.setId(name());
        alert.setPhase(any(AlertPhase.values()));
        alert.setConfidence(seconds());
        ward.add(new AlertRecord(alert, random.nextInt(3), offset, whole()));
      }
    }
  }

  private String name() {
    return any("", "a", "b", "c", "$1", "99999999999999999999");
  }

  private long whole() {
    return any(0L, 1L, 50L, 5000L, -1L, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private double seconds() {
    return any(0.0, 1.0, 20.0, 5000.0, -3.0, 1e9, 1e300, Double.NaN, Double.NEGATIVE_INFINITY);
  }

  @SafeVarargs
  private <T> T any(T... values) {
    return values[random.nextInt(values.length)];
  }
}
