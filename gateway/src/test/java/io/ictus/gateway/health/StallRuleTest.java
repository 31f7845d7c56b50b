package io.ictus.gateway.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class StallRuleTest {
  private final StallRule rule = new StallRule();

  @Test
  void anIdleOrLaggingStageRunsAndOneStuckPartitionStallsIt() {
    assertThat(look(0, 10, 10)).isEqualTo(new StallRule.Verdict(StallRule.Condition.RUNNING, 0));
    assertThat(look(60_000, 10, 11))
        .isEqualTo(new StallRule.Verdict(StallRule.Condition.RUNNING, 1));
    assertThat(look(70_000, 11, 900))
        .isEqualTo(new StallRule.Verdict(StallRule.Condition.RUNNING, 889));
    assertThat(look(74_999, 11, 905).condition()).isEqualTo(StallRule.Condition.RUNNING);
    assertThat(look(75_000, 11, 905).condition()).isEqualTo(StallRule.Condition.STALLED);
    assertThat(look(75_500, 12, 905).condition()).isEqualTo(StallRule.Condition.RUNNING);
  }

  @Test
  void aStageThatMovesButLeavesARecordWaitingTenSecondsIsBehind() {
    for (int second = 0; second < 10; second++) {
      assertThat(look(1000L * second, second, 100 + second).condition())
          .isEqualTo(StallRule.Condition.RUNNING);
    }
    assertThat(look(10_000, 10, 110).condition()).isEqualTo(StallRule.Condition.BEHIND);
    assertThat(look(11_000, 105, 111).condition()).isEqualTo(StallRule.Condition.RUNNING);
  }

  @Test
  void aStageWithoutMembersIsAbsentEvenWithNothingToDo() {
    assertThat(rule.judge(false, Map.of(), 0).condition()).isEqualTo(StallRule.Condition.ABSENT);
  }

  /** The other partition always keeps up. */
  private StallRule.Verdict look(long millis, long done, long end) {
    return rule.judge(
        true,
        Map.of(0, new StallRule.Progress(done, end), 1, new StallRule.Progress(millis, millis)),
        millis);
  }
}
