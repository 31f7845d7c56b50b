package io.ictus.stream;

import static io.ictus.stream.Framing.chunk;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Frame;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.MrpSpec;
import io.ictus.signal.frame.ProfileSpec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded bad records among a good bed's. {@code -Dictus.seeds=N} tries more seeds. */
class BadChunksTest {
  private static final int SECONDS = 30;
  private static final List<List<FrameSpec>> MODELS =
      List.of(List.of(new MrpSpec(2, 32)), List.of(new ProfileSpec(4), new MasSpec(3)));
  private static final List<String> OTHER_TOPICS =
      List.of(
          Topic.DEAD_LETTERS.name(),
          "ictus-framing-sessions-changelog",
          "ictus-framing-epochs-changelog");

  /** Kafka's limit, less the framing of a batch of one record. */
  private static final int MAX_RECORD_BYTES = (1 << 20) - 200;

  @TempDir Path folder;

  @Test
  void noRecordStopsTheTopologyOrChangesAnotherBedAndAllOutputFitsKafka() {
    for (int seed = 0; seed < Integer.getInteger("ictus.seeds", 2); seed++) {
      Random random = new Random(seed);
      List<FrameSpec> specs = MODELS.get(seed % MODELS.size());
      try (Framing framing = new Framing(folder, FramingTopology.build(specs));
          Framing alone = new Framing(folder.resolve("alone"), FramingTopology.build(specs))) {
        List<Frame> frames = new ArrayList<>();
        for (int second = 0; second < SECONDS; second++) {
          for (int i = 0; i < 3; i++) {
            sendBad(framing, random);
          }
          framing.send("good", second, second + 1);
          alone.send("good", second, second + 1);
          framing.pass(Duration.ofSeconds(random.nextInt(30)));
          for (var record : framing.take(Topic.FRAMES.name())) {
            assertThat(record.key.length + record.value.length).isLessThan(MAX_RECORD_BYTES);
            frames.add(Topic.FRAMES.codec().decode(record.value));
          }
          assertRecordsFit(framing);
        }
        frames.removeIf(frame -> !frame.getSession().getId().equals("good"));
        assertThat(frames).as("seed " + seed).hasSize(SECONDS).isEqualTo(alone.frames());
      }
    }
  }

  @Test
  void aChunkWhoseStateWouldNotFitLeavesItsSessionAsItWas() {
    try (Framing framing = new Framing(folder, FramingTopology.build(MODELS.get(0)))) {
      List<String> labels = labels(512, "脳".repeat(120));
      framing.send(wide(labels, 0, 100));
      framing.send(wide(labels, 100, 1940));
      assertThat(framing.reasons()).singleElement().asString().contains("state would take");
      framing.send(wide(labels, 100, 1950));
      assertThat(framing.frames()).extracting(Frame::getEndSecond).containsExactly(1L);
      assertRecordsFit(framing);
    }
  }

  private static Chunk wide(List<String> labels, long first, int length) {
    Chunk chunk = chunk("wide", 0, 0, false);
    chunk.setChannels(labels);
    chunk.setRateHz(2048);
    chunk.setFirstSample(first);
    chunk.setMicrovolts(Microvolts.pack(new float[labels.size()][length]));
    return chunk;
  }

  private static void assertRecordsFit(Framing framing) {
    for (String topic : OTHER_TOPICS) {
      for (var record : framing.take(topic)) {
        assertThat(record.key.length + (record.value == null ? 0 : record.value.length))
            .as(topic)
            .isLessThan(MAX_RECORD_BYTES);
      }
    }
  }

  /** Few ids and mostly valid fields, so that bad values also meet sessions that have state. */
  private static void sendBad(Framing framing, Random random) {
    int kind = random.nextInt(12);
    Random format = new Random(random.nextInt(8) == 0 ? random.nextLong() : kind * 7919L);
    Chunk chunk = chunk("bad" + kind, 0, 0, random.nextInt(10) == 0);
    chunk.setChannels(
        pick(
            format,
            List.of("C3", "P3"),
            List.of("C3-M2"),
            List.of("Fp1-F7", "Fp1-F7", "", "-", "\0"),
            List.of("C3", "P3", "脳".repeat(60_000)),
            labels(512, "x"),
            labels(3000, "")));
    chunk.setRateHz(pick(format, 256.0, 16.0, 16.000001, 199.99, 2048.0, 32_768.0));
    if (random.nextInt(10) == 0) {
      chunk.setRateHz(pick(random, 0.0, -256.0, Double.NaN, 1e300, Double.MIN_VALUE));
    }
    chunk.setFirstSample(
        pick(random, 0L, 300L, 600L, (long) random.nextInt(9000), 1L << 44, -1L, Long.MAX_VALUE));
    int channels = chunk.getChannels().size();
    float[][] values =
        new float[channels][Math.min(60_000 / channels, pick(random, 0, 1, 300, 700))];
    float scale = pick(random, 0f, 50f, 50f, 1e12f, Float.MIN_VALUE, Float.NaN);
    for (float[] channel : values) {
      IntStream.range(0, channel.length).forEach(i -> channel[i] = scale * (random.nextInt(3) - 1));
    }
    chunk.setMicrovolts(Microvolts.pack(values));
    chunk.getSession().setRealTime(kind % 2 == 0);
    String key = chunk.getSession().getBed();
    byte[] value = Topic.CHUNKS.codec().encode(chunk);
    switch (random.nextInt(20)) {
      case 0 -> framing.send(null, value);
      case 1 -> framing.send("k".repeat(500_000), new byte[900 << 10]);
      case 2 -> framing.send(key, null);
      case 3, 4 -> {
        value[random.nextInt(Math.min(value.length, 60))] = (byte) random.nextInt();
        framing.send(key, value);
      }
      default -> framing.send(key, value);
    }
  }

  private static List<String> labels(int count, String prefix) {
    return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
