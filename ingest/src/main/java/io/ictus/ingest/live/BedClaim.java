package io.ictus.ingest.live;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Cluster;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A lock, across all processes, on being the live source of a bed.
 *
 * <p>A claim is pending until Kafka grants or refuses it. It becomes pending again whenever it may
 * have lapsed, since another source may have taken the bed meanwhile. A refusal is final. Any
 * thread may use a claim.
 */
@API(status = INTERNAL)
public final class BedClaim implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BedClaim.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(20);
  private static final Duration RETRY = Duration.ofSeconds(1);

  /** A process that stood still for this long may have missed too many heartbeats. */
  private static final Duration STANDSTILL = Duration.ofSeconds(4);

  /** Work that needs Kafka, and must have succeeded before the bed is claimed. */
  public interface Preparation {
    void run() throws InterruptedException;
  }

  private final Cluster cluster;
  private final String bed;
  private final Reminder reminder;
  private final Thread thread;
  private volatile @Nullable BedGroup group;
  private volatile boolean stopping;
  private boolean held;
  private boolean refused;
  private boolean doubted;
  private long polledNanos;

  private BedClaim(Cluster cluster, String bed, Preparation preparation) {
    this.cluster = cluster;
    this.bed = bed;
    reminder = new Reminder(LOG, bed);
    thread = new Thread(() -> run(preparation), "ictus-claim");
    thread.setDaemon(true);
  }

  /** Claims a bed, or returns empty if another source holds it. */
  public static Optional<BedClaim> take(Cluster cluster, String bed)
      throws IOException, InterruptedException {
    BedClaim claim = start(cluster, bed, () -> {}, true);
    if (claim.awaitHeld(Duration.ZERO)) {
      return Optional.of(claim);
    }
    claim.close();
    if (claim.isRefused()) {
      return Optional.empty();
    }
    throw new IOException(
        "cannot ask Kafka at " + cluster.bootstrap() + " whether " + bed + " is free");
  }

  /**
   * Asks for a bed, and returns once the claim is granted or refused, or Kafka has proved unusable.
   * In that case the claim logs the cause and keeps trying, until it is closed.
   */
  public static BedClaim request(Cluster cluster, String bed, Preparation preparation)
      throws InterruptedException {
    return start(cluster, bed, preparation, false);
  }

  /** The error message for a source whose claim was refused. */
  public static String occupied(String bed) {
    return bed + " has a live source already; stop that one, or choose another bed";
  }

  public synchronized boolean isHeld() {
    return held && System.nanoTime() - polledNanos < STANDSTILL.toNanos();
  }

  /** Whether another source turned out to hold the bed. */
  public synchronized boolean isRefused() {
    return refused;
  }

  @Override
  public void close() {
    synchronized (this) {
      stopping = true;
      held = false;
      notifyAll();
    }
    Optional.ofNullable(group).ifPresent(BedGroup::wakeUp);
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  Optional<String> problem() {
    return reminder.problem();
  }

  synchronized boolean awaitHeld(Duration timeout) throws InterruptedException {
    await(() -> isHeld() || refused, timeout);
    return isHeld();
  }

  /** Makes the claim pending until Kafka confirms it. Call it after losing touch with Kafka. */
  synchronized void doubt() {
    doubted |= held;
    held = false;
  }

  private static BedClaim start(
      Cluster cluster, String bed, Preparation preparation, boolean patient)
      throws InterruptedException {
    BedClaim claim = new BedClaim(cluster, bed, preparation);
    claim.thread.start();
    try {
      claim.await(
          () -> claim.isHeld() || claim.refused || (!patient && claim.problem().isPresent()),
          TIMEOUT);
      return claim;
    } catch (InterruptedException e) {
      claim.close();
      throw e;
    }
  }

  private synchronized void await(BooleanSupplier condition, Duration timeout)
      throws InterruptedException {
    long end = System.nanoTime() + timeout.toNanos();
    while (!stopping && !condition.getAsBoolean() && end - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
  }

  private void run(Preparation preparation) {
    boolean prepared = false;
    try {
      while (!stopping && !isRefused()) {
        try (BedGroup joined = new BedGroup(cluster, bed)) {
          group = joined;
          if (!prepared && !stopping) {
            joined.requireBroker();
            preparation.run();
            prepared = true;
          }
          hold(joined);
        } catch (WakeupException e) {
          doubt();
          if (!stopping) {
            LOG.warn("{}: the clock was set back, so the source connects to Kafka anew", bed);
          }
        } catch (RuntimeException e) {
          report(e);
          await(() -> false, RETRY);
        }
      }
    } catch (InterruptedException e) {
      doubt();
    }
  }

  /** Stays in the group through an outage, since a member that returns in time keeps its bed. */
  private void hold(BedGroup joined) throws InterruptedException {
    while (!stopping && !isRefused()) {
      try {
        if (takeDoubt()) {
          joined.rejoin();
        }
        record(joined.poll());
      } catch (TimeoutException | ExecutionException e) {
        report(e);
      }
    }
  }

  private synchronized boolean takeDoubt() {
    boolean was = doubted;
    doubted = false;
    return was;
  }

  private synchronized void record(BedGroup.Holder holder) {
    if (held && !isHeld()) {
      doubt();
    }
    polledNanos = System.nanoTime();
    held = holder == BedGroup.Holder.THIS_MEMBER && !doubted && !stopping;
    refused = holder == BedGroup.Holder.ANOTHER;
    if (held) {
      reminder.clear("Kafka is back, and has granted the bed");
    }
    notifyAll();
  }

  private synchronized void report(Exception error) {
    held = false;
    if (!stopping) {
      reminder.report(
          "cannot use Kafka at %s (%s)".formatted(cluster.bootstrap(), Reminder.reason(error)));
    }
    notifyAll();
  }
}
