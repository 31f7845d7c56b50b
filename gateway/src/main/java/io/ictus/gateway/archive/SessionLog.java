package io.ictus.gateway.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.state.SessionView;
import io.ictus.schemas.Cluster;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.utils.Utils;

/**
 * Finds a session's records by signal time. Kafka's time index narrows the search to the offsets
 * that the session's life spans, and bisection does the rest. Any thread may use it.
 */
final class SessionLog implements AutoCloseable {
  private static final int READERS = 6;
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final Duration POLL = Duration.ofMillis(50);
  private static final long CLOCK_SKEW_MILLIS = 60_000;

  /** Within this many offsets, a sequential read is quicker than bisection. */
  private static final int NEAR_OFFSETS = 32;

  private static final int NEAR_SECONDS = 20;
  private static final int MAX_BOOKMARKS = 1000;

  /** Receives each record, and returns false to stop the reading. */
  interface Visitor<T> {
    boolean visit(T value) throws IOException;
  }

  /** No record of the session before this offset ends after this second. */
  private record SeekHint(long offset, double second) {}

  private final Cluster cluster;
  private final Semaphore permits = new Semaphore(READERS, true);
  private final Queue<KafkaConsumer<String, byte[]>> idle = new ConcurrentLinkedQueue<>();

  /** Where the last reading began, so that a page that follows a bed never has to search. */
  private final Map<String, SeekHint> bookmarks = new ConcurrentHashMap<>();

  SessionLog(Cluster cluster) {
    this.cluster = cluster;
  }

  /**
   * Passes the visitor the records that end after a time, in the order in which they were stored.
   */
  <T extends SpecificRecord> void read(
      SignalTopic<T> track, SessionView session, double afterSecond, Visitor<T> visitor)
      throws IOException, InterruptedException {
    if (!permits.tryAcquire(TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
      throw Refusal.unavailable("all " + READERS + " readers of stored signal are busy; try again");
    }
    KafkaConsumer<String, byte[]> consumer = idle.poll();
    try {
      consumer = consumer != null ? consumer : cluster.browser();
      new Search<>(consumer, track, session).read(afterSecond, visitor);
    } catch (KafkaException e) {
      throw Refusal.unavailable("cannot read " + track.topic().name() + ": " + e.getMessage());
    } finally {
      if (consumer != null) {
        consumer.unsubscribe();
        idle.add(consumer);
      }
      permits.release();
    }
  }

  @Override
  public void close() {
    for (var consumer = idle.poll(); consumer != null; consumer = idle.poll()) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private final class Search<T extends SpecificRecord> {
    private final KafkaConsumer<String, byte[]> consumer;
    private final SignalTopic<T> track;
    private final SessionView session;
    private final TopicPartition partition;
    private final String bookmarkKey;

    /** The offset of the record being visited. */
    private long offset;

    Search(KafkaConsumer<String, byte[]> consumer, SignalTopic<T> track, SessionView session) {
      this.consumer = consumer;
      this.track = track;
      this.session = session;
      String topic = track.topic().name();
      int hash = Utils.toPositive(Utils.murmur2(session.ref().getBed().getBytes(UTF_8)));
      partition = new TopicPartition(topic, hash % consumer.partitionsFor(topic, TIMEOUT).size());
      bookmarkKey = topic + "/" + session.ref().getId();
      consumer.assign(List.of(partition));
    }

    void read(double afterSecond, Visitor<T> visitor) throws IOException {
      long end = offsetAt(session.seenMillis() + CLOCK_SKEW_MILLIS);
      SeekHint mark = bookmarks.get(bookmarkKey);
      long start =
          mark != null
                  && mark.second() <= afterSecond
                  && afterSecond - mark.second() <= NEAR_SECONDS
              ? mark.offset()
              : bisect(
                  offsetAt(Math.max(0, session.ref().getOpenedAtMillis() - CLOCK_SKEW_MILLIS)),
                  end,
                  afterSecond);
      if (bookmarks.size() > MAX_BOOKMARKS) {
        bookmarks.clear();
      }
      boolean[] begun = {false};
      scan(
          start,
          end,
          value -> {
            if (!begun[0]) {
              bookmarks.put(bookmarkKey, new SeekHint(offset, afterSecond));
            }
            boolean wanted = track.endSecond().applyAsDouble(value) > afterSecond;
            begun[0] |= wanted;
            return !wanted || visitor.visit(value);
          });
    }

    private long bisect(long first, long end, double afterSecond) throws IOException {
      long low = first;
      long high = end;
      while (high - low > NEAR_OFFSETS) {
        long middle = (low + high) >>> 1;
        List<T> next = new ArrayList<>();
        scan(middle, high, value -> !next.add(value));
        if (!next.isEmpty() && track.endSecond().applyAsDouble(next.get(0)) <= afterSecond) {
          low = offset + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }

    private void scan(long from, long to, Visitor<T> visitor) throws IOException {
      consumer.seek(partition, from);
      long movedNanos = System.nanoTime();
      for (long position = from; position < to; ) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
          offset = record.offset();
          Optional<T> value = decodeIfInSession(record);
          if (offset >= to || (value.isPresent() && !visitor.visit(value.get()))) {
            return;
          }
        }
        long reached = consumer.position(partition, TIMEOUT);
        if (reached > position) {
          position = reached;
          movedNanos = System.nanoTime();
        } else if (System.nanoTime() - movedNanos > TIMEOUT.toNanos()) {
          throw new KafkaException("Kafka does not answer");
        }
      }
    }

    /** Skips an unreadable record, which the stage that reads the topic logs as a dead letter. */
    private Optional<T> decodeIfInSession(ConsumerRecord<String, byte[]> record) {
      try {
        return Optional.of(record)
            .filter(one -> session.ref().getBed().equals(one.key()))
            .map(one -> track.topic().codec().decode(one.value()))
            .filter(track.isSkipped().negate())
            .filter(value -> track.session().apply(value).getId().equals(session.ref().getId()));
      } catch (SerializationException e) {
        return Optional.empty();
      }
    }

    private long offsetAt(long millis) {
      long end = consumer.endOffsets(List.of(partition), TIMEOUT).getOrDefault(partition, 0L);
      OffsetAndTimestamp found =
          consumer.offsetsForTimes(Map.of(partition, millis), TIMEOUT).get(partition);
      return found == null ? end : found.offset();
    }
  }
}
