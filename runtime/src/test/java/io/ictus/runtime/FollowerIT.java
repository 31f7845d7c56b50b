package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ictus.gateway.state.Follower;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedWard.class)
class FollowerIT {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @Test
  void aHandlerThatThrowsCostsOneRecordAndOneThatHangsIsNoticed(TestWard ward) throws Exception {
    List<TopicReader.Unreadable> skipped = new CopyOnWriteArrayList<>();
    List<String> handled = new CopyOnWriteArrayList<>();
    Semaphore hanging = new Semaphore(0);
    for (String key : List.of("follower-throws", "follower-next")) {
      ward.producer.send(Topic.ASSIGNMENTS.record(key, null)).get();
    }
    try (Follower follower = new Follower(ward.broker.cluster())) {
      follower.onUnreadable(skipped::add);
      follower.follow(
          Topic.ASSIGNMENTS,
          stored -> {
            switch (stored.key()) {
              case "follower-throws" -> throw new ArithmeticException("overflow");
              case "follower-hangs" -> hanging.acquireUninterruptibly();
              default -> handled.add(stored.key());
            }
          });
      assertThat(follower.isStuck()).isFalse();
      follower.start();
      await().atMost(PATIENCE).until(follower::isCaughtUp);
      assertThat(handled).contains("follower-next");
      assertThat(skipped).anyMatch(record -> record.reason().contains("overflow"));

      try {
        ward.producer.send(Topic.ASSIGNMENTS.record("follower-hangs", null)).get();
        await().atMost(PATIENCE).until(follower::isStuck);
      } finally {
        hanging.release();
      }
      await().atMost(PATIENCE).until(() -> !follower.isStuck());
      assertThat(follower.failure()).isEmpty();
    }
  }
}
