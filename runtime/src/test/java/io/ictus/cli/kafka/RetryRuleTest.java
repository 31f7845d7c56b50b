package io.ictus.cli.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.junit.jupiter.api.Test;

class RetryRuleTest {
  private final Exception brokers = new KafkaException(new InvalidTxnStateException("aborted"));
  private final RetryRule rule = new RetryRule();

  @Test
  void aBrokersErrorIsRetriedUnlessItKeepsComingBack() {
    assertThat(
            LongStream.of(0, 1000, 2000, 3000, 70_000)
                .mapToObj(millis -> rule.allows(brokers, millis)))
        .containsExactly(true, true, true, false, true);
  }

  @Test
  void aFaultOfOurOwnIsNot() {
    assertThat(rule.allows(new KafkaException(new IllegalStateException()), 0)).isFalse();
  }
}
