package io.ictus.ingest.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.Saved;
import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.Summary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XdfTest {
  private static final int SECONDS = 8;
  private static final int RATE = 250;

  @TempDir Path folder;

  /** Where the chunk of each second starts in the file that was written last. */
  private final int[] starts = new int[SECONDS];

  @ParameterizedTest
  @CsvSource({
    "250,,250,",
    "125,,250,250 Hz against a stated 125 Hz; 250 Hz is used",
    "1000,,250,250 Hz against a stated 1000 Hz",
    "256,,250,250 Hz against a stated 256 Hz",
    "0,,250,states no rate",
    "125,250,250,250 Hz against a stated 125 Hz",
    "250,500,500,250 Hz against the --rate of 500 Hz; 500 Hz is used"
  })
  void theStampsGiveTheRateUnlessTheUserDoes(int stated, Double given, double used, String warning)
      throws IOException {
    for (boolean everySample : List.of(true, false)) {
      Summary summary = summary(xdf(stated, everySample), given);
      assertThat(summary.channels().get(0).rateHz()).isEqualTo(used);
      assertThat(summary.durationSeconds()).isEqualTo(SECONDS * RATE / used);
      assertThat(summary.gaps()).isEmpty();
      assertThat(summary.warnings())
          .hasSize(warning == null ? 0 : 1)
          .allMatch(text -> text.contains(warning));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "500,25",
    "1000,25",
    "300,25",
    "256,125",
    "500,125",
    "500,250",
    "500,400",
    "2000,250",
    "512,2"
  })
  void chunksThatAreSpacedAtTooHighAStatedRateAreReadAtTheAverage(int stated, int chunk)
      throws IOException {
    byte[] bytes =
        xdf(stated, true, i -> i / chunk * chunk / (double) RATE + i % chunk / (double) stated);
    for (Double given : Arrays.asList(null, 250.0)) {
      Summary summary = summary(bytes, given);
      assertThat(summary.channels().get(0).rateHz()).isEqualTo(RATE);
      assertThat(summary.gaps()).isEmpty();
      assertThat(summary.warnings())
          .anyMatch(text -> text.contains("250 Hz against a stated " + stated))
          .noneMatch(text -> text.contains("show that"));
    }
  }

  @Test
  void chunksAreReadAtAnUnusualAverageUnlessTheUserConfirmsTheStatedRate() throws IOException {
    byte[] bytes = xdf(300, true, i -> Math.floorDiv(i, 125) * 0.6 + i % 125 / 300.0);
    assertThat(summary(bytes, null).channels().get(0).rateHz()).isEqualTo(208.333);
    Summary confirmed = summary(bytes, 300.0);
    assertThat(confirmed.gaps()).hasSize(SECONDS * RATE / 125 - 1);
    assertThat(confirmed.warnings()).singleElement().asString().contains("300 Hz", "208.333 Hz");
  }

  @Test
  void chunksOfVaryingLengthThatAreStampedAtTheirFirstSampleAreReadAtTheAverage()
      throws IOException {
    IntUnaryOperator first = i -> i / 100 * 100 + (i % 100 < 15 ? 0 : i % 100 < 45 ? 15 : 45);
    byte[] bytes =
        xdf(500, true, i -> first.applyAsInt(i) / 220.0 + (i - first.applyAsInt(i)) / 500.0);
    Summary summary = summary(bytes, null);
    assertThat(summary.channels().get(0).rateHz()).isEqualTo(220);
    assertThat(summary.gaps()).isEmpty();
  }

  @Test
  void smallRegularLossesLeaveTheStatedRate() throws IOException {
    Summary summary = summary(xdf(RATE, true, i -> (i + i / 188 * 12) / (double) RATE), null);
    assertThat(summary.channels().get(0).rateHz()).isEqualTo(RATE);
    assertThat(summary.warnings()).singleElement().asString().contains("120 or more", "235 Hz");
  }

  /** The damage is in the chunk of second 2, and a boundary chunk follows that of second 3. */
  @ParameterizedTest
  @CsvSource({
    "0,1,0,2", // The size of the length.
    "2,1,50,2", // The length, which reaches into later chunks.
    "4,1,127,2", // The length, which reaches beyond the file.
    "1,1,3,2", // The length, which is too short.
    "5,1,99,1", // The tag.
    "7,1,9,1", // The stream.
    "12,1,7,1", // The number of samples.
    "500,200,0,1", // Some samples.
    "3000,600,255,2" // The end of the chunk and the start of the next.
  })
  void readingResumesAfterDamageAndWhatWasLostIsAGap(int at, int length, int value, int lost)
      throws IOException {
    byte[] bytes = xdf(RATE, true);
    Arrays.fill(bytes, starts[2] + at, starts[2] + at + length, (byte) value);
    Summary summary = summary(bytes, null);
    assertThat(summary.gaps()).containsExactly(new Summary.Gap(2, lost));
    assertThat(summary.durationSeconds()).isEqualTo(SECONDS - lost);
    assertThat(summary.channels().get(0).mean()).isEqualTo(5);
    assertThat(summary.warnings()).singleElement().asString().contains("damaged", "resumes");
  }

  @Test
  void damageAfterTheLastBoundaryCostsTheRestWithAWarning() throws IOException {
    byte[] bytes = xdf(RATE, true);
    bytes[starts[6]] = 0;
    Summary summary = summary(bytes, null);
    assertThat(summary.durationSeconds()).isEqualTo(6);
    assertThat(summary.warnings()).singleElement().asString().contains("the last", "damaged");
  }

  private byte[] xdf(int statedHz, boolean stampsEverySample) {
    return xdf(statedHz, stampsEverySample, i -> (double) i / RATE);
  }

  private byte[] xdf(int statedHz, boolean stampsEverySample, IntToDoubleFunction stamp) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes("XDF:".getBytes(UTF_8));
    String xml = new Saved(List.of("C3-P3"), statedHz, List.of()).streamXml("amp");
    chunk(file, 2, buffer().putInt(1).put(xml.getBytes(UTF_8)));
    for (int second = 0; second < SECONDS; second++) {
      starts[second] = file.size();
      ByteBuffer samples = buffer().putInt(1).put((byte) 4).putInt(RATE);
      for (int i = 0; i < RATE; i++) {
        if (i == 0 || stampsEverySample) {
          samples.put((byte) 8).putDouble(50 + stamp.applyAsDouble(second * RATE + i));
        } else {
          samples.put((byte) 0);
        }
        samples.putFloat(i % 2 * 10);
      }
      chunk(file, 3, samples);
      if (second == 3) {
        chunk(file, 5, buffer().put(HexFormat.of().parseHex("43a546dccbf5410fb30ed5467383cbe4")));
      }
    }
    return file.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream file, int tag, ByteBuffer content) {
    ByteBuffer chunk = buffer().put((byte) 4).putInt(2 + content.position()).putShort((short) tag);
    byte[] bytes = new byte[chunk.put(content.flip()).position()];
    chunk.get(0, bytes);
    file.writeBytes(bytes);
  }

  private static ByteBuffer buffer() {
    return ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
  }

  private Summary summary(byte[] bytes, Double rateHz) throws IOException {
    return Recordings.summarise(
        Files.write(folder.resolve("x.xdf"), bytes),
        new ReadOptions(rateHz, null, ChannelMap.NONE, null),
        done -> {});
  }
}
