package io.ictus.ingest.live;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Runs an action whenever the machine's clock has been set back. Kafka's clients time their polls,
 * heartbeats and retries by that clock, and stand still until it has caught up. So the owner of
 * each client makes it give up what it waits for, and replaces it.
 */
final class SetBackWatch implements AutoCloseable {
  /** A client can sit out a smaller step without losing its place in a group. */
  private static final long LONGEST_STEP_MILLIS = 2000;

  private static final long PERIOD_MILLIS = 500;
  private static final ScheduledThreadPoolExecutor TIMER = newTimer();

  private final Runnable action;
  private final Future<?> checks;
  private long offsetMillis = offsetMillis();

  /** The action runs on a thread that all watches share, so it must be brief. */
  SetBackWatch(Runnable action) {
    this.action = action;
    checks =
        TIMER.scheduleWithFixedDelay(
            this::check, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    checks.cancel(false);
  }

  private void check() {
    long before = offsetMillis;
    offsetMillis = offsetMillis();
    if (before - offsetMillis > LONGEST_STEP_MILLIS) {
      action.run();
    }
  }

  /** Reads again after a pause between the two clocks, which would look like a step. */
  private static long offsetMillis() {
    while (true) {
      long steady = System.nanoTime() / 1_000_000;
      long wall = System.currentTimeMillis();
      if (System.nanoTime() / 1_000_000 - steady < PERIOD_MILLIS) {
        return wall - steady;
      }
    }
  }

  private static ScheduledThreadPoolExecutor newTimer() {
    ScheduledThreadPoolExecutor timer =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, "ictus-clock");
              thread.setDaemon(true);
              return thread;
            });
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    timer.allowCoreThreadTimeOut(true);
    return timer;
  }
}
