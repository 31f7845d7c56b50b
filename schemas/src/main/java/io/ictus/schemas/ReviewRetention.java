package io.ictus.schemas;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * How much is kept for review after the raw EEG has gone. Null leaves a choice as it is.
 *
 * @param trends how long trends are kept, which is at least as long as raw EEG
 * @param seizureEeg how long the EEG round seizures is kept, which is at most as long as alerts.
 *     Zero keeps none.
 * @param seizureBytes how much of that is kept, in equal shares for the partitions
 */
@API(status = INTERNAL)
public record ReviewRetention(
    @Nullable Duration trends, @Nullable Duration seizureEeg, @Nullable Long seizureBytes) {
  static final long USUAL_SEIZURE_BYTES = 20_000_000_000L;

  /**
   * Stores the choices in the topics of a plan that has been applied, and returns what then holds.
   */
  public ReviewRetention applyTo(Admin admin, TopicPlan plan)
      throws ExecutionException, InterruptedException {
    int partitions = requireNonNull(plan.partitions());
    Duration eeg = plan.eeg();
    Duration alerts = plan.alerts();
    Duration trendsKept = trends != null && eeg != null && trends.compareTo(eeg) < 0 ? eeg : trends;
    Duration seizuresKept =
        seizureEeg != null && alerts != null ? Retention.shorter(seizureEeg, alerts) : seizureEeg;

    Map<String, String> seizures = new HashMap<>();
    if (seizuresKept != null) {
      seizures.putAll(Retention.keep(seizuresKept));
    }
    if (seizureBytes != null) {
      seizures.putAll(Retention.limit(seizureBytes / partitions));
    }
    Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
    if (!seizures.isEmpty()) {
      changes.put(
          TopicSettings.resource(Topic.SEIZURE_CHUNKS.name()), TopicSettings.setting(seizures));
    }
    if (trendsKept != null) {
      changes.put(
          TopicSettings.resource(Topic.TRENDS.name()),
          TopicSettings.setting(Retention.keep(trendsKept)));
    }
    admin.incrementalAlterConfigs(changes).all().get();

    // A broker may answer with the former settings for a moment, so only the rest is read back.
    Config stored = TopicSettings.read(admin, Topic.SEIZURE_CHUNKS);
    return new ReviewRetention(
        trendsKept != null ? trendsKept : TopicSettings.retention(admin, Topic.TRENDS),
        seizuresKept != null || stored == null ? seizuresKept : TopicSettings.retention(stored),
        seizureBytes != null || stored == null ? seizureBytes : bytes(stored, partitions));
  }

  private static @Nullable Long bytes(Config stored, int partitions) {
    long each = Long.parseLong(stored.get(TopicConfig.RETENTION_BYTES_CONFIG).value());
    return each < 0 ? null : each * partitions;
  }
}
