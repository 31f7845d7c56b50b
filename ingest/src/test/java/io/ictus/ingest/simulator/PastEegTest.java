package io.ictus.ingest.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ictus.signal.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PastEegTest {
  private static final int HOURS = 3 * 3600;
  private static final int C3 = 8;
  private static final int C4 = 10;

  @Test
  void aStretchIsTheSameWhereverItIsBegunAndHoweverLongThePast() {
    PastEeg brief = new PastEeg(2, Course.ASYMMETRY, 100 * 60);
    PastEeg whole = new PastEeg(2, Course.ASYMMETRY, HOURS);
    long onset = brief.onsets().get(0);
    List<Samples> expected = read(brief, onset - 20, onset + 70);

    for (int later : new int[] {7, 60, 85}) {
      long from = onset - 20 + later + HOURS - brief.seconds();
      Samples block = read(whole, from, from + 1).get(0);
      assertThat(block.first()).isEqualTo(from * Simulator.RATE_HZ);
      for (int c = 0; c < block.microvolts().length; c++) {
        assertThat(block.microvolts()[c])
            .containsExactly(expected.get(later).microvolts()[c], within(1e-3f));
      }
    }
  }

  @Test
  void theCoursesShowInTheAmplitude() {
    double awake = amplitudes(Course.SLEEP, 10, C3)[16];

    assertThat(amplitudes(Course.SLEEP, 50, C3)[16]).isGreaterThan(1.3 * awake);
    assertThat(amplitudes(Course.ASYMMETRY, 90, C3)[16])
        .isLessThan(0.6 * amplitudes(Course.ASYMMETRY, 90, C4)[16]);
    double[] burstSuppression = amplitudes(Course.SEDATION, 100, C3);
    assertThat(burstSuppression[16]).isLessThan(0.25 * awake);
    assertThat(burstSuppression[31]).isGreaterThan(awake);
  }

  /** The root mean square of each of 32 seconds, in rising order. */
  private static double[] amplitudes(Course course, int minutesBefore, int channel) {
    long from = HOURS - 60L * minutesBefore;
    double[] values =
        read(new PastEeg(1, course, HOURS), from, from + 32).stream()
            .mapToDouble(
                block -> {
                  double sum = 0;
                  for (float value : block.microvolts()[channel]) {
                    sum += value * value;
                  }
                  return Math.sqrt(sum / block.length());
                })
            .toArray();
    Arrays.sort(values);
    return values;
  }

  private static List<Samples> read(PastEeg eeg, long from, long to) {
    List<Samples> blocks = new ArrayList<>();
    eeg.read(from, to, blocks::add);
    return blocks;
  }
}
