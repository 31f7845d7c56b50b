package io.ictus.model.alert;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QualityPolicyTest {
  /** Each letter is a second in which the channel is flat, noisy or good. */
  @ParameterizedTest
  @CsvSource({"FFFFNN,0", "FNNNNNNNN,0", "FFFFF,0", "GGGFFFFF,3", "GGNNNNNNNNNN,2"})
  void theOnsetIsNeverBeforeTheSession(String seconds, double onset) {
    AlertPolicy policy = new AlertPolicy(new AlertSettings(3, 0.8, 0.4, 5));
    AlertingState state = AlertPolicy.newState();
    List<Alert> alerts = new ArrayList<>();
    for (int s = 0; s < seconds.length(); s++) {
      char kind = seconds.charAt(s);
      Map<String, String> faults =
          kind == 'G' ? Map.of() : Map.of("C3", kind == 'F' ? "FLAT" : "NOISY");
      Score score =
          Score.newBuilder()
              .setSession(new SessionRef("bed", "s", Origin.LIVE, 0L, null, false, 1.0))
              .setEndSecond(s + 1)
              .setIctal(0)
              .setDerivations(Map.of())
              .setModel("m")
              .setLast(false)
              .setQuality(new Quality(2, faults))
              .build();
      alerts.addAll(policy.apply(state, score));
    }
    assertThat(alerts).extracting(Alert::getOnsetSeconds).containsExactly(onset);
  }
}
