package io.ictus.schemas;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Reads and words the settings of topics for Kafka's admin client. */
final class TopicSettings {
  private TopicSettings() {}

  static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }

  static List<AlterConfigOp> setting(Map<String, String> values) {
    return values.entrySet().stream()
        .map(
            one ->
                new AlterConfigOp(
                    new ConfigEntry(one.getKey(), one.getValue()), AlterConfigOp.OpType.SET))
        .toList();
  }

  /** Null where this client may not read a topic's settings. */
  static @Nullable Config read(Admin admin, Topic<?> topic)
      throws ExecutionException, InterruptedException {
    try {
      return admin
          .describeConfigs(List.of(resource(topic.name())))
          .all()
          .get()
          .values()
          .iterator()
          .next();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthorizationException) {
        return null;
      }
      throw e;
    }
  }

  /** Null where this client may not read the settings, or a broker does not know the topic yet. */
  static @Nullable Config ifReadable(KafkaFuture<Config> settings)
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

  /** Null where this client may not read a topic's settings. */
  static @Nullable Duration retention(Admin admin, Topic<?> topic)
      throws ExecutionException, InterruptedException {
    Config settings = read(admin, topic);
    return settings == null ? null : retention(settings);
  }

  static Duration retention(Config settings) {
    return Retention.parse(settings.get(TopicConfig.RETENTION_MS_CONFIG).value());
  }
}
