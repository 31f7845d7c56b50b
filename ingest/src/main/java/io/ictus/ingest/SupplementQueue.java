package io.ictus.ingest;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends records that the EEG must never wait for. It has a thread and a producer of its own, both
 * made when first needed. While Kafka takes nothing, records wait in memory, and the oldest samples
 * make room for new ones. Any thread may use it.
 */
final class SupplementQueue implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SupplementQueue.class);
  private static final int MAX_BYTES = 16 << 20;
  private static final int BATCH_RECORDS = 256;
  private static final long RETRY_MILLIS = 1000;
  private static final long SEND_TIMEOUT_SECONDS = 10;
  private static final long CLOSE_TIMEOUT_MILLIS = 3000;

  private record Entry(ProducerRecord<String, byte[]> record, long millis) {}

  private final Supplier<Producer<String, byte[]>> producers;
  private final BrokerClock clock = new BrokerClock(System::currentTimeMillis);

  /** A note replaces a waiting one with the same key. */
  private final Map<String, Entry> notes = new LinkedHashMap<>();

  private final Deque<Entry> samples = new ArrayDeque<>();
  private @Nullable Thread thread;
  private long sampleBytes;
  private boolean closing;

  /** Only the sending thread uses these two. */
  private @Nullable Producer<String, byte[]> producer;

  private boolean warned;

  SupplementQueue(Supplier<Producer<String, byte[]>> producers) {
    this.producers = producers;
  }

  synchronized void addNote(ProducerRecord<String, byte[]> record) {
    notes.put(record.key(), new Entry(record, System.currentTimeMillis()));
    wake();
  }

  synchronized void addSamples(ProducerRecord<String, byte[]> record) {
    samples.add(new Entry(record, System.currentTimeMillis()));
    sampleBytes += record.value().length;
    while (sampleBytes > MAX_BYTES) {
      sampleBytes -= samples.remove().record().value().length;
    }
    wake();
  }

  /** Waits a few seconds at most for what is left to be sent. */
  @Override
  public void close() {
    Thread sender;
    synchronized (this) {
      closing = true;
      sender = thread;
      notifyAll();
    }
    if (sender != null) {
      try {
        sender.join(CLOSE_TIMEOUT_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void wake() {
    if (thread == null && !closing) {
      thread = new Thread(this::run, "ictus-supplements");
      thread.setDaemon(true);
      thread.start();
    }
    notifyAll();
  }

  private void run() {
    try {
      for (Deque<Entry> batch = take(); !batch.isEmpty(); batch = take()) {
        while (!trySend(batch)) {
          if (isClosing()) {
            return;
          }
          Thread.sleep(RETRY_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      disconnect();
    }
  }

  private synchronized boolean isClosing() {
    return closing;
  }

  /** Waits for records, and returns none only when it is closing. */
  private synchronized Deque<Entry> take() throws InterruptedException {
    while (notes.isEmpty() && samples.isEmpty() && !closing) {
      wait();
    }
    Deque<Entry> batch = new ArrayDeque<>(notes.values());
    notes.clear();
    while (batch.size() < BATCH_RECORDS && !samples.isEmpty()) {
      sampleBytes -= samples.element().record().value().length;
      batch.add(samples.remove());
    }
    return batch;
  }

  /** Removes from the batch what Kafka has taken or never will, and returns whether that is all. */
  private boolean trySend(Deque<Entry> batch) throws InterruptedException {
    try {
      Producer<String, byte[]> to = producer != null ? producer : producers.get();
      producer = to;
      List<Future<RecordMetadata>> sent = new ArrayList<>();
      for (Entry entry : batch) {
        Future<RecordMetadata> one =
            to.send(clock.date(entry.record(), now -> new BrokerClock.Made(entry.millis(), 0), to));
        sent.add(one);
        // A send that failed at once may have waited for a missing topic, as each further one
        // would.
        if (one.isDone() && hasFailed(one)) {
          break;
        }
      }
      for (Future<RecordMetadata> one : sent) {
        one.get(SEND_TIMEOUT_SECONDS, TimeUnit.SECONDS);
        batch.remove();
      }
      warned = false;
      return true;
    } catch (ExecutionException | TimeoutException | RuntimeException e) {
      if (!warned) {
        LOG.warn("annotations and channels other than EEG are not being stored: {}", e.toString());
        warned = true;
      }
      if (e.getCause() instanceof RecordTooLargeException) {
        batch.remove();
      } else if (!clock.learnFrom(e)) {
        // A new producer also ends the wait that a clock causes by being set back.
        disconnect();
      }
      return batch.isEmpty();
    }
  }

  private static boolean hasFailed(Future<?> done) throws InterruptedException {
    try {
      done.get();
      return false;
    } catch (ExecutionException e) {
      return true;
    }
  }

  private void disconnect() {
    if (producer != null) {
      producer.close(Duration.ZERO);
      producer = null;
    }
  }
}
