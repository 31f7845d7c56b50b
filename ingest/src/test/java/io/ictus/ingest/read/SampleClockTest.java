package io.ictus.ingest.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SampleClockTest {
  private static final int RATE = 250;
  private static final int SAMPLES = 60 * RATE;

  @Property(tries = 300, seed = "1")
  void driftBurstsStallsResetsAndGlitchesAreNoGapAndALossIs(
      @ForAll long seed, @ForAll boolean withLoss) {
    Random random = new Random(seed);
    double period = (1 + random.nextDouble(-0.001, 0.001)) / RATE;
    int burst = 1 + random.nextInt(random.nextBoolean() ? 10 : RATE / 2);
    double loss = withLoss ? random.nextDouble(0.5, 100) : 0;
    int lossAt = (45 * RATE / burst) * burst;
    int stallEnd = 10 * RATE + random.nextInt(8 * RATE);
    double glitch = random.nextDouble(-1000, 1000);
    SampleClock clock = new SampleClock(RATE, new Warnings());
    for (int i = 0; i < SAMPLES; i++) {
      // Stamped on arrival: with the rest of its burst, or when a stall is over.
      int arrivesWith =
          Math.max((i / burst + 1) * burst, i >= 10 * RATE && i < stallEnd ? stallEnd : 0);
      double stamp =
          arrivesWith * period
              + random.nextDouble(0.01)
              - (i >= 25 * RATE ? 3600 : 0)
              + (i == 35 * RATE ? glitch : 0)
              + (i >= lossAt ? loss : 0);
      clock.add(new float[] {i}, stamp, 0, List.of());
    }
    clock.flush();

    int next = 0;
    for (Optional<Block> block = clock.take(); block.isPresent(); block = clock.take()) {
      assertThat(block.get().values()[0][0]).isEqualTo((float) next);
      assertThat(block.get().onsetSeconds() - (double) next / RATE)
          .as("at %s, in bursts of %s, stalled until %s", next, burst, stallEnd)
          .isCloseTo(next >= lossAt ? loss : 0, within(next >= lossAt && withLoss ? 0.1 : 1e-9));
      next += block.get().values()[0].length;
    }
    assertThat(next).isEqualTo(SAMPLES);
  }

  @Test
  void aSteadyStreamIsNotHeldBack() {
    SampleClock clock = new SampleClock(RATE, new Warnings());
    IntStream.range(0, RATE).forEach(i -> clock.add(new float[1], (double) i / RATE, 0, List.of()));
    assertThat(clock.take().orElseThrow().values()[0]).hasSize(RATE);
  }
}
