package io.ictus.ingest;

import static io.ictus.ingest.Reading.EEG;
import static io.ictus.ingest.Reading.asUpload;
import static io.ictus.ingest.Reading.assertHoldsTheEeg;
import static io.ictus.ingest.Reading.assertRefused;
import static io.ictus.ingest.Reading.cut;
import static io.ictus.ingest.Reading.summary;
import static io.ictus.ingest.SavedFormats.gzip;
import static io.ictus.ingest.SavedFormats.zip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackedRecordingTest {
  @TempDir Path folder;
  @TempDir Path packed;

  @Test
  void everyFormatIsReadGzippedOrZippedAndFoundOnce() throws IOException {
    List<Path> files = new ArrayList<>(EEG.inEveryFormat(folder));
    files.addAll(SavedFormats.inNativeFormats(EEG, folder));
    List<Path> archives = new ArrayList<>();
    for (Path file : files) {
      archives.add(gzip(file, packed));
      archives.add(zip(file, packed));
    }
    List<String> notes = new ArrayList<>();
    assertThat(Recordings.find(packed, notes::add)).containsExactlyInAnyOrderElementsOf(archives);
    assertThat(notes).isEmpty();
    for (Path archive : archives) {
      assertThat(assertHoldsTheEeg(archive)).as("%s", archive).isEmpty();
    }
  }

  @Test
  void aFileWithoutAnExtensionIsKnownByItsContent() throws IOException {
    EEG.inEveryFormat(folder);
    SavedFormats.inNativeFormats(EEG, folder);
    for (String name : List.of("a.edf", "b.bdf", "e.xdf", "f.csv", "g.txt", "s0.set", "s5.set")) {
      Path file = folder.resolve(name);
      for (Path form : List.of(file, gzip(file, packed), zip(file, packed))) {
        assertThat(assertHoldsTheEeg(asUpload(form))).isEmpty();
      }
    }
    assertThat(assertHoldsTheEeg(asUpload(zip(folder.resolve("p16.lay"), packed)))).isEmpty();
    for (String part :
        List.of(
            "c.vhdr", "c.vmrk", "c.eeg", "p16.lay", "p16.dat", "s2.set", "s2.fdt", "n1100.21E")) {
      assertRefused(asUpload(folder.resolve(part)), "zip it with its side files");
    }
  }

  @Test
  void aPlainHeaderFindsItsGzippedSamples() throws IOException {
    Path header = EEG.brainVision(folder, "x", true, "");
    Files.delete(gzip(header, packed));
    assertThat(assertHoldsTheEeg(Files.copy(header, packed.resolve("x.vhdr")))).isEmpty();
  }

  @Test
  void aGzipFileIsReadAsFarAsItGoesButNotIfItsChecksumIsWrong() throws IOException {
    Path file = gzip(EEG.edf(folder.resolve("x.edf"), 2), packed);
    byte[] bytes = Files.readAllBytes(file);
    assertThat(assertHoldsTheEeg(cut(file, 8))).singleElement().asString().contains("cut short");
    assertThat(summary(cut(file, 12)).durationSeconds()).isBetween(1.0, 5.0);
    bytes[bytes.length - 6] ^= 1;
    assertRefused(Files.write(file, bytes), "damaged");
  }

  @Test
  void aZipFileIsRefusedWithItsCauseAndLeavesNothingBehind() throws IOException {
    Path plain = EEG.edf(folder.resolve("x.edf"), 2);
    byte[] edf = Files.readAllBytes(plain);
    Path file = packed.resolve("x.zip");
    String temporary = System.getProperty("java.io.tmpdir");
    Path own = Files.createDirectory(folder.resolve("tmp"));
    System.setProperty("java.io.tmpdir", own.toString());
    try {
      assertRefused(zip(file, Map.of("a/x.edf", edf, "b/x.edf", edf)), "a/x.edf, b/x.edf");
      for (String name : List.of("../x.edf", "a/../../x.edf", "/x.edf", "..\\x.edf", "C:\\x.edf")) {
        assertRefused(zip(file, Map.of(name, edf)), "outside its own folder");
      }
      byte[] gzipped = Files.readAllBytes(gzip(plain, packed));
      assertRefused(zip(file, Map.of("x.edf.gz", gzipped)), "another archive");
      assertRefused(zip(file, Map.of("a.doc", edf, "b.doc", edf)), "holds no", "a.doc, b.doc");
      assertRefused(zip(file, Map.of("a.trc", new byte[9], "b.doc", edf)), "Micromed");
      assertRefused(zip(file, Map.of()), "holds no");
      assertRefused(zip(file, Map.of("x.lay", new byte[200_000])), "x.lay: line 1");
      assertRefused(cut(zip(file, Map.of("x.edf", edf)), 30), "cut short");
      assertRefused(
          zip(
              file,
              IntStream.range(0, 1001)
                  .boxed()
                  .collect(Collectors.toMap(n -> "f" + n, n -> new byte[0]))),
          "1000 entries");

      byte[] bytes = Files.readAllBytes(zip(file, Map.of("x.edf", edf)));
      bytes[new String(bytes, ISO_8859_1).lastIndexOf("PK\1\2") + 16] ^= 1;
      assertRefused(Files.write(file, bytes), "checksum");

      try (ReaderSource source =
          Recordings.open(zip(file, Map.of("./x.edf", edf)), ReadOptions.NONE)) {
        assertThat(source.durationSeconds()).isEqualTo(6);
        assertThat(own).isNotEmptyDirectory();
      }
      assertThat(own).isEmptyDirectory();
    } finally {
      System.setProperty("java.io.tmpdir", temporary);
    }
  }
}
