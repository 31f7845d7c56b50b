package io.ictus.ingest.live;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apiguardian.api.API;

/**
 * A lock, across all processes, on being the live source of a bed.
 *
 * <p>Every claimant joins a consumer group that is named after the bed, and the member that is
 * assigned partition 0 of {@code eeg.sessions} holds the lock. A sticky assignor keeps the
 * partition with the first member. If that member crashes, the group releases it after a few
 * seconds.
 */
@API(status = INTERNAL)
public final class BedClaim implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration TIMEOUT = Duration.ofSeconds(20);

  private final CompletableFuture<Boolean> granted = new CompletableFuture<>();
  private final CompletableFuture<Void> finished;
  private volatile boolean stopping;

  private BedClaim(Cluster cluster, String bed) {
    finished =
        CompletableFuture.runAsync(
            () -> hold(cluster, bed),
            task -> {
              Thread thread = new Thread(task, "ictus-claim");
              thread.setDaemon(true);
              thread.start();
            });
  }

  /** Claims a bed, or returns empty if another source holds it. */
  public static Optional<BedClaim> take(Cluster cluster, String bed)
      throws IOException, InterruptedException {
    BedClaim claim = new BedClaim(cluster, bed);
    boolean held = false;
    try {
      held = claim.granted.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
      return held ? Optional.of(claim) : Optional.empty();
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException(
          "cannot ask Kafka at " + cluster.bootstrap() + " whether " + bed + " is free", e);
    } finally {
      if (!held) {
        claim.close();
      }
    }
  }

  /** The error message for a source whose claim was refused. */
  public static String occupied(String bed) {
    return bed + " has a live source already; stop that one, or choose another bed";
  }

  @Override
  public void close() {
    stopping = true;
    finished.exceptionally(error -> null).join();
  }

  private void hold(Cluster cluster, String bed) {
    KafkaConsumer<String, byte[]> consumer = cluster.stickyMember("ictus-source-" + bed);
    try {
      consumer.subscribe(
          List.of(Topic.SESSIONS.name()),
          new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
              consumer.pause(partitions);
              granted.complete(
                  partitions.stream().anyMatch(partition -> partition.partition() == 0));
            }

            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}
          });
      while (!stopping) {
        consumer.poll(POLL);
      }
    } catch (KafkaException e) {
      granted.completeExceptionally(e);
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
    }
  }
}
