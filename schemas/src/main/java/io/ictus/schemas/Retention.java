package io.ictus.schemas;

import static java.util.Objects.requireNonNull;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The topic settings that follow from how long EEG and alerts are kept, and that keep the topics
 * from growing with age.
 */
final class Retention {
  private static final String FRAMING = "ictus-framing";
  private static final String ALERTING = "ictus-alerting";
  private static final String COMPACT_AND_DELETE = "compact,delete";

  /** Kafka deletes only whole segments, so each spans this fraction of the retention. */
  private static final int SEGMENTS = 12;

  /** A restart reads each changelog whole, and only closed segments are compacted. */
  private static final int CHANGELOG_SEGMENT_BYTES = 32 << 20;

  private static final Duration CHANGELOG_LAG = Duration.ofMinutes(10);

  /**
   * Compaction merges segments up to this size, and a merged segment expires with its newest
   * record.
   */
  private static final int TABLE_SEGMENT_BYTES = 4 << 20;

  /** A session's record is written when it opens, and must last for as long as it stays open. */
  private static final Duration LONGEST_SESSION = Duration.ofDays(365);

  private Retention() {}

  /** The settings of a topic whose records are deleted by age. */
  static Map<String, String> keep(Duration retention) {
    boolean forever = retention.equals(TopicPlan.FOREVER);
    return Map.of(
        CLEANUP_POLICY_CONFIG,
        "delete",
        RETENTION_MS_CONFIG,
        forever ? "-1" : millis(retention),
        SEGMENT_MS_CONFIG,
        millis(forever || retention.isZero() ? Duration.ofDays(7) : retention.dividedBy(SEGMENTS)));
  }

  /** The settings of a topic whose oldest records are deleted when a partition outgrows a size. */
  static Map<String, String> limit(long partitionBytes) {
    return Map.of(
        RETENTION_BYTES_CONFIG, Long.toString(partitionBytes),
        SEGMENT_BYTES_CONFIG,
            Long.toString(
                Math.max(TABLE_SEGMENT_BYTES, Math.min(1 << 30, partitionBytes / SEGMENTS))));
  }

  /** The settings of a topic that keeps the latest record of each key. */
  static Map<String, String> table() {
    return Map.of(
        CLEANUP_POLICY_CONFIG,
        "compact",
        SEGMENT_BYTES_CONFIG,
        Integer.toString(TABLE_SEGMENT_BYTES),
        SEGMENT_MS_CONFIG,
        millis(Duration.ofDays(1)),
        DELETE_RETENTION_MS_CONFIG,
        millis(Duration.ofDays(1)));
  }

  /**
   * The settings that an existing topic must have, given the retentions in force. Empty for a topic
   * that they say nothing about.
   *
   * @param kept how long the topic now keeps its records
   * @param followsAlerts whether the topic is new, or has been keeping them as long as alerts
   */
  static Map<String, String> required(
      String topic, Duration kept, boolean followsAlerts, TopicPlan plan) {
    Duration eeg = plan.eeg();
    if (topic.equals(Topic.FRAMES.name()) || topic.equals(Topic.DEAD_LETTERS.name())) {
      return eeg != null && kept.compareTo(eeg) > 0 ? keep(eeg) : Map.of();
    }
    if (topic.equals(Topic.OTHER_CHANNELS.name())) {
      return eeg == null ? Map.of() : keep(eeg);
    }
    if (topic.equals(Topic.TRENDS.name())) {
      return eeg != null && kept.compareTo(eeg) < 0 ? keep(eeg) : Map.of();
    }
    Duration alerts = plan.alerts();
    if (topic.equals(Topic.SEIZURE_CHUNKS.name())) {
      return alerts != null && (followsAlerts || kept.compareTo(alerts) > 0)
          ? keep(alerts)
          : Map.of();
    }
    if (List.of(Topic.SESSIONS.name(), Topic.UPLOADS.name(), Topic.NOTES.name()).contains(topic)) {
      return alerts == null ? table() : sessions(alerts);
    }
    if (isChangelog(topic)) {
      return eeg == null ? Map.of() : changelog(topic, eeg);
    }
    return Topic.all().stream()
            .anyMatch(t -> t.name().equals(topic) && t.settings().equals(table()))
        ? table()
        : Map.of();
  }

  static boolean isChangelog(String topic) {
    return topic.endsWith("-changelog")
        && (topic.startsWith(FRAMING + "-") || topic.startsWith(ALERTING + "-"));
  }

  /**
   * The settings of a changelog, by its name or its application's. Only framing's expire, since
   * only they hold EEG. Alerting's hold open alerts, which must outlast any outage.
   */
  static Map<String, String> changelog(String name, @Nullable Duration eeg) {
    boolean holdsEeg = name.startsWith(FRAMING);
    Duration memory = signalMemory(eeg);
    Duration lag = holdsEeg ? shorter(CHANGELOG_LAG, memory.dividedBy(4)) : CHANGELOG_LAG;
    Map<String, String> settings = new HashMap<>();
    settings.put(CLEANUP_POLICY_CONFIG, holdsEeg ? COMPACT_AND_DELETE : "compact");
    settings.put(RETENTION_MS_CONFIG, holdsEeg ? millis(memory) : "-1");
    settings.put(SEGMENT_BYTES_CONFIG, Integer.toString(CHANGELOG_SEGMENT_BYTES));
    settings.put(SEGMENT_MS_CONFIG, millis(lag));
    settings.put(MAX_COMPACTION_LAG_MS_CONFIG, millis(lag));
    // This also says how long spent commit markers stay, and a restart has to read them all.
    settings.put(DELETE_RETENTION_MS_CONFIG, millis(CHANGELOG_LAG));
    // Otherwise state would bear its input's timestamp, and age by the clock of a source.
    settings.put(MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
    return settings;
  }

  /**
   * Half of the EEG's retention. Framing deletes a silent session's signal after this long, and if
   * nothing is written afterwards, Kafka takes as long again to drop it from the changelog.
   */
  static Duration signalMemory(@Nullable Duration eeg) {
    Duration kept = eeg == null ? usual(Topic.CHUNKS) : eeg;
    return shorter(kept.dividedBy(2), Cluster.SESSION_MEMORY);
  }

  /** How long a topic keeps its records unless an operator chooses otherwise. */
  static Duration usual(Topic<?> topic) {
    return parse(requireNonNull(topic.settings().get(RETENTION_MS_CONFIG)));
  }

  static Duration parse(String millis) {
    return millis.startsWith("-") ? TopicPlan.FOREVER : Duration.ofMillis(Long.parseLong(millis));
  }

  static Duration shorter(Duration one, Duration other) {
    return Collections.min(List.of(one, other));
  }

  /** What is known of a session outlasts the session and the segment that holds its last alert. */
  private static Map<String, String> sessions(Duration alerts) {
    Map<String, String> settings = new HashMap<>(table());
    if (alerts.compareTo(Duration.ofMillis(Long.MAX_VALUE / 2)) < 0) {
      settings.put(CLEANUP_POLICY_CONFIG, COMPACT_AND_DELETE);
      settings.put(
          RETENTION_MS_CONFIG,
          millis(alerts.plus(alerts.dividedBy(SEGMENTS)).plus(LONGEST_SESSION)));
    }
    return settings;
  }

  private static String millis(Duration span) {
    return Long.toString(span.toMillis());
  }
}
