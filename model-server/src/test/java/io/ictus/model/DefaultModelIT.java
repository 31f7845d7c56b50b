package io.ictus.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The default model on simulated EEG, which proves the machinery and not its accuracy. */
class DefaultModelIT {
  @ParameterizedTest
  @ValueSource(ints = {0, 90})
  void halfAnHourOfSeizureIsOneAlertAndStatusEpilepticus(int onset) throws IOException {
    List<Alert> alerts =
        alerts(Scenario.background(onset, onset + 1860).withSeizure(onset, 1800), 1);
    assertThat(alerts)
        .extracting(Alert::getKind, Alert::getPhase)
        .containsExactly(
            tuple(AlertKind.ICTAL, AlertPhase.RAISED),
            tuple(AlertKind.STATUS_EPILEPTICUS, AlertPhase.RAISED),
            tuple(AlertKind.ICTAL, AlertPhase.CLEARED),
            tuple(AlertKind.STATUS_EPILEPTICUS, AlertPhase.CLEARED));
    assertThat(alerts.get(0).getAtSeconds()).isBetween(onset + 1.0, onset + 10.0);
    assertThat(alerts.get(2).getEndSeconds().orElseThrow()).isCloseTo(onset + 1800, within(10.0));
  }

  @ParameterizedTest
  @ValueSource(floats = {0.5f, 2})
  void theAmplifiersGainHardlyMovesAnAlert(float gain) throws IOException {
    Scenario scenario = Scenario.background(7, 90).withSeizure(50, 30);
    List<Alert> alerts = alerts(scenario, gain);
    assertThat(alerts).extracting(Alert::getKind).containsExactly(AlertKind.ICTAL, AlertKind.ICTAL);
    assertThat(alerts.get(0).getAtSeconds())
        .isCloseTo(alerts(scenario, 1).get(0).getAtSeconds(), within(1.0));
  }

  private static List<Alert> alerts(Scenario scenario, float gain) throws IOException {
    try (Ward ward =
        new Ward(Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU)))) {
      Simulator source = new Simulator(scenario);
      List<Alert> alerts = new ArrayList<>();
      Detector detector =
          new Detector(
              Acquisition.newSession("bed", source.origin(), null),
              source.format(),
              ward,
              score -> {},
              alerts::add);
      for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
        for (float[] channel : block.get().microvolts()) {
          for (int i = 0; i < channel.length; i++) {
            channel[i] *= gain;
          }
        }
        detector.accept(block.get());
      }
      detector.finish();
      return alerts;
    }
  }
}
