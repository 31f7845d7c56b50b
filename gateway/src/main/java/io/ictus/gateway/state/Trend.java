package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.Score;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.apiguardian.api.API;

/** A session's last ten minutes of scores, as the highest of each five seconds. */
@API(status = INTERNAL)
public final class Trend {
  public static final Duration SPAN = Duration.ofMinutes(10);

  private static final int STEP_SECONDS = 5;

  private static final int STEPS = (int) (SPAN.toSeconds() / STEP_SECONDS);

  /** These two are rings: each place holds a step's number, and that step's highest score. */
  private final long[] steps = new long[STEPS];

  private final float[] highest = new float[STEPS];

  public Trend() {
    Arrays.fill(steps, Long.MIN_VALUE);
  }

  void add(Score score) {
    long step = step(score.getEndSecond());
    int place = Math.floorMod(step, STEPS);
    highest[place] =
        steps[place] == step ? Math.max(highest[place], score.getIctal()) : score.getIctal();
    steps[place] = step;
  }

  /**
   * Returns the values up to a second, oldest first, with NaN where nothing was scored and in each
   * step that starts before {@code from}.
   */
  double[] between(long from, long second) {
    return LongStream.rangeClosed(step(second) - STEPS + 1, step(second))
        .mapToDouble(step -> from > 0 && step * STEP_SECONDS < from ? Double.NaN : at(step))
        .toArray();
  }

  private double at(long step) {
    int place = Math.floorMod(step, STEPS);
    return steps[place] == step ? highest[place] : Double.NaN;
  }

  private static long step(long endSecond) {
    return Math.floorDiv(endSecond - 1, STEP_SECONDS);
  }
}
