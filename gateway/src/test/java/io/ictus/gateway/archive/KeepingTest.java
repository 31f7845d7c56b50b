package io.ictus.gateway.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.Acquisition;
import io.ictus.schemas.event.Origin;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeepingTest {
  @Test
  void oldAlertsThatAreReadLaterDoNotDisplaceTheLatestSeizure() {
    KeepingQueue queue = new KeepingQueue(20);
    queue.add("today", task(10, 1000));
    for (int millis = 0; millis < 100; millis++) {
      queue.add("old " + millis, task(10, millis));
      assertThat(queue.snapshot()).hasSizeLessThanOrEqualTo(20).containsKey("today");
    }
  }

  @Test
  void aTaskThatFailedComesLastAndOneWithNewTimesSurvivesTheEndOfItsFormerSelf() {
    KeepingQueue queue = new KeepingQueue(20);
    KeepingTask open = task(SeizureSpan.OPEN, 0);
    queue.add("a", open);
    queue.add("b", task(10, 1));
    queue.add("a", task(SeizureSpan.OPEN, 0));
    assertThat(queue.snapshot().get("a")).isSameAs(open);
    queue.add("a", task(10, 0));
    queue.remove("a", open);
    queue.postpone("a");
    assertThat(queue.snapshot().keySet()).containsExactly("b", "a");
  }

  @Test
  void liveBedsShareAPartitionWithOthersOnlyIfThereIsNoSecond() {
    for (Origin other : List.of(Origin.REPLAY, Origin.SIMULATED)) {
      assertThat(partitions(other, 4)).containsOnly(3);
      assertThat(partitions(other, 2)).containsOnly(1);
      assertThat(partitions(other, 1)).containsOnly(0);
    }
    assertThat(partitions(Origin.LIVE, 4)).containsOnly(0, 1, 2);
    assertThat(partitions(Origin.LIVE, 2)).containsOnly(0);
    assertThat(partitions(Origin.LIVE, 1)).containsOnly(0);
  }

  private static KeepingTask task(long endSecond, long millis) {
    return new KeepingTask(new SeizureSpan("s", 0, endSecond), millis);
  }

  private static List<Integer> partitions(Origin origin, int count) {
    return IntStream.range(0, 60)
        .mapToObj(bed -> Acquisition.newRealTimeSession("bed-" + bed, origin))
        .map(session -> StretchCopy.partitionOf(session, count))
        .toList();
  }
}
