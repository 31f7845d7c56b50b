package io.ictus.ingest.brainvision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Summary;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrainVisionTest {
  private static final String CHANNELS = "Ch1=EEG Fz,,2\nCh2=Pz,,,mV\n";

  @TempDir Path folder;

  /** A slash stands for the end of a line. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MULTIPLEXED||1.5 2/-3 4e-1/",
        "MULTIPLEXED||\uFEFF  1.5\t 2 \r//-3\t.4",
        "MULTIPLEXED||1.5,2\r-3, 0.4\r",
        "MULTIPLEXED|SkipLines=2/SkipColumns=1|title//0.00 1.5 2/0.01 -3 0.4//",
        "MULTIPLEXED|DecimalSymbol=,/SkipLines=1|Fz;Pz/1,5;2/-3;0,4/",
        "VECTORIZED||1.5 -3/2 0.4",
        "VECTORIZED|DecimalSymbol=,/SkipColumns=1|EEG Fz   1,5 -3\r/Pz   2 0,4\r/",
        "VECTORIZED|SkipLines=1/SkipColumns=2|t 0 1/a uV 1.5 -3//b mV 2 0.4/"
      })
  void asciiIsReadInEveryLayout(String orientation, String settings, String data)
      throws IOException {
    Path header = ascii(orientation, settings, data);
    assertThat(values(header)).containsExactly(3f, 2000f, -6f, 400f);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MULTIPLEXED||Jane Doe/1 2/|value 1 on line 1",
        "MULTIPLEXED||1 2/3/5 6/|line 2 of its data file has 1 values",
        "MULTIPLEXED||1,5 2,5/|has 4 values for 2 channels",
        "MULTIPLEXED|DecimalSymbol=,|1.000 2/|DecimalSymbol",
        "MULTIPLEXED|SkipLines=-1|1 2/|not a count",
        "MULTIPLEXED|SkipLines=99999999999|1 2/|no samples",
        "VECTORIZED||1,5 2,5/3,5 4,5/|DecimalSymbol",
        "VECTORIZED||1 2 3/4 5/|line 2 of its data file has 2 values",
        "VECTORIZED||1 2 3/|1 of 2 channels",
        "VECTORIZED||1 2/3 4/5 6/|DataOrientation"
      })
  void asciiThatContradictsItsHeaderIsRefused(
      String orientation, String settings, String data, String cause) throws IOException {
    Path header = ascii(orientation, settings, data);
    assertThatThrownBy(() -> values(header))
        .hasMessageContaining(cause)
        .hasMessageNotContaining("Jane");
  }

  @ParameterizedTest
  @CsvSource({"1 2/3", "1 2/3 -", "1 2/-"})
  void aLastLineThatIsCutOffIsLeftOutWithAWarning(String data) throws IOException {
    Path header = ascii("MULTIPLEXED", "", data);
    assertThat(values(header)).containsExactly(2f, 2000f);
    assertThat(summary(header).warnings()).singleElement().asString().contains("1 whole samples");
  }

  @Test
  void aChannelsLineMayBeOfAnyLength() throws IOException {
    String line =
        IntStream.range(0, 30_000).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    assertThat(values(ascii("VECTORIZED", "", line + "/" + line)))
        .hasSize(60_000)
        .endsWith(59_998f, 29_999_000f);
  }

  @ParameterizedTest
  @CsvSource({"MULTIPLEXED", "VECTORIZED"})
  void damagedAsciiIsReadOrRefused(String orientation) throws IOException {
    Path header = ascii(orientation, "SkipColumns=1", "");
    Random random = new Random(1);
    int read = 0;
    for (int attempt = 0; attempt < 150; attempt++) {
      byte[] data = "a 1.5 -2\nb 3e1 NaN\n".getBytes(UTF_8);
      data[random.nextInt(data.length)] = (byte) "09e-.,; \n\r\0\u00ef".charAt(random.nextInt(12));
      Files.write(folder.resolve("x.dat"), data);
      try {
        assertThat(values(header)).hasSizeLessThanOrEqualTo(6);
        read++;
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageStartingWith(header.toString()).hasMessageNotContaining("changed");
      }
    }
    assertThat(read).isBetween(1, 149);
  }

  @Test
  void binaryDataMayBeBigEndianBetweenAHeaderAndATrailer() throws IOException {
    byte[] data =
        ByteBuffer.allocate(14).put(new byte[3]).putInt(0x0001_0002).putInt(0xFFFF_0004).array();
    Path header =
        write(
            "DataFormat=BINARY\nDataOrientation=VECTORIZED\nDataPoints=0\n[Binary Infos]\nBinaryFormat=INT_16\nUseBigEndianOrder=YES\nDataOffset=3\nTrailerSize=3",
            CHANNELS,
            data);
    assertThat(values(header)).containsExactly(2f, -1000f, 4f, 4000f);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Ch1=Fz,Cz/Ch2=Pz,Cz|Fz-Cz Pz-Cz",
        "Ch1=Fz,M1/Ch2=Pz,|Fz-M1 Pz",
        "Ch1=Fz,REF/Ch2=Pz,REF|Fz Pz",
        "Ch1=Fz/Ch2=Pz/[Comment]/Reference Channel Name = Cz|Fz-Cz Pz-Cz",
        "Ch1=Fz/Ch2=Pz/[Comment]/Reference Channel Name = Pz|Fz Pz"
      })
  void theReferenceJoinsTheLabelsInUseButNotThoseThatAreShown(String channels, String used)
      throws IOException {
    Summary summary = summary(withChannels(channels));
    assertThat(summary.eeg()).containsExactly(used.split(" "));
    assertThat(summary.channels()).extracting(Summary.Channel::label).containsExactly("Fz", "Pz");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Ch1=Fz,,0,5,µV|Fz is left out: its resolution has a decimal comma",
        "Ch1=Fz,,0|Fz is left out: its resolution is \"0\"",
        "Ch1=Fz,,n.a.|Fz is left out: its resolution is \"n.a.\"",
        ";|Channel 1 is left out: the header has no Ch1",
        "Ch1=ECG,,?|"
      })
  void aBadEntryCostsOnlyItsChannel(String entry, String warning) throws IOException {
    Summary summary = summary(withChannels(entry + "/Ch2=Pz"));
    assertThat(summary.eeg()).containsExactly("Pz");
    assertThat(summary.warnings())
        .hasSize(warning == null ? 0 : 1)
        .allMatch(text -> text.startsWith(warning));
  }

  private Path withChannels(String channels) throws IOException {
    return write(
        "DataFormat=ASCII\nDataOrientation=MULTIPLEXED",
        channels.replace('/', '\n'),
        "1 2\n".getBytes(UTF_8));
  }

  private Path ascii(String orientation, String settings, String data) throws IOException {
    return write(
        "DataFormat=ASCII\nDataOrientation="
            + orientation
            + "\n[ASCII Infos]\n"
            + (settings == null ? "" : settings.replace('/', '\n')),
        CHANNELS,
        data.replace('/', '\n').getBytes(UTF_8));
  }

  private Path write(String settings, String channels, byte[] data) throws IOException {
    Files.write(folder.resolve("x.dat"), data);
    Files.writeString(
        folder.resolve("x.vmrk"), "; exported\nBrain Vision Data Exchange Marker File\n");
    return Files.writeString(
        folder.resolve("x.vhdr"),
        "Brain Vision Data Exchange Header File\n[Common Infos]\nDataFile=x.dat\nNumberOfChannels=2\nSamplingInterval=10000\n"
            + settings
            + "\n[Channel Infos]\n"
            + channels);
  }

  private static Summary summary(Path header) throws IOException {
    return Recordings.summarise(header, ReadOptions.NONE, done -> {});
  }

  /** The microvolts of every channel, sample after sample. */
  private static List<Float> values(Path header) throws IOException {
    List<Float> values = new ArrayList<>();
    try (ReaderSource source = Recordings.open(header, ReadOptions.NONE)) {
      for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
        for (int i = 0; i < block.get().length(); i++) {
          for (float[] channel : block.get().microvolts()) {
            values.add(channel[i]);
          }
        }
      }
    }
    return values;
  }
}
