package io.ictus.schemas;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What an operator may choose about the topics. Null leaves a choice as it is, or at its default
 * where the topics are new.
 *
 * @param partitions of each topic that is keyed by bed
 * @param eeg how long raw samples are kept. Frames, dead letters and framing's state, from which
 *     EEG can be recovered, are deleted no later.
 * @param alerts how long alerts are kept
 */
@API(status = INTERNAL)
public record TopicPlan(
    @Nullable Integer partitions,
    @Nullable Integer replicas,
    @Nullable Duration eeg,
    @Nullable Duration alerts) {
  public static final TopicPlan DEFAULT = new TopicPlan(null, null, null, null);

  /** The retention of what is never deleted. */
  public static final Duration FOREVER = ChronoUnit.FOREVER.getDuration();

  private static final Logger LOG = LoggerFactory.getLogger(TopicPlan.class);
  private static final int DEFAULT_REPLICAS = 3;
  private static final int DESCRIBE_ATTEMPTS = 100;

  /**
   * Creates the topics that are missing, sets the retentions that are given, and returns what then
   * holds. Throws {@link KafkaException} if the topics exist with other partitions or replicas.
   */
  public TopicPlan applyTo(Admin admin) throws ExecutionException, InterruptedException {
    createMissing(admin);
    TopicPlan found = describe(admin);
    requireSame("partitions", partitions, found.partitions);
    requireSame("replicas", replicas, found.replicas);
    Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
    retentions()
        .forEach(
            (topic, retention) ->
                changes.put(resource(topic.name()), setting(Retention.keep(retention))));
    admin.incrementalAlterConfigs(changes).all().get();
    TopicPlan result =
        new TopicPlan(
            found.partitions,
            found.replicas,
            eeg == null ? found.eeg : eeg,
            alerts == null ? found.alerts : alerts);
    result.alignOthers(admin, changes.keySet());
    return result;
  }

  /** The settings with which a Kafka Streams application must create its changelogs. */
  public Map<String, String> changelogSettings(String application) {
    Map<String, String> settings = new HashMap<>(Retention.changelog(application, eeg));
    settings.putAll(durability());
    return settings;
  }

  /** How long framing may hold the latest seconds of a session that has fallen silent. */
  public Duration signalMemory() {
    return Retention.signalMemory(eeg);
  }

  /**
   * Topic settings under which a write is acknowledged only once it would survive the loss of a
   * broker.
   */
  public Map<String, String> durability() {
    return replicas != null && replicas >= DEFAULT_REPLICAS
        ? Map.of(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, "2")
        : Map.of();
  }

  private void createMissing(Admin admin) throws ExecutionException, InterruptedException {
    int copies =
        replicas != null
            ? replicas
            : Math.min(DEFAULT_REPLICAS, admin.describeCluster().nodes().get().size());
    Set<String> existing = admin.listTopics().names().get();
    List<NewTopic> missing = new ArrayList<>();
    for (Topic<?> topic : Topic.all()) {
      if (!existing.contains(topic.name())) {
        Map<String, String> settings = new HashMap<>(topic.settings());
        settings.putAll(new TopicPlan(null, copies, null, null).durability());
        int count =
            partitions != null && topic.partitions() == Topic.BED_PARTITIONS
                ? partitions
                : topic.partitions();
        missing.add(new NewTopic(topic.name(), count, (short) copies).configs(settings));
      }
    }
    for (KafkaFuture<Void> creation : admin.createTopics(missing).values().values()) {
      try {
        creation.get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  private Map<Topic<?>, Duration> retentions() {
    Map<Topic<?>, Duration> retentions = new HashMap<>();
    if (eeg != null) {
      retentions.put(Topic.CHUNKS, eeg);
      for (Topic<?> topic : List.of(Topic.FRAMES, Topic.DEAD_LETTERS)) {
        retentions.put(topic, Retention.shorter(eeg, Retention.usual(topic)));
      }
    }
    if (alerts != null) {
      retentions.put(Topic.ALERTS, alerts);
    }
    return retentions;
  }

  /**
   * Gives the remaining topics the settings that follow from this plan. That includes the
   * changelogs, which Kafka Streams never alters once they exist.
   */
  private void alignOthers(Admin admin, Set<ConfigResource> done)
      throws ExecutionException, InterruptedException {
    List<ConfigResource> topics =
        Stream.concat(
                Topic.all().stream().map(Topic::name),
                admin.listTopics().names().get().stream().filter(Retention::isChangelog))
            .map(TopicPlan::resource)
            .filter(topic -> !done.contains(topic))
            .toList();
    Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
    for (var topic : admin.describeConfigs(topics).values().entrySet()) {
      Config now = ifReadable(topic.getValue());
      if (now != null) {
        Map<String, String> wanted =
            new HashMap<>(Retention.required(topic.getKey().name(), retention(now), this));
        wanted.entrySet().removeIf(one -> one.getValue().equals(now.get(one.getKey()).value()));
        if (!wanted.isEmpty()) {
          changes.put(topic.getKey(), setting(wanted));
        }
      }
    }
    for (var change : admin.incrementalAlterConfigs(changes).values().entrySet()) {
      try {
        change.getValue().get();
      } catch (ExecutionException e) {
        // The beds are watched all the same, so this must not prevent a start.
        LOG.warn(
            "{} may keep its records for too long, since Kafka did not change its settings: {}",
            change.getKey().name(),
            e.getMessage());
      }
    }
  }

  /** Brokers learn of a new topic a moment after it has been created. */
  private static TopicPlan describe(Admin admin) throws ExecutionException, InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        Map<String, TopicDescription> topics =
            admin
                .describeTopics(Topic.all().stream().map(Topic::name).toList())
                .allTopicNames()
                .get();
        var chunks = requireNonNull(topics.get(Topic.CHUNKS.name())).partitions();
        return new TopicPlan(
            chunks.size(),
            chunks.get(0).replicas().size(),
            retention(admin, Topic.CHUNKS),
            retention(admin, Topic.ALERTS));
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || attempt == DESCRIBE_ATTEMPTS) {
          throw e;
        }
        Thread.sleep(100);
      }
    }
  }

  /** Null where this client may not read a topic's settings. */
  private static @Nullable Duration retention(Admin admin, Topic<?> topic)
      throws ExecutionException, InterruptedException {
    try {
      var settings = admin.describeConfigs(List.of(resource(topic.name()))).all().get();
      return retention(settings.values().iterator().next());
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthorizationException) {
        return null;
      }
      throw e;
    }
  }

  private static Duration retention(Config settings) {
    return Retention.parse(settings.get(TopicConfig.RETENTION_MS_CONFIG).value());
  }

  /** Null where this client may not read the settings, or a broker does not know the topic yet. */
  private static @Nullable Config ifReadable(KafkaFuture<Config> settings)
      throws ExecutionException, InterruptedException {
    try {
      return settings.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthorizationException
          || e.getCause() instanceof UnknownTopicOrPartitionException) {
        return null;
      }
      throw e;
    }
  }

  private static void requireSame(String what, @Nullable Integer wanted, @Nullable Integer found) {
    if (wanted != null && !wanted.equals(found)) {
      throw new KafkaException(
          "its topics have %s %s, not %s; that is chosen when they are created"
              .formatted(found, what, wanted));
    }
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }

  private static List<AlterConfigOp> setting(Map<String, String> values) {
    return values.entrySet().stream()
        .map(
            one ->
                new AlterConfigOp(
                    new ConfigEntry(one.getKey(), one.getValue()), AlterConfigOp.OpType.SET))
        .toList();
  }
}
