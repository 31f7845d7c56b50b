package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ictus.ingest.Acquisition;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.ReviewRetention;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicPlan;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The settings that bound the topics, and timestamps that those settings must not depend on. */
@ExtendWith(SharedWard.class)
class RetentionIT {
  private static final String EPOCHS = "ictus-framing-epochs-changelog";
  private static final String ALERTING = "ictus-alerting-sessions-changelog";

  @Test
  void existingChangelogsFollowTheRetentionOfEegAndOpenAlertsNeverExpire(TestWard ward)
      throws Exception {
    String older = "ictus-framing-older-changelog";
    try (Admin admin = ward.broker.cluster().admin()) {
      assertThat(settings(admin, EPOCHS))
          .containsEntry("cleanup.policy", "compact,delete")
          .containsEntry("retention.ms", millis(Duration.ofHours(12)))
          .containsEntry("message.timestamp.type", "LogAppendTime");
      assertThat(settings(admin, Topic.DEAD_LETTERS.name()))
          .containsEntry("retention.ms", millis(Duration.ofDays(1)));
      admin
          .createTopics(
              List.of(
                  new NewTopic(older, 1, (short) 1).configs(Map.of("cleanup.policy", "compact"))))
          .all()
          .get();
      await().until(() -> admin.listTopics().names().get().contains(older));
      try {
        new TopicPlan(null, null, Duration.ofHours(20), null).applyTo(admin);
        await()
            .untilAsserted(
                () -> {
                  assertThat(settings(admin, older))
                      .containsEntry("retention.ms", millis(Duration.ofHours(10)))
                      .isEqualTo(settings(admin, EPOCHS));
                  assertThat(settings(admin, ALERTING))
                      .containsEntry("cleanup.policy", "compact")
                      .containsEntry("delete.retention.ms", millis(Duration.ofMinutes(10)));
                });
        assertThat(Long.parseLong(settings(admin, Topic.SESSIONS.name()).get("retention.ms")))
            .isGreaterThan(Duration.ofDays(2 * 365).toMillis());
      } finally {
        admin.deleteTopics(List.of(older)).all().get();
        new TopicPlan(null, null, Duration.ofDays(1), null).applyTo(admin);
      }
    }
  }

  @Test
  void seizureEegFollowsAlertsUntilItHasASettingOfItsOwnAndTrendsOutliveEeg(TestWard ward)
      throws Exception {
    try (Admin admin = ward.broker.cluster().admin()) {
      assertThat(settings(admin, Topic.SEIZURE_CHUNKS.name()))
          .containsEntry("retention.bytes", "5000000000");
      try {
        TopicPlan plan = new TopicPlan(null, null, days(10), days(500)).applyTo(admin);
        awaitKept(
            admin, Map.of(Topic.OTHER_CHANNELS, 10, Topic.TRENDS, 10, Topic.SEIZURE_CHUNKS, 500));

        assertThat(new ReviewRetention(days(2), days(30), 8_000_000_000L).applyTo(admin, plan))
            .isEqualTo(new ReviewRetention(days(10), days(30), 8_000_000_000L));
        awaitKept(admin, Map.of(Topic.SEIZURE_CHUNKS, 30));
        new TopicPlan(null, null, null, days(600)).applyTo(admin);
        awaitKept(admin, Map.of(Topic.ALERTS, 600, Topic.SEIZURE_CHUNKS, 30));
        assertThat(new ReviewRetention(null, null, null).applyTo(admin, plan))
            .isEqualTo(new ReviewRetention(days(10), days(30), 8_000_000_000L));

        new TopicPlan(null, null, null, days(20)).applyTo(admin);
        awaitKept(admin, Map.of(Topic.SEIZURE_CHUNKS, 20));
      } finally {
        TopicPlan usual = new TopicPlan(null, null, days(1), days(365)).applyTo(admin);
        new ReviewRetention(days(8), days(365), 20_000_000_000L).applyTo(admin, usual);
      }
    }
  }

  private static void awaitKept(Admin admin, Map<Topic<?>, Integer> days) {
    days.forEach(
        (topic, count) ->
            await()
                .untilAsserted(
                    () ->
                        assertThat(settings(admin, topic.name()))
                            .containsEntry("retention.ms", millis(days(count)))));
  }

  private static Duration days(int count) {
    return Duration.ofDays(count);
  }

  @Test
  void chunksFromAnyTimeAreScored(TestWard ward) throws Exception {
    SessionRef session = Acquisition.newSession("any-time", Origin.SIMULATED, null);
    long[] timestamps = {0, System.currentTimeMillis() + Duration.ofMinutes(59).toMillis(), 1};
    List<Long> scored = new ArrayList<>();
    try (TopicReader reader = new TopicReader(ward.broker.cluster(), TopicReader.From.BEGINNING)) {
      reader.on(
          Topic.SCORES,
          score -> {
            if (score.getSession().equals(session) && !score.getLast()) {
              scored.add(score.getEndSecond());
            }
          });
      for (int i = 0; i < timestamps.length; i++) {
        Chunk chunk =
            new Chunk(
                session,
                List.of("C3", "P3"),
                256.0,
                256L * i,
                Microvolts.pack(new float[2][256]),
                i == timestamps.length - 1);
        byte[] value = Topic.CHUNKS.codec().encode(chunk);
        ward.producer
            .send(new ProducerRecord<>(Topic.CHUNKS.name(), null, timestamps[i], "any-time", value))
            .get();
      }
      ward.awaitEnd(session.getId());
      await()
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .until(
              () -> {
                reader.poll();
                return scored.size() >= timestamps.length;
              });
    }
    assertThat(scored).containsExactly(1L, 2L, 3L);
  }

  private static Map<String, String> settings(Admin admin, String topic) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource).entries().stream()
        .filter(entry -> entry.value() != null)
        .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value));
  }

  private static String millis(Duration span) {
    return Long.toString(span.toMillis());
  }
}
