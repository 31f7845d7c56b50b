package io.ictus.model.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RecordScorerTest {
  private static final SessionRef SESSION =
      new SessionRef("bed", "good", Origin.LIVE, 0L, null, true, 1.0);

  private final Random random = new Random(1);
  private Ward ward;
  private RecordScorer scorer;
  private Frame good;

  @BeforeEach
  void frameSomeNoise() throws IOException {
    ward = new Ward(Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU)));
    scorer = new RecordScorer(ward, new ProbabilityTrend((session, step) -> {}));
    float[][] noise = new float[2][256];
    for (int i = 0; i < 512; i++) {
      noise[i % 2][i / 2] = 20 * (float) random.nextGaussian();
    }
    new SignalPath(new SignalFormat(List.of("C3", "P3"), 256), ward.frames())
        .accept(
            new Samples(0, noise),
            window -> good = new Frame(SESSION, 1L, window.images(), false, null));
  }

  @AfterEach
  void close() {
    ward.close();
  }

  @Test
  void noDamageToAFrameStopsScoringOrChangesTheScoreBesideIt() {
    byte[] whole = Topic.FRAMES.codec().encode(good);
    byte[] score = scorer.score(List.of(record("bed", whole))).get(0).value();
    int deadLetters = 0;
    for (int round = 0; round < 150; round++) {
      byte[] damaged = whole.clone();
      // Names, counts and lengths lie near the two ends.
      int near = random.nextInt(80);
      damaged[round % 2 == 0 ? near : whole.length - 1 - near] = (byte) random.nextInt();
      List<ProducerRecord<String, byte[]>> results =
          scorer.score(List.of(record("bed", damaged), record("bed", whole)));
      assertThat(results).hasSize(2);
      assertThat(results.get(1).value()).isEqualTo(score);
      deadLetters += results.get(0).topic().equals(Topic.DEAD_LETTERS.name()) ? 1 : 0;
    }
    assertThat(deadLetters).isBetween(20, 149);
  }

  @Test
  void whateverIsSentOnFitsAKafkaRecord() {
    Quality huge = new Quality(1, Map.of("x".repeat(1_048_000), "FLAT"));
    List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    records.add(
        record("bed", Topic.FRAMES.codec().encode(new Frame(SESSION, 1L, Map.of(), true, huge))));
    records.add(record("\uFFFD".repeat(500_000), new byte[500_000]));
    records.add(record(null, null));
    assertThat(scorer.score(records))
        .hasSize(3)
        .allMatch(result -> result.topic().equals(Topic.DEAD_LETTERS.name()))
        .allMatch(
            result -> 3 * String.valueOf(result.key()).length() + result.value().length < 1e6);
  }

  @Test
  void framesAreNotBlamedForAnEngineThatHasFailed() {
    List<ConsumerRecord<String, byte[]>> records =
        List.of(record("bed", Topic.FRAMES.codec().encode(good)));
    ward.detector().close();
    assertThatThrownBy(() -> scorer.score(records)).isInstanceOf(RuntimeException.class);
  }

  private static ConsumerRecord<String, byte[]> record(String key, byte[] value) {
    return new ConsumerRecord<>(Topic.FRAMES.name(), 0, 0, key, value);
  }
}
