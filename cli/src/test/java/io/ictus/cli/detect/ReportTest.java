package io.ictus.cli.detect;

import static io.ictus.cli.Run.ictus;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.cli.Run;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report command, on a few simulated seconds. */
class ReportTest {
  private static final LocalDateTime START = LocalDateTime.of(2020, 1, 1, 23, 59, 50);

  @TempDir Path folder;

  @Test
  void thePageHasTheSeizureThatDetectFinds() throws IOException {
    Path file = write("night.edf", Scenario.background(5, 40).withSeizure(15, 25));
    double onset =
        ictus("detect", file, "--json", "--sensitivity", "high")
            .json()
            .get(0)
            .get("onsetSeconds")
            .asDouble();
    Path page = folder.resolve("new/night.html");

    Run run = ictus("report", file, "--out", page, "--sensitivity", "high");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(page.getParent().toFile().list()).containsExactly("night.html");
    assertThat(page)
        .content(UTF_8)
        .contains(
            "No. 1, 2 Jan 2020 00:00:%02d, at least".formatted((int) onset - 10),
            "Fp1-F7",
            "SIMULATED DATA")
        .contains("Usable for 40 s (100 %)", "data:image/png", "at high sensitivity", "128 of 159");
  }

  @Test
  void aFolderGivesOnePageThatAlsoNamesWhatWasUnreadable() throws IOException {
    Path good = write("in/a.edf", Scenario.background(1, 3));
    Files.write(folder.resolve("in/b.edf"), Arrays.copyOf(Files.readAllBytes(good), 300));
    Files.writeString(folder.resolve("c.csv"), "C3,P3\n" + "0,0\n".repeat(1200));
    Path page = Files.writeString(folder.resolve("page.html"), "an earlier page");
    Path namesake = write("b.edf", Scenario.background(2, 2));

    Run run = ictus("report", folder.resolve("in"), namesake, "--out", page);

    assertThat(run.status()).isEqualTo(2);
    assertThat(page)
        .content(UTF_8)
        .contains("EEG report: <bdi>a.edf", "Not read, so not assessed", "ends inside its header")
        .contains("EEG report: <bdi>" + namesake)
        .doesNotContain("<bdi>b.edf");

    assertThat(
            ictus("report", folder.resolve("c.csv"), "--rate", 100, "--unit", "uV", "--out", page)
                .status())
        .isZero();
    assertThat(page)
        .content(UTF_8)
        .contains("+0:00:00 to +0:00:1", "states no start time", "No usable signal");
  }

  @Test
  void noInputIsOverwrittenAndAFailureLeavesNoPage() throws IOException {
    Path file = write("a.edf", Scenario.background(1, 2));
    byte[] before = Files.readAllBytes(file);
    Path link = Files.createSymbolicLink(folder.resolve("link.html"), file);
    Path side = Files.writeString(folder.resolve("a_events.tsv"), "labels");

    for (Path out : List.of(file, link, side, folder, side.resolve("page.html"))) {
      Run run = ictus("report", file, "--out", out);
      assertThat(run.status()).as("%s", out).isEqualTo(2);
      assertThat(run.err().lines()).hasSize(1);
    }
    assertThat(ictus("report", side, "--out", folder.resolve("new/page.html")).status())
        .isEqualTo(2);
    assertThat(file).hasBinaryContent(before);
    assertThat(side).hasContent("labels");
    assertThat(folder.toFile().list()).hasSize(3);
  }

  @Test
  void aFileThatFailsLateIsReportedAsFarAsItWasRead() throws IOException {
    String second = "0,0\n9,4\n".repeat(50);
    Path file =
        Files.writeString(
            folder.resolve("a.csv"), "C3,P3\n" + second.repeat(10) + "1e20,0\n" + second.repeat(5));
    Path page = folder.resolve("page.html");

    assertThat(ictus("report", file, "--rate", 100, "--unit", "uV", "--out", page).status())
        .isEqualTo(2);
    assertThat(page)
        .content(UTF_8)
        .contains("Usable for 10 s", "Missing for 5 s", "could not be read to its end");
  }

  private Path write(String name, Scenario scenario) throws IOException {
    Path file = folder.resolve(name);
    EdfWriter.write(new Simulator(scenario), START, file, done -> {});
    return file;
  }
}
