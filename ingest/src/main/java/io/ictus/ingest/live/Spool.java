package io.ictus.ingest.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.BrokerClock;
import io.ictus.ingest.Outbox;
import io.ictus.schemas.ClockSteps;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An outbox that never waits for the broker. Every record is first written to disk. A background
 * thread sends the records one at a time, and retries each until the broker acknowledges it, which
 * preserves their order. Only a record that can never be sent is set aside. Records that a stopped
 * process leaves behind are sent when the bed's spool is next opened. Any thread may use it.
 */
@API(status = INTERNAL)
public final class Spool implements Outbox {
  private static final Logger LOG = LoggerFactory.getLogger(Spool.class);
  static final long UNLIMITED_BYTES = Long.MAX_VALUE / 2;
  private static final long RETRY_MILLIS = 500;
  private static final long SMALLEST_STEP_MILLIS = 10_000;
  private static final Duration CLAIM_WAIT = Duration.ofSeconds(3);
  private static final int MAX_MINUTES = 7 * 24 * 60;

  /** A record that an earlier run dated in the future counts as this much older than this run. */
  private static final long EARLIER_RUN_MILLIS = 60_000;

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

    long bytesFor(SignalFormat format) {
      return (long)
          (minutes
              * 60
              * format.channels().size()
              * (format.rateHz() * Float.BYTES + OVERHEAD_BYTES_PER_CHANNEL_SECOND));
    }
  }

  private final BedFolder folder;
  private final String bed;
  private final DiskQueue queue;
  private final SpoolSender sender;
  private final @Nullable BedClaim claim;
  private final Reminder reminder;
  private final long openedMillis;
  private final ClockSteps steps;
  private final Thread thread = new Thread(this::run, "ictus-spool");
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
    this(settings, bed, format, new SpoolSender(() -> producer, System::currentTimeMillis), null);
  }

  /**
   * Opens a spool that sends only while the claim, if there is one, is held. If the claim is
   * refused, closing the spool sets its unsent records aside. The caller closes sender and claim.
   */
  public Spool(
      Settings settings,
      String bed,
      SignalFormat format,
      SpoolSender sender,
      @Nullable BedClaim claim)
      throws IOException {
    this(new BedFolder(settings.of(bed)), bed, settings.bytesFor(format), sender, claim);
  }

  Spool(BedFolder folder, String bed, long maxBytes, SpoolSender sender, @Nullable BedClaim claim)
      throws IOException {
    this.folder = folder;
    this.bed = bed;
    this.sender = sender;
    this.claim = claim;
    reminder = new Reminder(LOG, bed);
    openedMillis = sender.nowMillis();
    steps = new ClockSteps(sender::nowMillis, System::nanoTime);
    queue = new DiskQueue(folder.path(), maxBytes);
    thread.setDaemon(true);
    thread.start();
  }

  /** Sends the unsent records of all the spools in a folder. None of those spools may be open. */
  public static void sendLeftovers(Path folder, Producer<String, byte[]> producer)
      throws IOException {
    Leftovers leftovers =
        new Leftovers(
            new Settings(folder, MAX_MINUTES),
            new SpoolSender(() -> producer, System::currentTimeMillis));
    for (String bed : leftovers.beds()) {
      leftovers.send(bed);
    }
  }

  /** Returns once the operating system has the record, without syncing the disk. */
  @Override
  public synchronized void send(ProducerRecord<String, byte[]> record) {
    try {
      if (failure != null) {
        throw failure;
      }
      if (queue.add(new SpoolEntry(record, sender.nowMillis()).toBytes()) && !warnedOfOverflow) {
        warnedOfOverflow = true;
        LOG.warn("the spool of {} is full; its oldest EEG is dropped, and will show as a gap", bed);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("cannot spool the EEG of " + bed + ": " + e.getMessage(), e));
    }
    notifyAll();
  }

  /** Returns why records are not reaching Kafka, if they are not. */
  public Optional<String> problem() {
    return Optional.ofNullable(claim).flatMap(BedClaim::problem).or(reminder::problem);
  }

  /** Waits until the remaining records are sent. If a send fails, they stay on disk instead. */
  @Override
  public void close() {
    synchronized (this) {
      closing = true;
      notifyAll();
    }
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  BedFolder folder() {
    return folder;
  }

  boolean wasRefused() {
    return claim != null && claim.isRefused();
  }

  private void run() {
    try (queue) {
      for (var entry = awaitEntry(); entry.isPresent(); entry = awaitEntry()) {
        if (!recordAttempt(entry.get(), awaitClaim() && trySend(entry.get()))) {
          leaveUnsent();
          return;
        }
      }
    } catch (IOException | InterruptedException | RuntimeException e) {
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

  private boolean awaitClaim() throws InterruptedException {
    return claim == null || claim.awaitHeld(CLAIM_WAIT);
  }

  /** Returns whether the entry is done with: the broker has it, or it has been set aside. */
  private boolean trySend(DiskQueue.Entry stored) throws InterruptedException {
    byte[] bytes = new byte[stored.bytes().remaining()];
    stored.bytes().get(bytes);
    Optional<SpoolSender.Failure> failed;
    try {
      SpoolEntry entry = SpoolEntry.of(bytes);
      failed = sender.send(entry.record(), unused -> madeAt(entry.millis(), stored.inherited()));
    } catch (IOException e) {
      failed = Optional.of(new SpoolSender.Failure("it is unreadable", true));
    }
    if (failed.isEmpty()) {
      reminder.clear("Kafka takes its EEG again; sending what was spooled");
    } else if (failed.get().permanent()) {
      setAside(bytes, failed.get().reason());
    } else {
      reminder.report(failed.get().reason());
      if (claim != null) {
        claim.doubt();
      }
      return false;
    }
    return true;
  }

  /** Allows for a clock that was wrong in an earlier run, or has been set forward in this one. */
  private BrokerClock.Made madeAt(long millis, boolean inherited) {
    if (inherited) {
      return new BrokerClock.Made(
          millis > openedMillis ? openedMillis - EARLIER_RUN_MILLIS : millis, 0);
    }
    long step = steps.total();
    return step > SMALLEST_STEP_MILLIS
        ? new BrokerClock.Made(Math.max(millis, openedMillis + step), step)
        : new BrokerClock.Made(millis, 0);
  }

  private void setAside(byte[] entry, String reason) {
    try {
      LOG.warn("{}: a record is set aside as {}: {}", bed, folder.setAside(entry), reason);
    } catch (IOException e) {
      LOG.warn("{}: a record is dropped: {}; nor can it be kept: {}", bed, reason, e.getMessage());
    }
  }

  /** Marks the entry as done or waits for a retry, and returns whether sending should continue. */
  private boolean recordAttempt(DiskQueue.Entry entry, boolean done)
      throws IOException, InterruptedException {
    if (!done) {
      Thread.sleep(RETRY_MILLIS);
    }
    synchronized (this) {
      if (done) {
        queue.done(entry);
        warnedOfOverflow = false;
      }
      return done || !closing;
    }
  }

  private synchronized void leaveUnsent() throws IOException {
    if (!wasRefused()) {
      LOG.warn("{}: unsent EEG stays in {} until it can be sent", bed, folder.path());
      return;
    }
    for (Path file : queue.abandon()) {
      folder.setAside(file);
    }
    LOG.warn("{} has another source, so unsent EEG is set aside in {}", bed, folder.path());
  }
}
