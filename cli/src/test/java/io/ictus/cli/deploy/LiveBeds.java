package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.SessionRecords;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;

/** Simulated real-time beds that stay through a broker's restarts, and the scores that they get. */
final class LiveBeds implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(6);

  private final LoopedPatient patient;
  private final List<SessionRecords> beds;
  private final Producer<String, byte[]> producer;
  private final TopicReader reader;
  private final Map<String, BitSet> scored = new HashMap<>();
  private CompletableFuture<Void> sending = CompletableFuture.completedFuture(null);
  private volatile boolean stopping;
  private volatile int sentSeconds;
  private long zeroNanos;

  LiveBeds(Cluster cluster, LoopedPatient patient, int count) {
    this.patient = patient;
    beds =
        IntStream.range(0, count)
            .mapToObj(bed -> Acquisition.newRealTimeSession(PastYear.bed(bed), Origin.SIMULATED))
            .map(session -> new SessionRecords(session, patient.format))
            .toList();
    beds.forEach(bed -> scored.put(bed.session().getId(), new BitSet()));
    producer = cluster.producer();
    reader = new TopicReader(cluster, TopicReader.From.NOW);
    reader.on(
        Topic.SCORES,
        score -> scored.get(score.getSession().getId()).set((int) score.getEndSecond()));
    reader.poll();
    beds.forEach(
        bed -> {
          var unused = producer.send(bed.opening());
        });
  }

  /** Sends that much of every bed without waiting for the clock. */
  void sendAtOnce(int seconds) {
    for (int i = 0; i < seconds; i++) {
      sendSecond();
    }
    producer.flush();
  }

  /** Goes on in real time. What an outage delays is sent afterwards, as from a spool. */
  void start() {
    zeroNanos = System.nanoTime() - Duration.ofSeconds(sentSeconds).toNanos();
    sending =
        CompletableFuture.runAsync(
            () -> {
              while (!stopping) {
                if (sentSeconds < recordedSeconds()) {
                  sendSecond();
                } else {
                  LockSupport.parkNanos(10_000_000);
                }
              }
            },
            task -> new Thread(task).start());
  }

  int recordedSeconds() {
    return (int) Duration.ofNanos(System.nanoTime() - zeroNanos).toSeconds();
  }

  /** Waits until every bed has the score of every second up to that one. */
  void awaitScores(int second) {
    long start = System.nanoTime();
    while (scored.values().stream().anyMatch(seconds -> seconds.nextClearBit(1) <= second)) {
      assertThat(Duration.ofNanos(System.nanoTime() - start))
          .as("the wait for all scores up to second %s", second)
          .isLessThan(PATIENCE);
      sending.getNow(null);
      reader.poll();
    }
  }

  @Override
  public void close() {
    stopping = true;
    sending.exceptionally(error -> null).join();
    producer.close(Duration.ZERO);
    reader.close();
  }

  /** Beds start at different places in the loop, so that their seizures do not coincide. */
  private void sendSecond() {
    int second = sentSeconds;
    for (int bed = 0; bed < beds.size(); bed++) {
      Samples samples =
          new Samples(
              (long) LoopedPatient.RATE_HZ * second, patient.at(second + 37 * bed).microvolts());
      var unused = producer.send(beds.get(bed).chunk(samples));
    }
    sentSeconds = second + 1;
  }
}
