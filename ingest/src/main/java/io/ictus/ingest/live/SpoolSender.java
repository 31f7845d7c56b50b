package io.ictus.ingest.live;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.BrokerClock;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.signal.Samples;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Sends the records of any number of spools, and mends those that Kafka refuses for their time or
 * size. It makes its producer when it first needs one, since a broker's name may not resolve while
 * the broker is away. Any thread may use it.
 */
@API(status = INTERNAL)
public final class SpoolSender implements AutoCloseable {
  /** Why a record was not sent, and whether the cause lies in the record, so that it never will. */
  record Failure(String reason, boolean permanent) {}

  private final Supplier<Producer<String, byte[]>> producers;
  private final LongSupplier wallMillis;
  private final BrokerClock clock;
  private @Nullable SetBackWatch watch;
  private @Nullable Producer<String, byte[]> producer;

  /** Makes a sender that replaces its producer whenever the clock has been set back. */
  public SpoolSender(Cluster cluster) {
    this(cluster::promptProducer, System::currentTimeMillis);
    watch = new SetBackWatch(this::disconnect);
  }

  SpoolSender(Supplier<Producer<String, byte[]>> producers, LongSupplier wallMillis) {
    this.producers = producers;
    this.wallMillis = wallMillis;
    clock = new BrokerClock(wallMillis);
  }

  long nowMillis() {
    return wallMillis.getAsLong();
  }

  /** Sends a record and waits for the broker. After a failure, a part of it may have been sent. */
  Optional<Failure> send(ProducerRecord<String, byte[]> record, LongFunction<BrokerClock.Made> made)
      throws InterruptedException {
    try {
      sendDated(record, made);
      return Optional.empty();
    } catch (ExecutionException | RuntimeException e) {
      Throwable cause = e instanceof ExecutionException && e.getCause() != null ? e.getCause() : e;
      boolean tooLarge =
          cause instanceof RecordTooLargeException || cause instanceof RecordBatchTooLargeException;
      List<ProducerRecord<String, byte[]>> halves = tooLarge ? halves(record) : List.of();
      if (!halves.isEmpty()) {
        Optional<Failure> first = send(halves.get(0), made);
        return first.isPresent() ? first : send(halves.get(1), made);
      }
      return Optional.of(
          new Failure(
              describe(record.topic(), cause),
              tooLarge
                  || cause instanceof InvalidTopicException
                  || (cause instanceof InvalidRecordException && !clock.learnFrom(cause))));
    }
  }

  @Override
  public void close() {
    if (watch != null) {
      watch.close();
    }
    disconnect();
  }

  private void sendDated(ProducerRecord<String, byte[]> record, LongFunction<BrokerClock.Made> made)
      throws ExecutionException, InterruptedException {
    Producer<String, byte[]> to = connect();
    try {
      to.send(clock.date(record, made, to)).get();
    } catch (ExecutionException e) {
      if (!clock.learnFrom(e)) {
        throw e;
      }
      to.send(clock.date(record, made, to)).get();
    }
  }

  private synchronized Producer<String, byte[]> connect() {
    if (producer == null) {
      producer = producers.get();
    }
    return producer;
  }

  /** Fails the sends that are under way, which their spools then repeat. */
  private synchronized void disconnect() {
    if (producer != null) {
      producer.close(Duration.ZERO);
      producer = null;
    }
  }

  /** A producer reports a missing topic or too few replicas as a timeout, after its retries. */
  private static String describe(String topic, Throwable cause) {
    return "Kafka takes no record for %s (%s)%s"
        .formatted(
            topic,
            Reminder.reason(cause),
            cause instanceof TimeoutException
                ? "; it may be away, or lack the topic or enough replicas of it"
                : "");
  }

  /** Returns nothing unless the record is a chunk of several samples. */
  private static List<ProducerRecord<String, byte[]>> halves(
      ProducerRecord<String, byte[]> record) {
    if (!record.topic().equals(Topic.CHUNKS.name())) {
      return List.of();
    }
    try {
      Chunk whole = Topic.CHUNKS.codec().decode(record.value());
      Samples all = new Samples(whole.getFirstSample(), Microvolts.unpack(whole));
      if (all.length() < 2) {
        return List.of();
      }
      long middle = all.first() + all.length() / 2;
      return Stream.of(all.slice(all.first(), middle), all.slice(middle, all.end()))
          .map(
              half ->
                  new Chunk(
                      whole.getSession(),
                      whole.getChannels(),
                      whole.getRateHz(),
                      half.first(),
                      Microvolts.pack(half.microvolts()),
                      whole.getLast() && half.end() == all.end()))
          .map(half -> Topic.CHUNKS.record(record.key(), half))
          .toList();
    } catch (RuntimeException e) {
      return List.of();
    }
  }
}
