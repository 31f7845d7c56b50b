package io.ictus.training.segment;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import io.ictus.signal.InvalidInputException;
import io.ictus.training.Corpus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

class SegmentSetTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "bonn,BONN,500,500,1,4097,173.61",
    "delhi,DELHI,146,146,1,1024,200",
    "bern-barcelona,BERN_BARCELONA,16,8,1,10240,512",
    "ecog-kramer,ECOG_KRAMER,8,4,76,4000,400"
  })
  void realCollectionsAreReadWhole(
      String name,
      Publication publication,
      int segments,
      int recordings,
      int channels,
      int samples,
      double rateHz)
      throws IOException {
    try (SegmentSet set = SegmentSet.find(Corpus.path("segments/" + name)).orElseThrow()) {
      assertThat(set.publication()).isEqualTo(publication);
      assertThat(set.segments()).hasSize(segments);
      assertThat(set.segments().stream().map(Segment::recording).distinct()).hasSize(recordings);
      assertThat(set.segments()).extracting(Segment::label).hasSameElementsAs(publication.labels());
      for (Segment segment : set.segments()) {
        Segment.Eeg eeg = segment.read();
        assertThat(eeg.microvolts()).hasDimensions(channels, samples);
        assertThat(eeg.format().rateHz()).isEqualTo(rateHz);
      }
    }
  }

  @Test
  void bonnsArchivesAreReadAndAnUnpackedCopyCountsOnce() throws IOException {
    for (String set : List.of("Z", "O", "N", "F", "S")) {
      zip(
          set + ".zip",
          set + "001." + (set.equals("N") ? "TXT" : "txt"),
          ((int) set.charAt(0) + "\r\n-2\r\n").getBytes(UTF_8));
    }
    Files.writeString(folder.resolve("S001.txt"), "83\n-2\n");
    Files.writeString(folder.resolve("._Z002.txt"), "of no account");
    assertThat(contents())
        .containsExactly(
            "f001 D [[70.0, -2.0]]",
            "n001 C [[78.0, -2.0]]",
            "o001 B [[79.0, -2.0]]",
            "s001 E [[83.0, -2.0]]",
            "z001 A [[90.0, -2.0]]");
  }

  @Test
  void bernsTwoContactsAreOneRecording() throws IOException {
    zip(
        "Data_F_Ind_1_750.zip",
        "Data_F_Ind0001.txt",
        "  -1.5,  2.25\n 3.0, -4.0\n".getBytes(UTF_8));
    Files.writeString(folder.resolve("Data_N_Ind0001.txt"), "\uFEFF5,5;6;\n\n;;\n7;8;\n", UTF_16LE);
    assertThat(contents())
        .containsExactly(
            "data_f_ind0001 focal [[-1.5, 3.0]]",
            "data_f_ind0001 focal [[2.25, -4.0]]",
            "data_n_ind0001 nonfocal [[5.5, 7.0]]",
            "data_n_ind0001 nonfocal [[6.0, 8.0]]");
  }

  @Test
  void delhisMatlabFilesAreReadAsColumnsOrRows() throws IOException {
    Files.write(folder.resolve("ictal1.mat"), matlab("ictal", 3, 1, (r, c) -> r));
    Files.write(folder.resolve("preictal1.mat"), matlab("preictal", 1, 3, (r, c) -> -c - 1));
    assertThat(contents())
        .containsExactly(
            "ictal1 ictal [[0.0, 1.0, 2.0]]", "preictal1 preictal [[-1.0, -2.0, -3.0]]");
  }

  @Test
  void aSwecSeizureLiesBetweenItsMargins() throws IOException {
    zip("ID4a.zip", "ID4a/Sz2.mat", matlab("EEG", 372 * 512, 2, (r, c) -> r / 512 + 1000 * c));
    try (SegmentSet set = SegmentSet.find(folder).orElseThrow()) {
      assertThat(set.segments())
          .extracting(
              Segment::recording,
              Segment::label,
              one -> one.read().seconds(),
              one -> one.read().microvolts()[1][0])
          .containsExactly(
              tuple("id4a/sz2", "preictal", 180.0, 1000f), tuple("id4a/sz2", "ictal", 12.0, 1180f));
    }
  }

  @Test
  void uciRowsKnowTheirSetAndRecording() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("data.csv"),
            uci("X21.V1.791", "4") + uciRow("X3.V1.791", "4") + uciRow("X1.V1", "1"));
    try (SegmentSet set = SegmentSet.find(table).orElseThrow()) {
      assertThat(set.segments())
          .extracting(Segment::recording, Segment::label, one -> one.read().microvolts()[0][177])
          .containsExactly(
              tuple("B V1.791", "B", 178f), tuple("B V1.791", "B", 178f), tuple("E V1", "E", 178f));
    }
  }

  @Test
  void badFilesAreNamedWithTheirFault() throws IOException {
    assertRefused(
        "Z001.txt", "1\n2\nthree\n".getBytes(UTF_8), "Z001.txt: line 3: \"three\" is not a number");
    assertRefused("Z001.txt", "1\n1e99\n".getBytes(UTF_8), "line 2: 1.0E99 is no sample");
    assertRefused("Z001.txt", new byte[0], "no samples");
    assertRefused(
        "Data_F_Ind1.txt", "1,2\n3\n".getBytes(UTF_8), "line 2: 1 values where there should be 2");
    assertRefused("data.csv", uci("X1.V1", "6").getBytes(UTF_8), "line 2: the class is 6");
    assertRefused("data.csv", uci("7", "1").getBytes(UTF_8), "is no id");
    assertRefused("Z.zip", "not an archive".getBytes(UTF_8), "Z.zip: ");
    assertRefused("ictal1.mat", "MATLAB 7.3 MAT-file".getBytes(UTF_8), "-v7");
    assertRefused("ictal1.mat", matlab("x", 9, 2, (r, c) -> 1), "2 channels");
    assertRefused("ictal1.mat", matlab("x", 9, 1, (r, c) -> Double.NaN), "NaN");
    assertRefused("ID1/Sz1.mat", matlab("EEG", 512, 2, (r, c) -> 1), "three minutes");
  }

  @Property(tries = 300, seed = "1")
  void aDamagedMatlabFileIsReadOrRefusedAsBadInput(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes = matlab("x", 20, 1, (r, c) -> r + 0.5, random.nextBoolean() ? 0 : 6);
    bytes[random.nextInt(124, bytes.length)] = (byte) random.nextInt();
    Path file = Files.createTempFile("damaged", ".mat");
    try {
      Files.write(
          file,
          Arrays.copyOf(
              bytes, random.nextInt(4) == 0 ? random.nextInt(bytes.length) : bytes.length));
      assertThat(catchThrowable(() -> new FileCatalogue.Entry(file, "x").read(MatlabMatrix::read)))
          .satisfiesAnyOf(
              thrown -> assertThat(thrown).isNull(),
              thrown -> assertThat(thrown).isInstanceOf(InvalidInputException.class));
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void aFolderMustHoldOneCollection() throws IOException {
    assertThatThrownBy(() -> SegmentSet.open(folder, warning -> {}))
        .hasMessageContaining("Z001.txt");
    Files.writeString(folder.resolve("Z001.txt"), "1");
    Files.writeString(folder.resolve("ictal1.txt"), "1");
    assertThatThrownBy(this::contents).hasMessageContaining("several collections, [Bonn, Delhi]");
  }

  private void assertRefused(String name, byte[] content, String cause) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.write(file, content);
    assertThatThrownBy(this::contents)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(cause);
    Files.delete(file);
  }

  private List<String> contents() throws IOException {
    try (SegmentSet set = SegmentSet.find(folder).orElseThrow()) {
      return set.segments().stream()
          .map(
              one ->
                  one.recording()
                      + " "
                      + one.label()
                      + " "
                      + Arrays.deepToString(one.read().microvolts()))
          .toList();
    }
  }

  private void zip(String archive, String entry, byte[] content) throws IOException {
    try (ZipOutputStream out =
        new ZipOutputStream(Files.newOutputStream(folder.resolve(archive)))) {
      out.putNextEntry(new ZipEntry(entry));
      out.write(content);
    }
  }

  private static String uci(String id, String y) {
    return IntStream.rangeClosed(1, 178)
            .mapToObj(i -> "\"X" + i + "\"")
            .collect(Collectors.joining(",", "\"\",", ",\"y\"\n"))
        + uciRow(id, y);
  }

  private static String uciRow(String id, String y) {
    return IntStream.rangeClosed(1, 178)
        .mapToObj(Integer::toString)
        .collect(Collectors.joining(",", "\"" + id + "\",", "," + y + "\n"));
  }

  private interface Values {
    double at(int row, int column);
  }

  private static byte[] matlab(String name, int rows, int columns, Values values)
      throws IOException {
    return matlab(name, rows, columns, values, 1);
  }

  private static byte[] matlab(String name, int rows, int columns, Values values, int deflateLevel)
      throws IOException {
    Matrix matrix = Mat5.newMatrix(rows, columns);
    for (int i = 0; i < rows * columns; i++) {
      matrix.setDouble(i, values.at(i % rows, i / rows));
    }
    ByteBuffer bytes = ByteBuffer.allocate(1000 + 8 * rows * columns);
    try (Sink sink = Sinks.wrap(bytes)) {
      Mat5.newWriter(sink)
          .setDeflateLevel(deflateLevel)
          .writeMat(Mat5.newMatFile().addArray(name, matrix).addArray("fs", Mat5.newScalar(512)));
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }
}
