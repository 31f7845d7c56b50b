package io.ictus.schemas;

import static org.apiguardian.api.API.Status.STABLE;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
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
import org.apiguardian.api.API;

/**
 * A Kafka cluster, and the client settings that every part of Ictus uses with it. Keys are strings;
 * values are bytes for a {@link Codec}, so that the caller decides what an unreadable one means.
 *
 * @param bootstrap {@code host:port}, or several with commas between them
 * @param security Kafka's own client properties for TLS and SASL; empty for plaintext
 */
@API(status = STABLE)
public record Cluster(String bootstrap, Map<String, String> security) {
  private static final int ADMIN_TIMEOUT_MILLIS = 15_000;
  private static final int PROMPT_MILLIS = 5_000;

  /** After a crash, partitions wait this long for their old owner. Brokers allow no less. */
  private static final int SESSION_TIMEOUT_MILLIS = 6_000;

  private static final int HEARTBEAT_MILLIS = 1_000;

  /** Results become visible at each commit. A topology asks for one sooner where that pays. */
  private static final int COMMIT_MILLIS = 60;

  private static final int POLL_MILLIS = 20;

  /** The transaction that a killed process leaves open holds up every subscriber this long. */
  private static final int TRANSACTION_TIMEOUT_MILLIS = 5_000;

  /** Kafka's default is less than one chunk, which then needs a request of its own. */
  private static final int BATCH_BYTES = 256 << 10;

  private static final Pattern SECURITY_KEY = Pattern.compile("(security|ssl|sasl)\\..*");

  /** Topologies forget a session that has been silent this long. It outlasts retained scores. */
  public static final Duration SESSION_MEMORY = Duration.ofDays(8);

  /**
   * Throws {@link IllegalArgumentException} for a property that is not one of Kafka's for security.
   */
  public Cluster {
    security = Map.copyOf(security);
    for (String key : security.keySet()) {
      if (!SECURITY_KEY.matcher(key).matches() || !ProducerConfig.configNames().contains(key)) {
        throw new IllegalArgumentException(
            "\"" + key + "\" is not one of Kafka's security.*, ssl.* and sasl.* client properties");
      }
    }
  }

  /** A plaintext cluster. */
  public Cluster(String bootstrap) {
    this(bootstrap, Map.of());
  }

  /** Without the secrets. */
  @Override
  public String toString() {
    return "Cluster[bootstrap=" + bootstrap + "]";
  }

  public Admin admin() {
    Map<String, Object> settings = common();
    settings.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MILLIS);
    settings.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MILLIS);
    return Admin.create(settings);
  }

  /** An idempotent producer that does not wait to fill batches. */
  public Producer<String, byte[]> producer() {
    return new KafkaProducer<>(
        producerSettings(), new StringSerializer(), new ByteArraySerializer());
  }

  /** A {@link #producer} for writes that a person waits for: it gives up within seconds. */
  public Producer<String, byte[]> promptProducer() {
    Map<String, Object> settings = producerSettings();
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
    settings.putAll(producerSettings());
    settings.putAll(membership());
    settings.put("application.id", application);
    settings.put("state.dir", stateDirectory.toString());
    settings.put("processing.guarantee", "exactly_once_v2");
    settings.put("commit.interval.ms", COMMIT_MILLIS);
    settings.put("poll.ms", POLL_MILLIS);
    // Nothing is visible before the commit, which sends whatever waits.
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 2 * COMMIT_MILLIS);
    settings.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_TIMEOUT_MILLIS);
    // A restart reads each changelog whole, and only closed segments are compacted.
    settings.put("topic.segment.bytes", 32 << 20);
    return settings;
  }

  private Map<String, Object> common() {
    Map<String, Object> settings = new HashMap<>(security);
    settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
    settings.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
    // The system sizes the buffers. Kafka's own hold two or three frames.
    settings.put(CommonClientConfigs.RECEIVE_BUFFER_CONFIG, -1);
    settings.put(CommonClientConfigs.SEND_BUFFER_CONFIG, -1);
    return settings;
  }

  private Map<String, Object> producerSettings() {
    Map<String, Object> settings = common();
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, BATCH_BYTES);
    return settings;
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
