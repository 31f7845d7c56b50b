package io.ictus.stream;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CommitRuleTest {
  @Test
  void onlyAFreshChunkAfterAPauseIsCommittedAtOnce() {
    CommitRule rule = new CommitRule();
    assertThat(rule.isDue(1000, 995)).isTrue();
    assertThat(rule.isDue(1010, 1005)).as("under load").isFalse();
    assertThat(rule.isDue(1300, 1020)).as("after a slow commit").isFalse();
    assertThat(rule.isDue(2000, 1995)).isTrue();
  }
}
