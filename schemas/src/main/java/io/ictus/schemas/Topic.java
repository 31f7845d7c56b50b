package io.ictus.schemas;

import static io.ictus.schemas.Retention.keep;
import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Assignment;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.DeadLetter;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.state.Delivery;
import io.ictus.schemas.state.Export;
import io.ictus.schemas.state.SessionNotes;
import io.ictus.schemas.state.StayEvent;
import io.ictus.schemas.state.TrendStep;
import io.ictus.schemas.state.Upload;
import io.ictus.schemas.state.Webhook;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One of Ictus's topics: its name, its record type and the settings that it is created with. It is
 * immutable.
 *
 * <p>A topic's record is frozen, with all that it contains: every release writes it with the same
 * schema.
 */
@API(status = STABLE)
public final class Topic<T extends SpecificRecord> {
  /** Topics keyed by bed have equal counts, so that a bed has the same partition in each. */
  static final int BED_PARTITIONS = 4;

  /** With these three limits, a dead letter is never itself too large for Kafka. */
  private static final int MAX_DEAD_LETTER_BYTES = 900 << 10;

  private static final int MAX_REASON_LENGTH = 2000;
  private static final int MAX_DEAD_LETTER_KEY_LENGTH = 1000;

  /** The opening and the end of each session, keyed by its id. Compacted. */
  public static final Topic<Session> SESSIONS = compacted("eeg.sessions", Codec.of(Session.class));

  /** Raw EEG from sources, keyed by bed. Kept for a day by default. */
  public static final Topic<Chunk> CHUNKS =
      new Topic<>("eeg.chunks", Codec.of(Chunk.class), BED_PARTITIONS, keep(Duration.ofDays(1)));

  /** The models' input for each second, keyed by bed. Kept for six hours by default. */
  public static final Topic<Frame> FRAMES =
      new Topic<>("eeg.frames", Codec.of(Frame.class), BED_PARTITIONS, keep(Duration.ofHours(6)));

  /**
   * The score of each second, keyed by bed. A score may be repeated after a crash. Kept for a week.
   */
  public static final Topic<Score> SCORES =
      new Topic<>("eeg.scores", Codec.of(Score.class), BED_PARTITIONS, keep(Duration.ofDays(7)));

  /** Each step of each alert, keyed by bed. Kept for a year by default. */
  public static final Topic<Alert> ALERTS =
      new Topic<>("eeg.alerts", Codec.of(Alert.class), BED_PARTITIONS, keep(Duration.ofDays(365)));

  /**
   * Records that a stage could not use, under their own keys. Kept as long as raw EEG, up to a
   * week.
   */
  public static final Topic<DeadLetter> DEAD_LETTERS =
      new Topic<>("eeg.dead-letter", Codec.of(DeadLetter.class), 1, keep(Duration.ofDays(7)));

  /** Acknowledgements and verdicts, keyed by the alert's id. Never deleted. */
  public static final Topic<Review> REVIEWS =
      new Topic<>("eeg.reviews", Codec.of(Review.class), 1, keep(TopicPlan.FOREVER));

  /** The detector that was chosen for a bed, keyed by bed. Compacted. */
  public static final Topic<Assignment> ASSIGNMENTS =
      compacted("eeg.assignments", Codec.of(Assignment.class));

  /** The gateway's webhooks, keyed by their ids. Compacted. */
  @API(status = INTERNAL)
  public static final Topic<Webhook> WEBHOOKS = compacted("eeg.webhooks", Codec.of(Webhook.class));

  /** Each webhook's delivery progress for each bed. Compacted. */
  @API(status = INTERNAL)
  public static final Topic<Delivery> DELIVERIES =
      compacted("eeg.deliveries", Codec.of(Delivery.class));

  /** How each uploaded recording was read, keyed by its session's id. Compacted. */
  @API(status = INTERNAL)
  public static final Topic<Upload> UPLOADS = compacted("eeg.uploads", Codec.of(Upload.class));

  /** The trends of each session, keyed by bed. They outlive the raw EEG. */
  @API(status = INTERNAL)
  public static final Topic<TrendStep> TRENDS =
      new Topic<>(
          "eeg.trends", Codec.of(TrendStep.class), BED_PARTITIONS, keep(Duration.ofDays(8)));

