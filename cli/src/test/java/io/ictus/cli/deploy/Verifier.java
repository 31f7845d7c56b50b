package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.cli.Run;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.model.Detector;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.AlertJson;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * A {@code read_committed} subscriber that stays through every fault, and then holds what it saw
 * against {@code detect}. It expects one session on each bed, in chunks of a second at 256 Hz.
 */
final class Verifier implements AutoCloseable {
  private static final class Seen {
    final Queue<Alert> alerts = new ConcurrentLinkedQueue<>();
    final Queue<Score> scores = new ConcurrentLinkedQueue<>();
    volatile long second;
    volatile boolean seizing;
    volatile Session scored;
  }

  private final Cluster cluster;
  private final Map<String, Seen> beds = new ConcurrentHashMap<>();
  private final CompletableFuture<Void> finished;
  private volatile boolean stopping;

  Verifier(Cluster cluster) {
    this.cluster = cluster;
    TopicReader reader = new TopicReader(cluster, TopicReader.From.BEGINNING);
    reader.on(
        Topic.ALERTS,
        alert -> {
          Seen bed = bed(alert.getSession().getBed());
          bed.alerts.add(alert);
          bed.seizing =
              alert.getKind() == AlertKind.ICTAL
                  ? alert.getPhase() != AlertPhase.CLEARED
                  : bed.seizing;
        });
    reader.on(
        Topic.SCORES,
        score -> {
          if (!score.getLast()) {
            Seen bed = bed(score.getSession().getBed());
            bed.scores.add(score);
            bed.second = Math.max(bed.second, score.getEndSecond());
          }
        });
    reader.on(
        Topic.SESSIONS,
        session ->
            bed(session.getRef().getBed()).scored =
                session.getState() == SessionState.SCORED ? session : null);
    finished =
        CompletableFuture.runAsync(
            () -> {
              try (reader) {
                while (!stopping) {
                  reader.poll();
                }
              }
            },
            task -> new Thread(task).start());
  }

  long scoredSeconds(String bed) {
    finished.getNow(null);
    return bed(bed).second;
  }

  boolean isSeizing(String bed) {
    return bed(bed).seizing;
  }

  List<Score> scores(String bed) {
    return List.copyOf(bed(bed).scores);
  }

  /** Waits for the session's end, checks it, and returns how many alert records it compared. */
  int check(String bed, Path recording) throws IOException {
    Seen seen = bed(bed);
    await()
        .atMost(Daemon.PATIENCE)
        .until(
            () ->
                seen.scored != null
                    && seen.alerts.size() >= seen.scored.getAlerts()
                    && seen.second >= seen.scored.getSeconds());
    checkSamplesAndScores(seen, recording);
    assertThat(seen.alerts)
        .extracting(alert -> alert.getId() + alert.getPhase() + alert.getAtSeconds())
        .doesNotHaveDuplicates();
    List<JsonNode> expected =
        Run.ictus("detect", recording, "--json").decisions().stream().map(Verifier::plain).toList();
    assertThat(expected).isNotEmpty();
    // An outage is rightly reported as silence, of which a file knows nothing.
    assertThat(
            seen.alerts.stream()
                .filter(alert -> alert.getKind() != AlertKind.NO_SIGNAL)
                .map(alert -> plain(Run.parse(AlertJson.of(alert).toString()))))
        .isEqualTo(expected);
    List<AlertPhase> silences =
        seen.alerts.stream()
            .filter(alert -> alert.getKind() == AlertKind.NO_SIGNAL)
            .map(Alert::getPhase)
            .toList();
    assertThat(Collections.frequency(silences, AlertPhase.CLEARED))
        .isEqualTo(Collections.frequency(silences, AlertPhase.RAISED));
    return expected.size();
  }

  @Override
  public void close() {
    stopping = true;
    finished.join();
  }

  private void checkSamplesAndScores(Seen seen, Path recording) throws IOException {
    SessionRef session = seen.scored.getRef();
    Set<List<Long>> stored = new HashSet<>();
    try (TopicReader reader = new TopicReader(cluster, TopicReader.From.BEGINNING)) {
      reader.on(
          Topic.CHUNKS,
          chunk -> {
            if (chunk.getSession().equals(session) && !chunk.getLast()) {
              stored.add(List.of(chunk.getFirstSample(), (long) chunk.getMicrovolts().hashCode()));
            }
          });
      while (!reader.isCaughtUp()) {
        reader.poll();
      }
    }
    Set<List<Long>> recorded = new HashSet<>();
    List<Score> expected = new ArrayList<>();
    try (EdfSource source = EdfSource.open(recording);
        Ward ward =
            new Ward(Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU)))) {
      Detector detector = new Detector(session, source.format(), ward, expected::add, alert -> {});
      for (long first = 0; first < 256 * source.durationSeconds(); first += 256) {
        float[][] second = source.read(first, 256);
        recorded.add(List.of(first, (long) Microvolts.pack(second).hashCode()));
        detector.accept(new Samples(first, second));
      }
      detector.finish();
    }
    assertThat(stored).as("the stored samples").isEqualTo(recorded);
    // Scores are at least once.
    assertThat(seen.scores.stream().distinct().toList()).isEqualTo(expected);
  }

  private Seen bed(String name) {
    return beds.computeIfAbsent(name, unused -> new Seen());
  }

  private static JsonNode plain(JsonNode alert) {
    return ((ObjectNode) alert).without(List.of("id", "session", "bed", "recording"));
  }
}
