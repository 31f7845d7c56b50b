package io.ictus.schemas;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.TrendStep;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apiguardian.api.API;

/**
 * Writes {@code eeg.trends} with a thread and a producer of its own, outside any transaction. The
 * stages that detect seizures thus never wait for that topic, and never fail with it. Records that
 * cannot be written are dropped and logged. Any thread may use it.
 */
@API(status = INTERNAL)
public final class TrendWriter implements AutoCloseable {
  /** A request costs more than measuring a step, so live beds' records of this long go in one. */
  private static final Duration INTERVAL = Duration.ofSeconds(2);

  /** A replay's records wait only this long, since its trends are asked for as soon as it ends. */
  private static final Duration REPLAY_INTERVAL = Duration.ofMillis(50);

  private static final Duration CLOSING = Duration.ofSeconds(1);
  private static final int MAX_WAITING_BYTES = 8 << 20;

  /** What a record takes on the heap beside its key and value. */
  private static final int RECORD_OVERHEAD_BYTES = 200;

  private final Producer<String, byte[]> producer;
  private final SkippedRecordLog log;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Semaphore due = new Semaphore(0);
  private final Thread thread = new Thread(this::run, "ictus-trend-writer");
  private List<ProducerRecord<String, byte[]>> waiting = new ArrayList<>();
  private long waitingBytes;

  public TrendWriter(Cluster cluster) {
    this(producer(cluster), new SkippedRecordLog());
  }

  TrendWriter(Producer<String, byte[]> producer, SkippedRecordLog log) {
    this.producer = producer;
    this.log = log;
    thread.setDaemon(true);
    thread.start();
  }

  /** Queues a record. It returns at once. */
  public void write(SessionRef session, TrendStep step) {
    ProducerRecord<String, byte[]> record = Topic.TRENDS.record(session.getBed(), step);
    if (!offer(record)) {
      report("Kafka does not take them fast enough");
    } else if (!Sessions.isRealTime(session)) {
      due.release();
    }
  }

  /** Writes what is waiting, if Kafka takes it within a second. */
  @Override
  public void close() {
    closed.countDown();
    due.release();
    try {
      thread.join(CLOSING.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    producer.close(Duration.ZERO);
  }

  private synchronized boolean offer(ProducerRecord<String, byte[]> record) {
    if (waitingBytes >= MAX_WAITING_BYTES) {
      return false;
    }
    waitingBytes += RECORD_OVERHEAD_BYTES + record.key().length() + record.value().length;
    return waiting.add(record);
  }

  private synchronized List<ProducerRecord<String, byte[]>> take() {
    List<ProducerRecord<String, byte[]>> taken = waiting;
    waiting = new ArrayList<>();
    waitingBytes = 0;
    return taken;
  }

  private void run() {
    try {
      for (boolean last = false; !last; ) {
        if (due.tryAcquire(INTERVAL.toMillis(), TimeUnit.MILLISECONDS)) {
          var unused = closed.await(REPLAY_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
        }
        due.drainPermits();
        last = closed.getCount() == 0;
        send(take());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void send(List<ProducerRecord<String, byte[]>> records) {
    if (records.isEmpty()) {
      return;
    }
    try {
      // Without the topic this fails once for all the records, and each send would wait again.
      producer.partitionsFor(Topic.TRENDS.name());
      for (ProducerRecord<String, byte[]> record : records) {
        var unused =
            producer.send(
                record,
                (stored, error) -> {
                  if (error != null) {
                    report(error.toString());
                  }
                });
      }
      producer.flush();
    } catch (RuntimeException e) {
      report(e.toString());
    }
  }

  private void report(String cause) {
    log.report("some trends are lost, and detection goes on: " + cause);
  }

  private static Producer<String, byte[]> producer(Cluster cluster) {
    Map<String, Object> settings = new HashMap<>(cluster.security());
    settings.put(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, cluster.bootstrap());
    settings.put(ProducerConfig.ENABLE_METRICS_PUSH_CONFIG, false);
    settings.put(ProducerConfig.LINGER_MS_CONFIG, INTERVAL.toMillis());
    settings.put(ProducerConfig.BUFFER_MEMORY_CONFIG, (long) MAX_WAITING_BYTES);
    return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
  }
}
