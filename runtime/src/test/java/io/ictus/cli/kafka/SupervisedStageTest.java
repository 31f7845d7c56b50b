package io.ictus.cli.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class SupervisedStageTest {
  private long millis;
  private final Hanging stage = new Hanging();
  private final SupervisedStage supervised = new SupervisedStage(stage, () -> millis * 1_000_000);

  @Test
  void aStageThatStaysStuckBecomesUnreadyThenFailsAndIsNotWaitedFor() {
    stage.stuck = true;
    pass(19);
    assertThat(supervised.isReady()).isFalse();
    stage.stuck = false;
    pass(1);
    assertThat(supervised.isReady()).isTrue();
    stage.stuck = true;
    pass(19);
    assertThat(supervised.failure()).isEmpty();
    pass(1);
    assertThat(supervised.failure().orElseThrow()).hasMessageContaining("hung");
    assertThatThrownBy(supervised::close).hasMessage("stage is still running");
    stage.closing.release();
  }

  @Test
  void aPauseOfTheWholeProcessIsNoHang() {
    stage.stuck = true;
    millis += 3_600_000;
    assertThat(supervised.failure()).isEmpty();
  }

  @Test
  void aTopologyThatWaitsForAnAbsentBrokerIsNotStuckUntilNoClientWouldWaitThatLong() {
    StreamsProgress progress = new StreamsProgress();
    assertThat(progress.isStuck(1, false, () -> true, 0)).isFalse();
    assertThat(progress.isStuck(1, false, () -> true, 3000)).isTrue();
    assertThat(progress.isStuck(1, true, () -> true, 3500)).isFalse();
    assertThat(progress.isStuck(1, false, () -> false, 7000)).isFalse();
    assertThat(progress.isStuck(1, false, () -> false, 300_000)).isTrue();
    assertThat(progress.isStuck(2, false, () -> true, 301_000)).isFalse();
  }

  private void pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      millis += 1000;
      var unused = supervised.failure();
    }
  }

  private static final class Hanging implements Stage {
    final Semaphore closing = new Semaphore(0);
    boolean stuck;

    @Override
    public String name() {
      return "stage";
    }

    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public Optional<Throwable> failure() {
      return Optional.empty();
    }

    @Override
    public boolean isStuck() {
      return stuck;
    }

    @Override
    public void close() {
      closing.acquireUninterruptibly();
    }
  }
}
