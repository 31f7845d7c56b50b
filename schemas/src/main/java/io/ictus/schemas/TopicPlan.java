package io.ictus.schemas;

import static io.ictus.schemas.TopicSettings.ifReadable;
import static io.ictus.schemas.TopicSettings.resource;
import static io.ictus.schemas.TopicSettings.retention;
import static io.ictus.schemas.TopicSettings.setting;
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
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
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
 *     EEG can be recovered, are deleted no later, and trends no sooner.
 * @param alerts how long alerts are kept. The EEG round seizures is deleted no later.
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
    Set<String> created = createMissing(admin);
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
    result.alignOthers(
        admin,
        changes.keySet(),
        (topic, kept) -> created.contains(topic) || kept.equals(found.alerts));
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

  /** Returns the names of the topics that were missing. */
  private Set<String> createMissing(Admin admin) throws ExecutionException, InterruptedException {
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
        if (topic.equals(Topic.SEIZURE_CHUNKS)) {
          settings.putAll(Retention.limit(ReviewRetention.USUAL_SEIZURE_BYTES / count));
        }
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
    return missing.stream().map(NewTopic::name).collect(Collectors.toSet());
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
   *
   * @param followsAlerts given a topic and its retention, whether that was not chosen apart from
   *     the alerts'
   */
  private void alignOthers(
      Admin admin, Set<ConfigResource> done, BiPredicate<String, Duration> followsAlerts)
      throws ExecutionException, InterruptedException {
    List<ConfigResource> topics =
        Stream.concat(
                Topic.all().stream().map(Topic::name),
                admin.listTopics().names().get().stream().filter(Retention::isChangelog))
            .map(TopicSettings::resource)
            .filter(topic -> !done.contains(topic))
            .toList();
    Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
    for (var topic : admin.describeConfigs(topics).values().entrySet()) {
      Config now = ifReadable(topic.getValue());
      if (now != null) {
        String name = topic.getKey().name();
        Duration kept = retention(now);
        Map<String, String> wanted =
            new HashMap<>(Retention.required(name, kept, followsAlerts.test(name, kept), this));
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

  private static void requireSame(String what, @Nullable Integer wanted, @Nullable Integer found) {
    if (wanted != null && !wanted.equals(found)) {
      throw new KafkaException(
          "its topics have %s %s, not %s; that is chosen when they are created"
              .formatted(found, what, wanted));
    }
  }
}
