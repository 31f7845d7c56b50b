package io.ictus.cli.render;

import static io.ictus.cli.Run.ictus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ictus.cli.Run;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenderTest {
  @TempDir static Path folder;
  private static Path sine;

  /** 10 Hz between F7 and T7, and nothing between C3 and P3. */
  @BeforeAll
  static void record() throws IOException {
    sine =
        Files.writeString(
            folder.resolve("sine.csv"),
            IntStream.range(0, 12 * 256)
                .mapToObj(i -> Math.round(80 * Math.sin(2 * Math.PI * 10 * i / 256)) + ",0\n")
                .collect(Collectors.joining("", "F7-T7,C3-P3\n", "")));
  }

  @ParameterizedTest
  @CsvSource({
    "mas,75,23",
    "mrp,640,640",
    "profile,65,16",
    "rhythm,544,18",
    "waveform,512,160",
    "mrp-single,640,640",
    "recurrence-plot,640,640",
    "grayscale-plot,256,256",
    "phase-portrait,681,227",
    "hilbert-spectrum,256,256",
    "hilbert-512-64,128,64"
  })
  void everyKindIsDrawnBareAndLabelled(String kind, int width, int height) throws IOException {
    BufferedImage bare = render("--frame", kind, "--bare");
    assertThat(List.of(bare.getWidth(), bare.getHeight())).containsExactly(width, height);
    assertThat(Arrays.stream(bare.getRGB(0, 0, width, height, null, 0, width)).distinct())
        .hasSizeGreaterThan(1);
    assertThat(render("--frame", kind).getHeight()).isGreaterThan(Math.max(300, height));
  }

  @Test
  void aRhythmShowsWhereItsAxisSaysItIs() throws IOException {
    BufferedImage mas = render("--bare");
    assertThat(brightest(25, column -> mas.getRGB(column, 1)))
        .as("9 to 11 Hz in F7-T7")
        .isBetween(11, 12);
    BufferedImage spectrum = render("--frame", "hilbert-spectrum", "--bare");
    assertThat(brightest(256, row -> spectrum.getRGB(128, row)) / 256.0)
        .isCloseTo(1 - Math.sqrt(2 * 10 / 173.61), within(0.015));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--at 13|the recording ends at 12 s",
        "--at 0|the first ends at 1 s",
        "--frame fft|nor one of mas",
        "--frame waveform --channel C3-P3|the channel is flat",
        "--frame waveform --channel O1|not among [F7-T7, C3-P3]",
        "--channel F7-T7|has no meaning"
      })
  void whatCannotBeDrawnIsRefusedWithItsCause(String options, String cause) {
    Path png = folder.resolve("refused.png");
    Run run = run(png, options.split(" ", -1));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
    assertThat(png).doesNotExist();
  }

  private static int brightest(int count, IntUnaryOperator rgb) {
    return IntStream.range(0, count)
        .boxed()
        .max(Comparator.comparingInt(i -> rgb.applyAsInt(i) & 0xff00))
        .orElseThrow();
  }

  private static BufferedImage render(String... options) throws IOException {
    Path png = folder.resolve("new/frame.png");
    Run run = run(png, options);
    assertThat(run.status()).as(run.err()).isZero();
    return ImageIO.read(png.toFile());
  }

  private static Run run(Path png, String... options) {
    return ictus(
        Stream.concat(Stream.of("render", sine, "--rate", 256, "--out", png), Stream.of(options))
            .toArray());
  }
}
