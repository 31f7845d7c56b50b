package io.ictus.gateway.trend;

import static io.ictus.signal.trend.Hemisphere.LEFT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.gateway.state.SessionView;
import io.ictus.gateway.state.Timeline;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.TrendStep;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.trend.Step;
import io.ictus.signal.trend.TrendGrid;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicCopyTest {
  private static final TopicPartition PARTITION = new TopicPartition(Topic.TRENDS.name(), 0);
  private static final String SESSION = "../any/text";
  private static final List<Step> STEPS = simulatedSteps();

  @TempDir Path folder;
  private final List<byte[]> topic = new ArrayList<>();
  private int start;
  private String topicId = "first";

  @Test
  void anySpanIsWhatTheRecordsGiveWhateverTheirOrder() throws IOException {
    Random random = new Random(1);
    List<TrendStep> records = new ArrayList<>();
    for (long end = 4; end <= 8000; end += 4) {
      if (random.nextInt(4) > 0) {
        records.add(new TrendStep(SESSION, end, STEPS.get(random.nextInt(8)).packed(), null));
        records.add(probability(end, random.nextInt(101) / 100f));
        records.add(probability(end, random.nextInt(101) / 100f));
      }
    }
    Collections.shuffle(records, random);
    for (int half = 0; half < 2; half++) {
      records
          .subList(half * records.size() / 3, (half + 2) * records.size() / 3)
          .forEach(this::add);
      copy().save();
    }

    for (int run = 0; run < 30; run++) {
      long offset = random.nextInt(1000);
      long from = random.nextInt(8000);
      long to = from + 1 + random.nextInt(9000);
      TrendGrid expected = new TrendGrid(from, to, 50);
      for (TrendStep record : records) {
        long end = record.getEndSecond();
        Step.unpack(end, record.getMeasures()).ifPresent(step -> expected.add(offset, step));
        record.getProbability().ifPresent(value -> expected.addScore(offset + end - 1, value));
      }
      TrendGrid actual = new TrendGrid(from, to, 50);
      TrendStore.fill(actual, part(offset, 0, 8000, 8000), new TrendFiles(folder));
      assertThat(describe(actual)).isEqualTo(describe(expected));
    }
  }

  @Test
  void aStepThatTwoStaysShareIsInNeither() throws IOException {
    List.of(probability(4, 0.1f), probability(8, 1), probability(12, 0.2f)).forEach(this::add);
    copy();

    assertThat(highest(part(0, 0, 7, 9))).isEqualTo(0.1f);
    assertThat(highest(part(0, 5, 9, 9))).isEqualTo(0.2f);
  }

  @Test
  void oddRecordsAreSkipped() throws IOException {
    topic.add(new byte[] {1, 2, 3});
    topic.add(null);
    Stream.of(0L, -4L, 5L, Long.MAX_VALUE - 3).forEach(end -> add(probability(end, 1)));
    Stream.of(Float.NaN, -1f, 7f, 0.25f).forEach(value -> add(probability(8, value)));
    add(new TrendStep(SESSION, 8L, ByteBuffer.wrap(new byte[500]), null));

    assertThat(copy().isCaughtUp()).isTrue();
    assertThat(highest(part(0, 0, 100, 100))).isEqualTo(0.25f);
  }

  @Test
  void whatKafkaHasDeletedGoes() throws IOException {
    List.of(probability(4, 1), probability(3604, 0.5f)).forEach(this::add);
    copy().save();

    start = 1;
    copy();
    assertThat(highest(part(0, 0, 7200, 7200))).isEqualTo(0.5f);
    start = 2;
    copy();
    assertThat(folder.toFile().list()).containsExactly("checkpoint");
  }

  @Test
  void aRestartReadsOnlyWhatIsNewUnlessTheCheckpointDoesNotFit() throws IOException {
    add(probability(4, 1));
    copy().save();
    topic.set(0, Topic.TRENDS.codec().encode(probability(4, 0.5f)));
    copy();
    assertThat(highest(part(0, 0, 4, 4))).isEqualTo(1);

    topicId = "second";
    copy().save();
    assertThat(highest(part(0, 0, 4, 4))).isEqualTo(0.5f);

    topic.set(0, Topic.TRENDS.codec().encode(probability(4, 0.25f)));
    Files.write(folder.resolve("checkpoint"), new byte[] {-1, 0});
    copy().save();
    assertThat(highest(part(0, 0, 4, 4))).isEqualTo(0.25f);

    topic.clear();
    copy();
    assertThat(highest(part(0, 0, 4, 4))).isNaN();
  }

  @Test
  void anEmptiedFolderIsNoticed() throws IOException {
    TopicCopy copy = copy();
    Files.delete(folder.resolve("checkpoint"));

    assertThatThrownBy(copy::advance).hasMessageContaining("has been emptied");
  }

  private TopicCopy copy() throws IOException {
    MockConsumer<String, byte[]> consumer = new MockConsumer<>("earliest");
    consumer.updateBeginningOffsets(Map.of(PARTITION, (long) start));
    consumer.updateEndOffsets(Map.of(PARTITION, (long) topic.size()));
    TopicCopy copy = new TopicCopy(consumer, topicId, 1, folder, new TrendFiles(folder));
    for (int offset = start; offset < topic.size(); offset++) {
      consumer.addRecord(
          new ConsumerRecord<>(PARTITION.topic(), 0, offset, "bed", topic.get(offset)));
    }
    copy.advance();
    return copy;
  }

  private void add(TrendStep step) {
    topic.add(Topic.TRENDS.codec().encode(step));
  }

  private float highest(Timeline.Part part) throws IOException {
    TrendGrid grid = new TrendGrid(part.fromSecond(), part.toSecond(), 1);
    TrendStore.fill(grid, part, new TrendFiles(folder));
    return (float) grid.probability(0);
  }

  private static TrendStep probability(long end, float value) {
    return new TrendStep(SESSION, end, ByteBuffer.allocate(0), value);
  }

  private static Timeline.Part part(long offset, long from, long to, long seconds) {
    SessionRef ref = new SessionRef("bed", SESSION, Origin.SIMULATED, 0L, null, true, 1.0);
    return new Timeline.Part(new SessionView(ref, true, seconds, 0, 0, null), offset, from, to);
  }

  /** Only maxima are compared, since a sum of floats depends on its order. */
  private static List<List<Double>> describe(TrendGrid grid) {
    return IntStream.range(0, grid.columns())
        .mapToObj(column -> List.of(grid.probability(column), grid.rhythmicity(LEFT, column, 9)))
        .toList();
  }

  private static List<Step> simulatedSteps() {
    Random random = new Random(2);
    float[][] samples = new float[1][32 * 256];
    for (int i = 0; i < samples[0].length; i++) {
      samples[0][i] = (float) (random.nextGaussian() + i / 99.0 * Math.sin(Math.PI * i / 25.6));
    }
    List<Step> steps = new ArrayList<>();
    new SignalPath(new SignalFormat(List.of("C3-P3"), 256), List.of())
        .accept(new Samples(0, samples), window -> window.trends().ifPresent(steps::add));
    return steps;
  }
}
