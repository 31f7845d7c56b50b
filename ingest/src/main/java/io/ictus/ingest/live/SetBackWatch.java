package io.ictus.ingest.live;

import io.ictus.schemas.ClockSteps;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Runs an action whenever the machine's clock has been set back, so that the owner of a Kafka
 * client can make it give up what it waits for, and replace it.
 */
final class SetBackWatch implements AutoCloseable {
  /** A client can sit out a smaller step without losing its place in a group. */
  private static final long LONGEST_STEP_MILLIS = 2000;

  private static final long PERIOD_MILLIS = 500;
  private static final ScheduledThreadPoolExecutor TIMER = newTimer();

  private final Runnable action;
  private final Future<?> checks;
  private final ClockSteps steps = new ClockSteps(System::currentTimeMillis, System::nanoTime);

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
    if (-steps.next() > LONGEST_STEP_MILLIS) {
      action.run();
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
