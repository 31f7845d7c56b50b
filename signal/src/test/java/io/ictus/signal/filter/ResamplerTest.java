package io.ictus.signal.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class ResamplerTest {
  @Property(tries = 60, seed = "1")
  void aToneInThePassBandComesOutOnlyDelayed(
      @ForAll @DoubleRange(min = 16, max = 5000) double inHz,
      @ForAll @DoubleRange(min = 0.01, max = 0.36) double share) {
    double toneHz = share * Math.min(inHz, 256);
    Resampler resampler = new Resampler(inHz, 256, 1, 0);
    float[] out = resampler.process(tone(inHz, toneHz))[0];
    assertThat(out.length).isGreaterThan(740);
    for (int n = 400; n < out.length; n++) {
      assertThat((double) out[n])
          .isCloseTo(
              Math.sin(2 * Math.PI * toneHz * (n / 256.0 - resampler.delaySeconds())),
              within(0.002));
    }
  }

  @Property(tries = 60, seed = "2")
  void aToneThatWouldAliasIsRemoved(
      @ForAll @DoubleRange(min = 600, max = 5000) double inHz,
      @ForAll @DoubleRange(min = 141, max = 299) double toneHz) {
    float[] out = new Resampler(inHz, 256, 1, 0).process(tone(inHz, toneHz))[0];
    assertThat(
            IntStream.range(100, out.length).mapToDouble(n -> Math.abs(out[n])).max().orElseThrow())
        .isLessThan(Math.pow(10, -65 / 20.0));
  }

  private static float[][] tone(double rateHz, double toneHz) {
    float[] samples = new float[(int) (3 * rateHz)];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) Math.sin(2 * Math.PI * toneHz * i / rateHz);
    }
    return new float[][] {samples};
  }
}
