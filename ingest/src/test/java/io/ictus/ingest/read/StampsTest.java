package io.ictus.ingest.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StampsTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(ints = {50, 128, 250, 256, 400, 500, 512, 600, 700, 800, 1000, 1024, 2048})
  void roundedStampsGiveTheRateAndNoLoss(int hz) {
    for (double perSecond : new double[] {1, 10, 64, 100, 1000, 1e6}) {
      StampedRate rate =
          rate(12 * hz, i -> 1.7e9 + Math.floor(0.3 + perSecond * i / hz) / perSecond);
      assertThat(rate.hz()).as("in steps of 1/%s s", perSecond).isEqualTo(hz);
      assertThat(rate.lostSamples()).as("in steps of 1/%s s", perSecond).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"2,0", "5,0.001", "12,0.00001", "32,0.0005", "100,0.00001", "250,0", "500,0.0001"})
  void burstsGiveTheMeanRateDespiteAPauseAndLostBursts(int burst, double within) {
    IntToDoubleFunction stamp = i -> i / burst * burst / 250.0 + i % burst * within;
    assertThat(rate(3000, stamp).hz()).isEqualTo(250);
    assertThat(rate(6000, i -> stamp.applyAsDouble(i) + (i / burst > 3 ? 100 : 0)).hz())
        .isEqualTo(250);
    assertThat(rate(20 * burst, i -> stamp.applyAsDouble(i + i / (7 * burst) * burst)).hz())
        .isEqualTo(250);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 40, 150})
  void burstsOfAnyLengthThatArriveLateGiveTheRate(int longest) {
    double[] stamps = new double[5000];
    for (int from = 0; from < stamps.length; ) {
      int to = from + 1 + random.nextInt(longest);
      double arrival = to / 250.0 + random.nextDouble(0.004 * longest / 5);
      for (int i = from; i < Math.min(to, stamps.length); i++) {
        stamps[i] = arrival + (i - from) * 1e-5;
      }
      from = to;
    }
    StampedRate rate = rate(stamps.length, i -> stamps[i]);
    assertThat(rate.measuredHz()).isCloseTo(250, withinPercentage(0.3));
    assertThat(rate.lostSamples()).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.0002, 0.001, 0.002, 0.004, 0.02})
  void jitterOfSamplesOrOfPacketsGivesTheRateAndNoLoss(double jitter) {
    double[] noise = IntStream.range(0, 3000).mapToDouble(i -> random.nextGaussian()).toArray();
    for (int packet : new int[] {1, 12, 50}) {
      StampedRate rate = rate(3000, i -> i / 250.0 + jitter * noise[i / packet]);
      assertThat(rate.hz()).as("in packets of %s", packet).isEqualTo(250);
      assertThat(rate.lostSamples()).as("in packets of %s", packet).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"188,12,0", "20,1,0", "5,1,0", "10,3,0", "50,20,0", "188,12,0.002", "30,2,0.0002"})
  void shortLossesAreCountedAndDoNotLowerTheRate(int kept, int lost, double jitter) {
    StampedRate rate =
        rate(3000, i -> (i + i / kept * lost) / 250.0 + jitter * random.nextDouble(-1, 1));
    assertThat(rate.hz()).isEqualTo(250);
    assertThat(rate.lostSamples()).isCloseTo(2999L / kept * lost, withinPercentage(5));
  }

  @Test
  void pausesResetsWildAndMissingStampsDoNotChangeTheRate() {
    assertThat(rate(3000, i -> i / 250.0 + Math.floorDiv(i, 250) * 1.5).hz()).isEqualTo(250);
    assertThat(rate(3000, i -> i / 250.0 + i / 700 * 3600).hz()).isEqualTo(250);
    assertThat(rate(3000, i -> i % 1000 / 250.0).hz()).isEqualTo(250);
    assertThat(rate(3000, i -> i % 250 / 250.0).hz()).isEqualTo(250);
    assertThat(rate(3000, i -> i % 400 == 0 ? 0 : 1e9 + i / 250.0).hz()).isEqualTo(250);
    assertThat(rate(3000, i -> i % 25 == 0 ? i / 250.0 : Double.NaN).hz()).isEqualTo(250);
  }

  @Test
  void packetsThatAreStampedWithinAtAWrongRateGiveTheTrueOne() {
    assertThat(rate(2000, i -> Math.floorDiv(i, 250) + i % 250 / 125.0).hz()).isEqualTo(250);
    assertThat(rate(2000, i -> Math.floorDiv(i, 25) / 10.0 + i % 25 / 125.0).hz()).isEqualTo(250);
  }

  @ParameterizedTest
  @ValueSource(doubles = {256, 270, 300, 333.333, 400, 500, 512, 1000})
  void chunksThatAreSpacedAtTooHighARateGiveTheAverage(double spacedHz) {
    for (int chunk : new int[] {2, 3, 8, 25, 32, 125, 250}) {
      for (double jitter : new double[] {0, 0.001, 0.004}) {
        double[] late = random.doubles(5000).map(part -> part * jitter).toArray();
        IntToDoubleFunction stamp =
            i -> i / chunk * chunk / 250.0 + late[i / chunk] + i % chunk / spacedHz;
        assertThat(rate(5000, i -> stamp.applyAsDouble(i) + (i / chunk > 9 ? 2 : 0)).measuredHz())
            .as("in chunks of %s, up to %s s late", chunk, jitter)
            .isCloseTo(250, withinPercentage(1));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 500, 1000})
  void chunksOfAnyLengthThatAreDatedBackFromTheirArrivalGiveTheAverage(int spacedHz) {
    for (int longest : new int[] {10, 40, 150}) {
      double[] stamps = new double[5000];
      for (int from = 0, to; from < stamps.length; from = to) {
        to = from + 1 + random.nextInt(longest);
        double arrival = to / 250.0 + random.nextDouble(0.002);
        for (int i = from; i < Math.min(to, stamps.length); i++) {
          stamps[i] = arrival - (to - 1.0 - i) / spacedHz;
        }
      }
      assertThat(rate(stamps.length, i -> stamps[i]).sentAt(spacedHz).measuredHz())
          .as("in chunks of up to %s", longest)
          .isCloseTo(250, withinPercentage(1));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {128, 200, 250, 256, 500, 512, 1000})
  void singlePrecisionSecondsOfTheDayGiveTheRateAndNoLoss(int hz) {
    for (int start : new int[] {5000, 10_000, 20_000, 36_000, 86_000}) {
      StampedRate rate = rate(20 * hz, i -> (float) (start + (double) i / hz));
      assertThat(rate.hz()).as("from %s s", start).isEqualTo(hz);
      assertThat(rate.lostSamples()).as("from %s s", start).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "25,0.1,0.003,250,'250 Hz on average, in bursts of 333 Hz'",
    "188,0.8,0.004,250,not 250 Hz but the average of 235 Hz",
    "500,2,0.002,500,not 500 Hz but the average of 250 Hz"
  })
  void stampsThatAllowTwoRatesGiveBothInAWarning(
      int run, double every, double step, double used, String both) {
    StampedRate rate = rate(5000, i -> Math.floorDiv(i, run) * every + i % run * step);
    Warnings warnings = new Warnings();
    assertThat(rate.adopt(warnings)).isEqualTo(used);
    rate.warnOfFlaws(warnings);
    assertThat(warnings.all()).singleElement().asString().contains(both, "--rate");
    assertThat(rate.given(1 / step).contradicts(1 / step)).isFalse();
    assertThat(rate.given(run / every).contradicts(run / every)).isFalse();
    assertThat(rate.given(run / every).lostSamples()).isZero();
  }

  private static StampedRate rate(int samples, IntToDoubleFunction stamp) {
    Stamps stamps = new Stamps();
    IntStream.range(0, samples).forEach(i -> stamps.add(stamp.applyAsDouble(i)));
    return stamps.rate(1).orElseThrow();
  }
}
