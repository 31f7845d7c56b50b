package io.ictus.schemas;

import static org.apiguardian.api.API.Status.INTERNAL;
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
 * The address of a Kafka cluster, and a factory of clients with the settings that Ictus needs.
 *
 * <p>Keys are strings. Values are bytes for a {@link Codec}, so that the caller decides what to do
 * about an unreadable one. A cluster is immutable and holds no connection. Each client is new, and
 * the caller closes it. Making a client throws {@link org.apache.kafka.common.KafkaException} if no
 * host of the address resolves or the security settings are unusable.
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

  /** Results become visible only at a commit. A topology may request an earlier commit. */
  private static final int COMMIT_MILLIS = 60;

  private static final int POLL_MILLIS = 20;

  /** The transaction that a killed process leaves open holds up every subscriber this long. */
  private static final int TRANSACTION_TIMEOUT_MILLIS = 5_000;

  /** Kafka's default is less than one chunk, which then needs a request of its own. */
  private static final int BATCH_BYTES = 256 << 10;

  private static final Pattern SECURITY_KEY = Pattern.compile("(security|ssl|sasl)\\..*");

  /**
   * Topologies forget a session that has been silent this long, which is longer than scores are
   * kept.
   */
  @API(status = INTERNAL)
  public static final Duration SESSION_MEMORY = Duration.ofDays(8);

  /**
   * Checks and copies the security properties.
   *
   * @throws IllegalArgumentException for a key that is not one of Kafka's {@code security.*},
   *     {@code ssl.*} and {@code sasl.*} client properties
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

  /** Names a cluster that asks for neither TLS nor SASL. */
  public Cluster(String bootstrap) {
    this(bootstrap, Map.of());
  }

  /** Leaves out the security properties, which hold secrets. */
  @Override
  public String toString() {
    return "Cluster[bootstrap=" + bootstrap + "]";
  }

  /** Makes an administrative client whose calls give up after 15 s. Any thread may use it. */
  public Admin admin() {
    Map<String, Object> settings = common();
    settings.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MILLIS);
    settings.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MILLIS);
    return Admin.create(settings);
  }

  /**
   * Makes an idempotent producer that sends at once, without waiting to fill batches. Any thread
   * may use it.
   */
  public Producer<String, byte[]> producer() {
    return new KafkaProducer<>(
        producerSettings(), new StringSerializer(), new ByteArraySerializer());
  }

  /** Makes a {@link #producer} that gives up after 5 s, for writes that a person waits for. */
  public Producer<String, byte[]> promptProducer() {
    Map<String, Object> settings = producerSettings();
    List.of(
            ProducerConfig.MAX_BLOCK_MS_CONFIG,
            ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
            ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG)
        .forEach(key -> settings.put(key, PROMPT_MILLIS));
    return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
  }

  /**
   * Makes a consumer of committed records that belongs to no group. Like every Kafka consumer it is
   * for one thread. {@link TopicReader} is easier to use.
   */
  public KafkaConsumer<String, byte[]> reader() {
    return consumer(common());
  }

  /**
   * Makes a {@link #reader} for frequent seeking: a fetch at a partition's end does not delay the
   * next.
   */
  @API(status = INTERNAL)
  public KafkaConsumer<String, byte[]> browser() {
    Map<String, Object> settings = common();
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5);
    settings.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 256 << 10);
    return consumer(settings);
  }

  /**
   * Makes a consumer of committed records in a group, for one thread. A new group starts at the
   * oldest record. The consumer commits offsets only when told to. It does not go back to the
   * bootstrap address, so make a new one if every broker has moved.
   */
  public KafkaConsumer<String, byte[]> member(String group) {
    return consumer(memberSettings(group));
  }

  /**
   * Makes a {@link #member} that keeps its partitions when others join. It finds brokers that have
   * moved, and so must be ready for an empty assignment after an outage.
   */
  @API(status = INTERNAL)
  public KafkaConsumer<String, byte[]> stickyMember(String group) {
    Map<String, Object> settings = memberSettings(group);
    settings.put(
        ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
        CooperativeStickyAssignor.class.getName());
    settings.remove(CommonClientConfigs.METADATA_RECOVERY_STRATEGY_CONFIG);
    return consumer(settings);
  }

  /**
   * Returns the settings of a topology that commits its input, state and output in one transaction.
   */
  @API(status = INTERNAL)
  public Properties streams(String application, Path stateDirectory) {
    Properties settings = new Properties();
    settings.putAll(producerSettings());
    settings.putAll(membership());
    settings.put("application.id", application);
    settings.put("state.dir", stateDirectory.toString());
    settings.put("processing.guarantee", "exactly_once_v2");
    settings.put("commit.interval.ms", COMMIT_MILLIS);
    settings.put("poll.ms", POLL_MILLIS);
    // Nothing is visible before the commit, which flushes the producer, so lingering adds no delay.
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 2 * COMMIT_MILLIS);
    settings.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_TIMEOUT_MILLIS);
    return settings;
  }

  private Map<String, Object> common() {
    Map<String, Object> settings = new HashMap<>(security);
    settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
    settings.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
    // The operating system sizes the socket buffers, since Kafka's defaults hold only two or three
    // frames.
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

  /**
   * By default a client forgets every topic whenever no broker answers. A group's leader may then
   * assign no partitions at all, or end its topology for want of a source topic. So a member keeps
   * what it knows.
   */
  private static Map<String, Object> membership() {
    return Map.of(
        CommonClientConfigs.METADATA_RECOVERY_STRATEGY_CONFIG,
        "none",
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
