package io.ictus.ingest.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.Outbox;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An outbox that never waits for the broker. Every record is first written to disk. A background
 * thread sends the records one at a time, and retries each until the broker acknowledges it, which
 * preserves their order. Records that a stopped process leaves behind are sent when the bed's spool
 * is next opened. Any thread may use it.
 */
@API(status = INTERNAL)
public final class Spool implements Outbox {
  private static final Logger LOG = LoggerFactory.getLogger(Spool.class);
  private static final long RETRY_MILLIS = 500;
  private static final int MAX_MINUTES = 7 * 24 * 60;

  /** Allows for the labels and other fields of a chunk, at ten chunks a second. */
  private static final int OVERHEAD_BYTES_PER_CHANNEL_SECOND = 200;

  /**
   * The folder that holds a subfolder for each bed's spool, and how much signal each spool may
   * hold.
   */
  public record Settings(Path folder, double minutes) {
    public Settings {
      if (!(minutes > 0 && minutes <= MAX_MINUTES)) {
        throw new InvalidInputException(
            "--spool-minutes must be above 0 and at most a week, not " + minutes);
      }
    }

    Path of(String bed) {
      return folder.resolve(URLEncoder.encode(bed, UTF_8));
    }
  }

  private final String bed;
  private final Producer<String, byte[]> producer;
  private final DiskQueue queue;
  private final Thread sender = new Thread(this::run, "ictus-spool");
  private @Nullable IOException failure;
  private boolean closing;
  private boolean warnedOfOverflow;

  /**
   * Opens a bed's spool and starts sending. The producer's timeouts should be a few seconds. The
   * caller closes the producer.
   */
  public Spool(
      Settings settings, String bed, SignalFormat format, Producer<String, byte[]> producer)
      throws IOException {
    this(
        bed,
        new DiskQueue(
            settings.of(bed),
            (long)
                (settings.minutes()
                    * 60
                    * format.channels().size()
                    * (format.rateHz() * Float.BYTES + OVERHEAD_BYTES_PER_CHANNEL_SECOND))),
        producer);
  }

  private Spool(String bed, DiskQueue queue, Producer<String, byte[]> producer) {
    this.bed = bed;
    this.queue = queue;
    this.producer = producer;
    sender.setDaemon(true);
    sender.start();
  }

  /** Sends the unsent records of all the spools in a folder. None of those spools may be open. */
  public static void sendLeftovers(Path folder, Producer<String, byte[]> producer)
      throws IOException {
    try (Stream<Path> beds = Files.list(Files.createDirectories(folder))) {
      for (Path bed : beds.filter(Files::isDirectory).toList()) {
        new Spool(
                String.valueOf(bed.getFileName()), new DiskQueue(bed, Long.MAX_VALUE / 2), producer)
            .close();
      }
    }
  }

  /**
   * Returns once the operating system has the record, without syncing the disk. The current time
   * becomes the record's Kafka timestamp, however late it is sent.
   */
  @Override
  public synchronized void send(ProducerRecord<String, byte[]> record) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      if (failure != null) {
        throw failure;
      }
      out.writeUTF(record.topic());
      out.writeLong(System.currentTimeMillis());
      out.writeUTF(record.key());
      out.write(record.value());
      if (queue.add(bytes.toByteArray()) && !warnedOfOverflow) {
        warnedOfOverflow = true;
        LOG.warn("the spool of {} is full; its oldest EEG is dropped, and will show as a gap", bed);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("cannot spool the EEG of " + bed + ": " + e.getMessage(), e));
    }
    notifyAll();
  }

  /** Waits until the remaining records are sent. If a send fails, they stay on disk instead. */
  @Override
  public void close() {
    synchronized (this) {
      closing = true;
      notifyAll();
    }
    try {
      sender.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try (queue) {
      boolean failing = false;
      for (Optional<DiskQueue.Entry> entry = awaitEntry();
          entry.isPresent();
          entry = awaitEntry()) {
        Optional<String> error = trySend(entry.get());
        if (error.isPresent() != failing) {
          failing = error.isPresent();
          LOG.warn(
              "{}: {}",
              bed,
              error
                  .map(cause -> "spooling to disk, since Kafka takes nothing: " + cause)
                  .orElse("Kafka is back; sending what was spooled"));
        }
        if (!recordAttempt(entry.get(), failing)) {
          LOG.warn(
              "{}: unsent EEG stays in the spool until a source is next started on this bed", bed);
          return;
        }
      }
    } catch (IOException | InterruptedException e) {
      synchronized (this) {
        failure = new IOException(e.getMessage(), e);
      }
    }
  }

  /** Waits for the next entry. Returns empty once the spool is closing and everything is sent. */
  private synchronized Optional<DiskQueue.Entry> awaitEntry()
      throws IOException, InterruptedException {
    Optional<DiskQueue.Entry> entry = queue.peek();
    while (!closing && entry.isEmpty()) {
      wait();
      entry = queue.peek();
    }
    return entry;
  }

  /** Sends one entry and waits for the broker. Returns the error message if the send failed. */
  private Optional<String> trySend(DiskQueue.Entry entry) throws IOException, InterruptedException {
    byte[] bytes = new byte[entry.bytes().remaining()];
    entry.bytes().get(bytes);
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    try {
      producer
          .send(
              new ProducerRecord<>(
                  in.readUTF(), null, in.readLong(), in.readUTF(), in.readAllBytes()))
          .get();
      return Optional.empty();
    } catch (ExecutionException | RuntimeException e) {
      Thread.sleep(RETRY_MILLIS);
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Marks the entry as done if it was sent, and returns whether the sender should continue. */
  private synchronized boolean recordAttempt(DiskQueue.Entry entry, boolean failed)
      throws IOException {
    if (!failed) {
      queue.done(entry);
      warnedOfOverflow = false;
    }
    return !(failed && closing);
  }
}
