package io.ictus.gateway.archive;

import static io.ictus.gateway.archive.Readers.TIMEOUT;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.gateway.archive.Readers.Visitor;
import io.ictus.gateway.state.SessionView;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/**
 * Finds a session's records by signal time. Kafka's time index narrows the search to the offsets
 * that the session's life spans, and bisection does the rest. Any thread may use it.
 */
final class SessionLog {
  private static final long CLOCK_SKEW_MILLIS = 60_000;

  /** Within this many offsets, a sequential read is quicker than bisection. */
  private static final int NEAR_OFFSETS = 32;

  private static final int NEAR_SECONDS = 20;
  private static final int MAX_BOOKMARKS = 1000;

  /** No record of the session before this offset ends after this second. */
  private record SeekHint(long offset, double second) {}

  private final Readers readers;

  /** Where the last reading began, so that a page that follows a bed never has to search. */
  private final Map<String, SeekHint> bookmarks = new ConcurrentHashMap<>();

  SessionLog(Readers readers) {
    this.readers = readers;
  }

  /**
   * Passes the visitor the records that end after a time, in the order in which they were stored.
   */
  <T extends SpecificRecord> void read(
      SignalTopic<T> track, SessionView session, double afterSecond, Visitor<T> visitor)
      throws IOException, InterruptedException {
    readers.use(
        track.topic(),
        consumer -> new Search<>(consumer, track, session).read(afterSecond, visitor));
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
      Readers.scan(
          consumer,
          partition,
          from,
          to,
          record -> {
            offset = record.offset();
            Optional<T> value = track.valueOf(record, session.ref());
            return value.isEmpty() || visitor.visit(value.get());
          });
    }

    private long offsetAt(long millis) {
      long end = Readers.endOf(consumer, partition);
      OffsetAndTimestamp found =
          consumer.offsetsForTimes(Map.of(partition, millis), TIMEOUT).get(partition);
      return found == null ? end : found.offset();
    }
  }
}
