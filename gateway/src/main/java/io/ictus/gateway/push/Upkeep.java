package io.ictus.gateway.push;

import io.ictus.ingest.live.Leftovers;
import io.ictus.ingest.live.Throttle;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every few seconds, suspends silent sessions, sends what closed spools still hold, and deletes
 * their folders.
 */
final class Upkeep implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Upkeep.class);
  private static final long PERIOD_SECONDS = 2;

  private final Leftovers leftovers;
  private final BedLocks beds;
  private final Predicate<String> isOpen;
  private final Runnable suspendSilent;
  private final CountDownLatch stop = new CountDownLatch(1);
  private final Thread thread = new Thread(this::run, "ictus-push-upkeep");
  private final Throttle warnings = new Throttle(Duration.ofMinutes(1));

  /** {@code isOpen} tells whether a session is using a bed's spool. */
  Upkeep(Leftovers leftovers, BedLocks beds, Predicate<String> isOpen, Runnable suspendSilent) {
    this.leftovers = leftovers;
    this.beds = beds;
    this.isOpen = isOpen;
    this.suspendSilent = suspendSilent;
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    stop.countDown();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      do {
        try {
          suspendSilent.run();
          clearSpools();
        } catch (IOException | RuntimeException e) {
          warn(e);
        }
      } while (!stop.await(PERIOD_SECONDS, TimeUnit.SECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** After one spool could not be sent, the others wait for the next round. */
  private void clearSpools() throws IOException {
    boolean sending = true;
    for (String bed : leftovers.beds()) {
      if (stop.getCount() == 0 || isOpen.test(bed)) {
        continue;
      }
      try (BedLocks.Lock lock = beds.lock(bed)) {
        if (!isOpen.test(bed)) {
          sending = sending && leftovers.send(bed);
          leftovers.tidy(bed);
        }
      } catch (IOException e) {
        warn(e);
      }
    }
  }

  private void warn(Exception error) {
    if (warnings.isDue()) {
      LOG.warn("cannot clear the spools of pushed sessions: {}", error.toString());
    }
  }
}