  /** A source's channels that are shown and never scored, such as the ECG, keyed by bed. */
  @API(status = INTERNAL)
  public static final Topic<Chunk> OTHER_CHANNELS =
      new Topic<>("eeg.other-channels", CHUNKS.codec, BED_PARTITIONS, CHUNKS.settings);

  /** Copies of the signal round each seizure alert, keyed by bed. */
  @API(status = INTERNAL)
  public static final Topic<Chunk> SEIZURE_CHUNKS =
      new Topic<>("eeg.seizure-chunks", CHUNKS.codec, BED_PARTITIONS, ALERTS.settings);

  /** Each recording's start and annotations. Compacted. */
  @API(status = INTERNAL)
  public static final Topic<SessionNotes> NOTES =
      compacted("eeg.notes", Codec.of(SessionNotes.class));

  /** Admissions, moves and discharges, keyed by the stay's id. Never deleted. */
  @API(status = INTERNAL)
  public static final Topic<StayEvent> STAYS =
      new Topic<>("eeg.stays", Codec.of(StayEvent.class), 1, keep(TopicPlan.FOREVER));

  /** Who exported what, keyed by bed. Never deleted. */
  @API(status = INTERNAL)
  public static final Topic<Export> EXPORTS =
      new Topic<>("eeg.exports", Codec.of(Export.class), 1, keep(TopicPlan.FOREVER));

  private final String name;
  private final Codec<T> codec;
  private final int partitions;
  private final Map<String, String> settings;
  private final SkippedRecordLog deadLetters = new SkippedRecordLog();

  private Topic(String name, Codec<T> codec, int partitions, Map<String, String> settings) {
    this.name = name;
    this.codec = codec;
    this.partitions = partitions;
    this.settings = settings;
  }

  /**
   * Creates the topics that do not exist yet, and waits until they do. Existing topics keep how
   * long they hold EEG and alerts, and get the settings that follow from that.
   *
   * @throws ExecutionException if Kafka refuses or does not answer; its cause says why
   * @throws InterruptedException if the thread is interrupted while it waits
   */
  public static void createAll(Admin admin) throws ExecutionException, InterruptedException {
    TopicPlan.DEFAULT.applyTo(admin);
  }

  static List<Topic<?>> all() {
    return List.of(
        SESSIONS,
        CHUNKS,
        FRAMES,
        SCORES,
        ALERTS,
        DEAD_LETTERS,
        REVIEWS,
        ASSIGNMENTS,
        WEBHOOKS,
        DELIVERIES,
        UPLOADS,
        TRENDS,
        OTHER_CHANNELS,
        SEIZURE_CHUNKS,
        NOTES,
        STAYS,
        EXPORTS);
  }

  int partitions() {
    return partitions;
  }

  Map<String, String> settings() {
    return settings;
  }

  /** Returns the name in Kafka, such as {@code eeg.alerts}. */
  public String name() {
    return name;
  }

  /** Returns the codec of the topic's values. */
  public Codec<T> codec() {
    return codec;
  }

  /**
   * Makes a record for a producer from {@link Cluster#producer}.
   *
   * @param value null to delete the key from a compacted topic
   */
  public ProducerRecord<String, byte[]> record(@Nullable String key, @Nullable T value) {
    return new ProducerRecord<>(name, key, value == null ? null : codec.encode(value));
  }

  /**
   * Logs that a stage cannot use a value from this topic, and wraps it for {@link #DEAD_LETTERS}.
   */
  @API(status = INTERNAL)
  public DeadLetter deadLetter(byte @Nullable [] value, RuntimeException cause) {
    byte[] bytes = value == null ? new byte[0] : value;
    String message = String.valueOf(cause.getMessage());
    String reason = message.substring(0, Math.min(message.length(), MAX_REASON_LENGTH));
    deadLetters.report("a record of " + name + " goes to " + DEAD_LETTERS.name + ": " + reason);
    return new DeadLetter(
        name, reason, ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, MAX_DEAD_LETTER_BYTES)));
  }

  /** The key of a record's dead letter: its own, cut short if need be, or empty if it has none. */
  @API(status = INTERNAL)
  public static String deadLetterKey(@Nullable String key) {
    return key == null ? "" : key.substring(0, Math.min(key.length(), MAX_DEAD_LETTER_KEY_LENGTH));
  }

  private static <T extends SpecificRecord> Topic<T> compacted(String name, Codec<T> codec) {
    return new Topic<>(name, codec, 1, Retention.table());
  }
}
