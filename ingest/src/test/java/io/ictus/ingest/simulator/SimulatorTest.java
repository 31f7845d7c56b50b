package io.ictus.ingest.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.montage.Montage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SimulatorTest {
  private static final MasSpec MAS = new MasSpec(1);

  @Test
  void theSeedAloneDecidesTheSignal() {
    assertThat(firstSecond(7)).isDeepEqualTo(firstSecond(7)).isNotEqualTo(firstSecond(8));
    assertThat(new Simulator(Scenario.background(7, 1)).origin()).isEqualTo(Origin.SIMULATED);
  }

  @Property(tries = 5, seed = "1")
  void backgroundHasPosteriorAlphaAndFrontalBlinks(@ForAll long seed) {
    List<float[]> seconds = spectra(Scenario.background(seed, 60));
    assertThat(amplitude(seconds, "P3-O1", 10, 15))
        .isGreaterThan(1.2 * amplitude(seconds, "F3-C3", 10, 15))
        .isBetween(1.0, 10.0);
    assertThat(peakDelta(seconds, "FP1-F3")).isGreaterThan(1.3 * peakDelta(seconds, "C3-P3"));
    assertThat(amplitude(seconds, "C3-P3", 0, 5))
        .isGreaterThan(4 * amplitude(seconds, "C3-P3", 20, 25));
  }

  @Property(tries = 5, seed = "2")
  void aSeizureSlowsSpreadsAndIsFollowedBySuppression(@ForAll long seed) {
    List<float[]> calm = spectra(Scenario.background(seed, 70));
    List<float[]> seized = spectra(Scenario.background(seed, 70).withSeizure(10, 50));
    assertThat(seized.get(9)).isEqualTo(calm.get(9));
    assertThat(slowShare(seized.subList(52, 58)))
        .isGreaterThan(2 * slowShare(seized.subList(13, 18)));
    assertThat(involved(seized.subList(52, 58), calm))
        .isGreaterThan(involved(seized.subList(11, 15), calm));
    assertThat(amplitude(seized.subList(63, 70), "C3-P3", 0, 20))
        .isLessThan(0.7 * amplitude(calm.subList(63, 70), "C3-P3", 0, 20));
  }

  /** Blinks are brief, so they show in the largest second and hardly in the mean. */
  private static double peakDelta(List<float[]> seconds, String pair) {
    return seconds.stream()
        .mapToDouble(second -> amplitude(List.of(second), pair, 0, 5))
        .max()
        .orElseThrow();
  }

  private static double slowShare(List<float[]> seconds) {
    return Stream.of("T7-P7", "T8-P8").mapToDouble(pair -> amplitude(seconds, pair, 0, 5)).sum()
        / Stream.of("T7-P7", "T8-P8").mapToDouble(pair -> amplitude(seconds, pair, 5, 10)).sum();
  }

  private static long involved(List<float[]> seconds, List<float[]> calm) {
    return Montage.DOUBLE_BANANA.stream()
        .filter(pair -> amplitude(seconds, pair, 0, 10) > 2 * amplitude(calm, pair, 0, 10))
        .count();
  }

  private static double amplitude(List<float[]> seconds, String pair, int fromBand, int toBand) {
    int row = Montage.DOUBLE_BANANA.indexOf(pair);
    return seconds.stream()
        .flatMapToDouble(
            image ->
                IntStream.range(fromBand, toBand)
                    .mapToDouble(band -> 0.01 * Math.exp(128 * image[row * 25 + band] / 20)))
        .average()
        .orElseThrow();
  }

  private static List<float[]> spectra(Scenario scenario) {
    Simulator simulator = new Simulator(scenario);
    SignalPath path = new SignalPath(simulator.format(), List.of(MAS));
    List<float[]> seconds = new ArrayList<>();
    for (Optional<Samples> block = simulator.read(); block.isPresent(); block = simulator.read()) {
      path.accept(
          block.get(),
          window -> seconds.add(MAS.unpackAll(List.of(window.images().get(MAS.id())))));
    }
    return seconds;
  }

  private static float[][] firstSecond(long seed) {
    return new Simulator(Scenario.background(seed, 1)).read().orElseThrow().microvolts();
  }
}
