package io.ictus.schemas;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * A Kafka cluster, and the client settings that every part of Ictus uses with it. Keys are strings;
 * values are bytes for a {@link Codec}, so that the caller decides what an unreadable one means.
 *
 * @param bootstrap {@code host:port}, or several with commas between them
 */
public record Cluster(String bootstrap) {
  private static final int ADMIN_TIMEOUT_MILLIS = 15_000;
  private static final int PROMPT_MILLIS = 5_000;

  /** After a crash, partitions wait this long for their old owner. Brokers allow no less. */
  private static final int SESSION_TIMEOUT_MILLIS = 6_000;

  private static final int HEARTBEAT_MILLIS = 1_000;

  /** Results become visible at each commit, so this interval is paid once in every topology. */
  private static final int COMMIT_MILLIS = 25;

  /** Topologies forget a session that has been silent this long. It outlasts retained scores. */
  public static final Duration SESSION_MEMORY = Duration.ofDays(8);

  public Admin admin() {
    Map<String, Object> settings = common();
    settings.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MILLIS);
    settings.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MILLIS);
    return Admin.create(settings);
  }

  /** An idempotent producer that does not wait to fill batches. */
  public Producer<String, byte[]> producer() {
    Map<String, Object> settings = common();
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
  }

  /** A {@link #producer} for writes that a person waits for: it gives up within seconds. */
  public Producer<String, byte[]> promptProducer() {
    Map<String, Object> settings = common();
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    List.of(
            ProducerConfig.MAX_BLOCK_MS_CONFIG,
            ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
            ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG)
        .forEach(key -> settings.put(key, PROMPT_MILLIS));
    return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
  }

  /** A consumer of committed records that belongs to no group. */
  public KafkaConsumer<String, byte[]> reader() {
    return consumer(common());
  }

  /**
   * A {@link #reader} for jumping about: a fetch at a partition's end does not hold up the next.
   */
  public KafkaConsumer<String, byte[]> browser() {
    Map<String, Object> settings = common();
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5);
    settings.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 256 << 10);
    return consumer(settings);
  }

  /** A consumer of committed records in a group. It commits offsets only when told to. */
  public KafkaConsumer<String, byte[]> member(String group) {
    return consumer(memberSettings(group));
  }

  /** A {@link #member} that keeps its partitions when others join. */
  public KafkaConsumer<String, byte[]> stickyMember(String group) {
    Map<String, Object> settings = memberSettings(group);
    settings.put(
        ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
        CooperativeStickyAssignor.class.getName());
    return consumer(settings);
  }

  /** Settings for a topology that commits its input, state and output in one transaction. */
  public Properties streams(String application, Path stateDirectory) {
    Properties settings = new Properties();
    settings.putAll(common());
    settings.putAll(membership());
    settings.put("application.id", application);
    settings.put("state.dir", stateDirectory.toString());
    settings.put("processing.guarantee", "exactly_once_v2");
    settings.put("commit.interval.ms", COMMIT_MILLIS);
    settings.put("poll.ms", COMMIT_MILLIS);
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    // A restart reads each changelog whole, and only closed segments are compacted.
    settings.put("topic.segment.bytes", 32 << 20);
    return settings;
  }

  private Map<String, Object> common() {
    return new HashMap<>(
        Map.of(
            CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG,
            bootstrap,
            CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG,
            false));
  }

  private Map<String, Object> memberSettings(String group) {
    Map<String, Object> settings = common();
    settings.put(ConsumerConfig.GROUP_ID_CONFIG, group);
    settings.putAll(membership());
    return settings;
  }

  private static Map<String, Object> membership() {
    return Map.of(
        ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
        SESSION_TIMEOUT_MILLIS,
        ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
        HEARTBEAT_MILLIS);
  }

  private static KafkaConsumer<String, byte[]> consumer(Map<String, Object> settings) {
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    return new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
  }
}
