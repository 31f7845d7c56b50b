package io.ictus.cli.kafka;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;

/**
 * A stage that counts as failed once it has hung. Kafka would leave a hung stage its beds for five
 * minutes, since its heartbeats go on. Any thread may query it.
 */
final class SupervisedStage implements AutoCloseable {
  private static final Duration LOOK_INTERVAL = Duration.ofSeconds(1);

  /** Looks are counted and not timed, so that a pause of the whole process counts as one. */
  private static final int LOOKS_UNTIL_UNREADY = 5;

  private static final int LOOKS_UNTIL_HUNG = 20;
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(15);

  private final Stage stage;
  private final LongSupplier nanos;
  private long lookedNanos;
  private int stuckLooks;

  SupervisedStage(Stage stage, LongSupplier nanos) {
    this.stage = stage;
    this.nanos = nanos;
    lookedNanos = nanos.getAsLong();
  }

  String name() {
    return stage.name();
  }

  boolean isReady() {
    return stage.isReady() && stuckLooks() < LOOKS_UNTIL_UNREADY;
  }

  Optional<Throwable> failure() {
    if (stage.failure().isPresent() || stuckLooks() < LOOKS_UNTIL_HUNG) {
      return stage.failure();
    }
    return Optional.of(
        new IllegalStateException("a thread has hung for " + LOOKS_UNTIL_HUNG + " s"));
  }

  /** A hung stage never finishes closing, so this waits only so long. */
  @Override
  public void close() throws ExecutionException, InterruptedException, TimeoutException {
    Duration timeout = stuckLooks() < LOOKS_UNTIL_HUNG ? CLOSE_TIMEOUT : LOOK_INTERVAL;
    Closing.within(timeout, name(), stage::close);
  }

  private synchronized int stuckLooks() {
    long now = nanos.getAsLong();
    if (stuckLooks < LOOKS_UNTIL_HUNG && now - lookedNanos >= LOOK_INTERVAL.toNanos()) {
      lookedNanos = now;
      stuckLooks = stage.isStuck() ? stuckLooks + 1 : 0;
    }
    return stuckLooks;
  }
}
