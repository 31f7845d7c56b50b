package io.ictus.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The default model on simulated background with faults added from the 20th second on. */
class FaultyElectrodesIT {
  enum Fault {
    FLAT("FLAT", (time, microvolts) -> 0),
    RAILED("RAILED", (time, microvolts) -> 3276),
    SWINGING_BETWEEN_RAILS(
        "RAILED", (time, microvolts) -> 3276 * Math.signum(Math.sin(2.3 * time + Math.sin(time)))),
    POPPING(null, (time, microvolts) -> microvolts + 400 * Math.exp(-(time % 1.7) / 0.15)),
    POPPING_FAST(null, (time, microvolts) -> microvolts - 250 * Math.exp(-(time % 0.45) / 0.08)),
    HUM_50("NOISY", (time, microvolts) -> microvolts + 500 * Math.sin(2 * Math.PI * 50.05 * time)),
    HUM_60("NOISY", (time, microvolts) -> microvolts + 500 * Math.sin(2 * Math.PI * 59.95 * time)),
    OFFSET(null, (time, microvolts) -> microvolts + 60_000);

    @SuppressWarnings("ImmutableEnumChecker") // The functions above hold no state.
    private final DoubleBinaryOperator effect;

    private final String shownAs;

    Fault(String shownAs, DoubleBinaryOperator effect) {
      this.shownAs = shownAs;
      this.effect = effect;
    }
  }

  @ParameterizedTest
  @EnumSource
  void raiseNoSeizureAlertAndAreNamedIfTheyLast(Fault fault) throws IOException {
    try (Scorer scorer =
        Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU))) {
      for (List<Integer> electrodes :
          List.of(List.of(7), List.of(5, 16), IntStream.range(0, 19).boxed().toList())) {
        for (int fromSecond : new int[] {0, 20}) {
          Simulator source = new Simulator(Scenario.background(electrodes.size() + fromSecond, 60));
          List<Alert> alerts = new ArrayList<>();
          Detector detector =
              new Detector(
                  Acquisition.newSession("bed", source.origin(), null),
                  source.format(),
                  new Ward(scorer),
                  score -> {},
                  alerts::add);
          for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
            for (int electrode :
                block.get().first() >= fromSecond * 256L ? electrodes : List.<Integer>of()) {
              float[] channel = block.get().microvolts()[electrode];
              for (int i = 0; i < channel.length; i++) {
                channel[i] =
                    (float)
                        fault.effect.applyAsDouble((block.get().first() + i) / 256.0, channel[i]);
              }
            }
            detector.accept(block.get());
          }
          detector.finish();
          assertThat(detector.windows()).isEqualTo(60);
          assertThat(alerts)
              .as("on electrodes %s from %s s", electrodes, fromSecond)
              .allMatch(alert -> alert.getKind() == AlertKind.POOR_SIGNAL);
          if (fault.shownAs != null) {
            assertThat(alerts.get(alerts.size() - 1).getFaults())
                .containsOnlyKeys(electrodes.stream().map(source.format().channels()::get).toList())
                .allSatisfy((channel, shown) -> assertThat(shown).isEqualTo(fault.shownAs));
          }
        }
      }
    }
  }
}
