package io.ictus.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.DeadLetter;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Quality;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.MrpSpec;
import io.ictus.signal.frame.RhythmSpec;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FramingTopologyTest {
  private static final List<FrameSpec> SPECS =
      List.of(new MasSpec(3), new MrpSpec(10, 80), new RhythmSpec(4));
  private static final SignalFormat FORMAT = new SignalFormat(List.of("F3", "C3", "P3"), 250);

  @TempDir Path folder;
  private TopologyTestDriver driver;

  @BeforeEach
  void start() {
    driver = newDriver("first");
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  @Test
  void interleavedAndRepeatedChunksGiveEachBedTheFramesOfItsOwnSignal() {
    Random random = new Random(1);
    for (int from = 0; from < 3000; from += 100) {
      for (int bed = 0; bed < 8; bed++) {
        send(chunk(bed, from, from + 100, false));
        if (random.nextInt(4) == 0) {
          send(chunk(bed, random.nextInt(from + 1), from + 100, false));
        }
      }
    }
    Map<String, List<Frame>> frames =
        read(Topic.FRAMES).stream()
            .collect(Collectors.groupingBy(frame -> frame.getSession().getBed()));
    assertThat(frames).hasSize(8);
    for (int bed = 0; bed < 8; bed++) {
      assertThat(frames.get("bed" + bed)).hasSize(12).isEqualTo(direct(bed, 3000));
    }
  }

  @Test
  void aGapLeavesOutItsSecondsAndTheEndIsMarkedOnce() {
    send(chunk(0, 0, 600, false));
    send(chunk(0, 1100, 1800, true));
    send(chunk(0, 0, 600, false));
    send(chunk(0, 1100, 1800, true));
    assertThat(read(Topic.FRAMES))
        .extracting(Frame::getEndSecond, Frame::getLast)
        .containsExactly(
            tuple(1L, false),
            tuple(2L, false),
            tuple(6L, false),
            tuple(7L, false),
            tuple(7L, true));
    assertThat(driver.getKeyValueStore(FramingTopology.EPOCHS).approximateNumEntries()).isZero();
  }

  @Test
  void anotherInstanceContinuesFromTheStoresAsIfNothingHadHappened() {
    send(chunk(0, 0, 3333, false));
    List<Frame> frames = new ArrayList<>(read(Topic.FRAMES));
    assertThat(driver.getKeyValueStore(FramingTopology.EPOCHS).approximateNumEntries())
        .isEqualTo(10);
    TopologyTestDriver next = newDriver("second");
    for (String store : List.of(FramingTopology.SESSIONS, FramingTopology.EPOCHS)) {
      try (var entries = driver.getKeyValueStore(store).all()) {
        entries.forEachRemaining(entry -> next.getKeyValueStore(store).put(entry.key, entry.value));
      }
    }
    driver.close();
    driver = next;
    send(chunk(0, 3333, 5000, false));
    frames.addAll(read(Topic.FRAMES));
    assertThat(frames).hasSize(20).isEqualTo(direct(0, 5000));
  }

  @Test
  void unusableChunksBecomeDeadLettersAndTheBedCarriesOn() {
    send(chunk(0, 0, 250, false));
    send("bed0", new byte[] {1, 2, 3});
    send("other", Topic.CHUNKS.codec().encode(chunk(0, 250, 500, false)));
    List<Consumer<Chunk>> faults =
        List.of(
            chunk -> chunk.setRateHz(256),
            chunk -> chunk.setChannels(List.of("F3", "C3")),
            chunk -> chunk.getSession().setRecording("x".repeat(100_000)),
            chunk ->
                chunk.setMicrovolts(
                    Microvolts.pack(new float[][] {{0}, {Float.NEGATIVE_INFINITY}, {0}})),
            chunk -> chunk.setMicrovolts(ByteBuffer.allocate(7)),
            chunk -> chunk.setMicrovolts(Microvolts.pack(new float[][] {{0}, {Float.NaN}, {0}})));
    for (Consumer<Chunk> fault : faults) {
      Chunk chunk = chunk(0, 250, 500, false);
      fault.accept(chunk);
      send(chunk);
    }
    send(chunk(0, 250, 500, false));
    assertThat(read(Topic.FRAMES)).isEqualTo(direct(0, 500));
    assertThat(read(Topic.DEAD_LETTERS))
        .extracting(DeadLetter::getReason)
        .zipSatisfy(
            List.of(
                "unreadable",
                "key",
                "rate",
                "channels",
                "characters",
                "Infinity",
                "whole samples",
                "NaN"),
            (reason, cause) -> assertThat(reason).contains(cause));
  }

  @Test
  void aChunkThatIsOutOfOrderIsADeadLetterAndARepeatIsNot() {
    send(chunk(0, 0, 250, false));
    send(chunk(0, 500, 750, false));
    send(chunk(0, 250, 500, false));
    send(chunk(0, 500, 750, false));
    send(chunk(0, 750, 1000, true));
    send(chunk(0, 750, 1000, true));
    send(chunk(0, 1000, 1250, false));
    assertThat(read(Topic.DEAD_LETTERS))
        .extracting(DeadLetter::getReason)
        .satisfiesExactly(
            reason -> assertThat(reason).contains("out of order: samples 250 to 499"),
            reason -> assertThat(reason).contains("out of order: the session has ended"));
  }

  @Test
  void aSessionThatNeverEndsIsForgottenAfterItsTime() {
    send(chunk(0, 0, 600, false));
    driver.advanceWallClockTime(Cluster.SESSION_MEMORY.minusHours(2));
    send(chunk(1, 0, 250, false));
    assertThat(driver.getKeyValueStore(FramingTopology.SESSIONS).get("session0")).isNotNull();
    driver.advanceWallClockTime(Duration.ofHours(4));
    assertThat(driver.getKeyValueStore(FramingTopology.SESSIONS).get("session0")).isNull();
    assertThat(driver.getKeyValueStore(FramingTopology.EPOCHS).approximateNumEntries())
        .isEqualTo(1);
  }

  private TopologyTestDriver newDriver(String name) {
    return new TopologyTestDriver(
        FramingTopology.build(SPECS),
        new Cluster("127.0.0.1:1").streams(FramingTopology.APPLICATION, folder.resolve(name)));
  }

  private static SessionRef session(int bed) {
    return new SessionRef("bed" + bed, "session" + bed, Origin.SIMULATED, 0L, null, false, 1.0);
  }

  private static Samples signal(int bed) {
    Random random = new Random(bed);
    float[][] channels = new float[3][5000];
    for (float[] channel : channels) {
      IntStream.range(0, channel.length)
          .forEach(i -> channel[i] = (float) (30 * random.nextGaussian()));
    }
    return new Samples(0, channels);
  }

  private static Chunk chunk(int bed, long from, long to, boolean last) {
    return new Chunk(
        session(bed),
        FORMAT.channels(),
        FORMAT.rateHz(),
        from,
        Microvolts.pack(signal(bed).slice(from, to).microvolts()),
        last);
  }

  private static List<Frame> direct(int bed, long samples) {
    List<Frame> frames = new ArrayList<>();
    new SignalPath(FORMAT, SPECS)
        .accept(
            signal(bed).slice(0, samples),
            window ->
                frames.add(
                    new Frame(
                        session(bed),
                        window.endSecond(),
                        window.images(),
                        false,
                        new Quality(window.channels(), window.faults()))));
    return frames;
  }

  private void send(Chunk chunk) {
    send(chunk.getSession().getBed(), Topic.CHUNKS.codec().encode(chunk));
  }

  private void send(String key, byte[] value) {
    driver
        .createInputTopic(Topic.CHUNKS.name(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(key, value);
  }

  private <T extends SpecificRecord> List<T> read(Topic<T> topic) {
    return driver
        .createOutputTopic(topic.name(), new StringDeserializer(), topic.codec().deserializer())
        .readValuesToList();
  }
}
