package io.ictus.cli.serve;

import io.ictus.ingest.Pace;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Score;
import java.util.concurrent.TimeUnit;

/**
 * Holds other work back while the live beds are scored late. A thread's low priority cannot do
 * that, since Java ignores it on Linux. Any thread may use it.
 */
final class LiveBedsFirst implements Pace {
  /** Scores come once a second, so this lets each be half a second late. */
  private static final long ALLOWED_MILLIS = 1500;

  private static final long PAUSE_MILLIS = 50;

  private volatile long untilNanos =
      System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(ALLOWED_MILLIS);

  /** Takes a live bed's score as it arrives. */
  void scored(TopicReader.Stored<Score> score) {
    long published =
        Stamps.of(score.headers()).map(Stamps::publishedMillis).orElse(score.timestampMillis());
    long late = Math.max(0, System.currentTimeMillis() - published);
    untilNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(ALLOWED_MILLIS - late);
  }

  @Override
  public void await(double seconds) throws InterruptedException {
    Pace.UNLIMITED.await(seconds);
    while (System.nanoTime() - untilNanos > 0) {
      Thread.sleep(PAUSE_MILLIS);
    }
  }
}
