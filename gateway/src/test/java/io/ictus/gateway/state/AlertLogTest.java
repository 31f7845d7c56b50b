package io.ictus.gateway.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.gateway.Alerts;
import io.ictus.signal.InvalidInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AlertLogTest {
  @Property(tries = 30, seed = "1")
  void resumingOnARebuiltLogMissesAndRepeatsNothing(@ForAll long seed) throws InterruptedException {
    Random random = new Random(seed);
    List<AlertRecord> all = new ArrayList<>();
    for (long offset = 0; all.size() < 1200; offset += 1 + random.nextInt(3)) {
      all.add(Alerts.record(random.nextInt(4), offset));
    }
    List<AlertRecord> seen = new ArrayList<>();
    String lastId = "0";
    for (int stored = 0;
        seen.size() < all.size();
        stored = Math.min(all.size(), stored + random.nextInt(900))) {
      AlertLog log = new AlertLog(seed, all.size());
      // A restart reads the partitions in another order than they were written in.
      all.stream()
          .limit(stored)
          .sorted(Comparator.comparing(AlertRecord::partition))
          .forEach(log::add);
      Position position = log.resume(lastId);
      for (AlertRecord record :
          log.await(position, Duration.ZERO).stream().limit(1 + random.nextInt(500)).toList()) {
        seen.add(record);
        position = position.after(record);
      }
      lastId = position.toString();
    }
    assertThat(seen.stream().collect(Collectors.groupingBy(AlertRecord::partition)))
        .isEqualTo(all.stream().collect(Collectors.groupingBy(AlertRecord::partition)));
  }

  @Test
  void anIdFromAnEarlierTopicStartsAtTheBeginningAndRubbishIsRefused() throws InterruptedException {
    AlertLog log = new AlertLog(7, 2);
    log.add(Alerts.record(0, 1));
    log.add(Alerts.record(0, 2));
    assertThat(log.add(Alerts.record(0, 3))).contains(Alerts.record(0, 1));
    assertThat(log.await(log.resume("7-0.900"), Duration.ZERO)).isEmpty();
    assertThat(log.await(log.resume("8-0.900"), Duration.ZERO)).hasSize(2);
    assertThatThrownBy(() -> log.resume("7-0")).isInstanceOf(InvalidInputException.class);
  }
}
