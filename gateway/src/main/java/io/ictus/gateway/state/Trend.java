package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.Score;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apiguardian.api.API;

/** A session's last ten minutes of scores, as the highest of each five seconds. */
@API(status = INTERNAL)
public final class Trend {
  public static final Duration SPAN = Duration.ofMinutes(10);

  private static final int STEP_SECONDS = 5;

  private static final int STEPS = (int) (SPAN.toSeconds() / STEP_SECONDS);

  private final NavigableMap<Long, Float> highest = new TreeMap<>();

  void add(Score score) {
    long step = step(score.getEndSecond());
    highest.merge(step, score.getIctal(), Math::max);
    highest.headMap(step - STEPS, true).clear();
  }

  /** Returns the values up to a second, oldest first, with NaN where nothing was scored. */
  double[] until(long second) {
    return LongStream.rangeClosed(step(second) - STEPS + 1, step(second))
        .mapToDouble(step -> highest.getOrDefault(step, Float.NaN))
        .toArray();
  }

  private static long step(long endSecond) {
    return Math.floorDiv(endSecond - 1, STEP_SECONDS);
  }
}
