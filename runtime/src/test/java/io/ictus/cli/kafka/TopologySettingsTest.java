package io.ictus.cli.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.TopicPlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopologySettingsTest {
  @Test
  void bothTopologiesTakeTheWallClockForNegativeAndFutureTimestamps(@TempDir Path root)
      throws IOException {
    try (DataFolder folder = DataFolder.claim(root).orElseThrow()) {
      TopologySettings settings =
          new TopologySettings(new Cluster("127.0.0.1:1"), new TopicPlan(4, 1, null, null), folder);
      for (Properties topology : List.of(settings.framing(), settings.alerting())) {
        TimestampExtractor extractor =
            new StreamsConfig(topology)
                .getConfiguredInstance(
                    StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG,
                    TimestampExtractor.class);
        long start = System.currentTimeMillis();
        assertThat(extractor.extract(at(start - 5), -1)).isEqualTo(start - 5);
        for (long wrong : new long[] {-1, Long.MIN_VALUE, start + 7_200_000, Long.MAX_VALUE}) {
          assertThat(extractor.extract(at(wrong), -1)).isBetween(start, System.currentTimeMillis());
        }
      }
    }
  }

  private static ConsumerRecord<Object, Object> at(long millis) {
    return new ConsumerRecord<>(
        "topic",
        0,
        0,
        millis,
        TimestampType.CREATE_TIME,
        0,
        0,
        "",
        "",
        new RecordHeaders(),
        Optional.empty());
  }
}
