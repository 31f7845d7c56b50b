package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Topic;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Dates a source's records by the broker's clock. Kafka refuses a record from the future and soon
 * deletes one from the past, and the gateway judges a bed's silence by these dates.
 *
 * <p>A producer can learn the broker's time only from a refusal, which names the times that are
 * allowed. So this class offers a record that is dated in the year 9999: before the first record,
 * after a step of the local clock, and hourly. That record deletes the assignment of a bed that
 * cannot exist, in case the broker has no limit and takes it. Where the broker cannot be asked in
 * this way, the local clock is trusted. Any thread may use this class.
 */
@API(status = INTERNAL)
public final class BrokerClock {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerClock.class);
  private static final Pattern ALLOWED = Pattern.compile("be within \\[(-?\\d+), (-?\\d+)]");
  private static final String NO_BED = "(clock)";
  private static final long YEAR_9999_MILLIS = 253_370_764_800_000L;
  private static final long TOLERANCE_MILLIS = 1000;
  private static final long MINUTE_MILLIS = 60_000;
  private static final long HOUR_MILLIS = 60 * MINUTE_MILLIS;

  /** Old enough to show as a backlog, and young enough to be scored before it is deleted. */
  private static final long MAX_AGE_MILLIS = 10 * MINUTE_MILLIS;

  /**
   * When a record was made, by the local clock, which may have been wrong.
   *
   * @param stepMillis how far that clock has been set forward since the record's session was opened
   */
  @API(status = INTERNAL)
  public record Made(long millis, long stepMillis) {}

  /** How far the broker was ahead at a moment, which is given by both local clocks. */
  private record Reading(
      long aheadMillis, long maxAgeMillis, long wallMillis, long nanos, long validMillis) {
    boolean holdsAt(long nowMillis) {
      long elapsed = (System.nanoTime() - nanos) / 1_000_000;
      return elapsed < validMillis && Math.abs(nowMillis - wallMillis - elapsed) < TOLERANCE_MILLIS;
    }
  }

  private final LongSupplier wallMillis;
  private final OpeningTimes openings = new OpeningTimes();
  private volatile @Nullable Reading reading;
  private volatile boolean unlimited;

  public BrokerClock(LongSupplier wallMillis) {
    this.wallMillis = wallMillis;
  }

  /**
   * Returns the record with a timestamp that the broker takes.
   *
   * @param madeAt is given the local time once the broker has been asked, since the clock may be
   *     set meanwhile
   * @throws ExecutionException if the broker had to be asked, and could not be
   */
  public ProducerRecord<String, byte[]> date(
      ProducerRecord<String, byte[]> record,
      LongFunction<Made> madeAt,
      Producer<String, byte[]> producer)
      throws ExecutionException, InterruptedException {
    Reading known = reading;
    long now = wallMillis.getAsLong();
    if (known == null || !(unlimited || known.holdsAt(now))) {
      known = canAsk(producer) ? measure(producer) : trustLocalClock();
      now = known.wallMillis();
    }
    Made when = madeAt.apply(now);
    long made = Math.min(when.millis(), now);
    return new ProducerRecord<>(
        record.topic(),
        record.partition(),
        Math.max(0, Math.max(made, now - known.maxAgeMillis()) + known.aheadMillis()),
        record.key(),
        openings.correct(record, new Made(made, when.stepMillis()), known.aheadMillis()),
        record.headers());
  }

  /** Returns whether a send failed for its timestamp, and if so corrects the dates that follow. */
  public boolean learnFrom(Throwable refusal) {
    return read(refusal, wallMillis.getAsLong()) != null;
  }

  /**
   * Another producer than Kafka's may be a program's mock, which expects no extra record. A broker
   * in this process has the system's clock, and would put its refusal into the program's log.
   */
  private boolean canAsk(Producer<String, byte[]> producer) {
    return producer instanceof KafkaProducer
        && (Math.abs(wallMillis.getAsLong() - System.currentTimeMillis()) > TOLERANCE_MILLIS
            || !hasBrokerInProcess());
  }

  private static boolean hasBrokerInProcess() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
        .anyMatch(one -> one != null && one.getThreadName().contains("kafka-request-handler"));
  }

  private Reading measure(Producer<String, byte[]> producer)
      throws ExecutionException, InterruptedException {
    // The broker refuses a whole batch, so no earlier record may share one with this.
    producer.flush();
    long asked = wallMillis.getAsLong();
    try {
      producer
          .send(
              new ProducerRecord<>(
                  Topic.ASSIGNMENTS.name(), 0, YEAR_9999_MILLIS, NO_BED, null, null))
          .get();
      unlimited = true;
    } catch (ExecutionException e) {
      Reading told = read(e, asked);
      if (told != null) {
        return told;
      }
      if (!isLasting(e)) {
        throw e;
      }
    }
    return trustLocalClock();
  }

  /** Whether the broker answered, so that asking again would only hold up the EEG. */
  private static boolean isLasting(@Nullable Throwable error) {
    return error != null
        && (error instanceof InvalidTimestampException
            || error instanceof TopicAuthorizationException
            || error instanceof UnknownTopicOrPartitionException
            || isLasting(error.getCause()));
  }

  private Reading trustLocalClock() {
    Reading trusted =
        new Reading(0, MAX_AGE_MILLIS, wallMillis.getAsLong(), System.nanoTime(), HOUR_MILLIS);
    reading = trusted;
    return trusted;
  }

  /** Goes by the message, since a batch with several bad timestamps fails with another type. */
  private @Nullable Reading read(Throwable refusal, long askedMillis) {
    Matcher allowed = ALLOWED.matcher(String.valueOf(refusal.getMessage()));
    if (!allowed.find()) {
      return null;
    }
    long nanos = System.nanoTime();
    long now = wallMillis.getAsLong();
    long earliest = Long.parseLong(allowed.group(1));
    long broker = brokerTime(earliest, Long.parseLong(allowed.group(2)), now);
    boolean agrees = broker > askedMillis - TOLERANCE_MILLIS && broker < now + TOLERANCE_MILLIS;
    if (!agrees) {
      LOG.warn(
          "this machine's clock is {} {} Kafka's, so EEG is dated by Kafka's; set the clocks right",
          describe(Duration.ofMillis(broker - now).abs()),
          broker > now ? "behind" : "ahead of");
    }
    Reading told =
        new Reading(
            agrees ? 0 : broker - now,
            Math.min(MAX_AGE_MILLIS, (broker - Math.max(0, earliest)) / 2),
            now,
            nanos,
            Math.abs(now - askedMillis) > 5 * TOLERANCE_MILLIS ? MINUTE_MILLIS : HOUR_MILLIS);
    reading = told;
    return told;
  }

  /**
   * A side without a limit, as the past is by default, lies {@link Long#MAX_VALUE} from the
   * broker's time. With limits on both sides, that time can only be estimated.
   */
  private static long brokerTime(long earliest, long latest, long localMillis) {
    if (earliest < Long.MIN_VALUE / 2) {
      return earliest + Long.MAX_VALUE;
    }
    if (latest < 0) {
      return latest - Long.MAX_VALUE;
    }
    return localMillis >= earliest && localMillis <= latest
        ? localMillis
        : Math.max(latest - HOUR_MILLIS, (earliest + latest) / 2);
  }

  private static String describe(Duration span) {
    long seconds = span.plusMillis(500).toSeconds();
    return seconds < 120 ? seconds + " s" : (seconds + 30) / 60 + " min";
  }
}
