package io.ictus.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class ClientThreadTest {
  @Test
  void askingARunningThreadLeavesNothingBehindAndAFailureIsKept() {
    Semaphore fail = new Semaphore(0);
    ClientThread thread =
        new ClientThread(
            "test",
            () -> {
              fail.acquireUninterruptibly();
              throw new IllegalStateException("broken");
            });
    try {
      assertThat(thread.failure()).isEmpty();
      thread.throwIfFailed();
      assertThat(thread.finished.getNumberOfDependents()).isZero();
    } finally {
      fail.release();
    }
    thread.awaitEnd();
    assertThat(thread.failure().orElseThrow()).hasRootCauseMessage("broken");
  }
}
