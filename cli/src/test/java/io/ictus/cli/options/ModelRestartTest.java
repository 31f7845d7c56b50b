package io.ictus.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.ictus.cli.service.ModelWatch;
import io.ictus.cli.terminal.Terminal;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import picocli.CommandLine;

/** Which models a service starts with, after what has happened to their folders. */
class ModelRestartTest {
  enum Damage {
    TORN_GRAPH("is damaged"),
    TORN_MANIFEST("manifest.json: "),
    NO_FOLDER("not a folder with a manifest.json"),
    NOT_A_NUMBER("not a number"),
    WRONG_KIND("give it as");

    final String cause;

    Damage(String cause) {
      this.cause = cause;
    }

    void to(Path folder, boolean predictor) throws IOException {
      TinyBundles.working("bad", predictor).write(folder);
      switch (this) {
        case TORN_GRAPH -> Files.writeString(folder.resolve(TinyBundles.GRAPH), "cut");
        case TORN_MANIFEST -> Files.writeString(folder.resolve("manifest.json"), "{\"form");
        case NO_FOLDER -> Utils.delete(folder.toFile());
        case NOT_A_NUMBER -> TinyBundles.givingNaN("bad", predictor).write(folder);
        case WRONG_KIND -> TinyBundles.working("bad", !predictor).write(folder);
      }
    }
  }

  @TempDir Path folder;
  private Path data;
  private Path usual;
  private StringWriter notes;
  private Ward ward;
  private ModelWatch watch;
  private boolean scoring = true;

  @BeforeEach
  void choose() {
    data = folder.resolve("data");
    usual = data.resolve("model");
  }

  @AfterEach
  void stop() {
    if (ward != null) {
      ward.close();
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyDetectorComesBackAndNoPredictorDoesButAFirstStartFails(Damage damage)
      throws IOException {
    List<String> names = List.of("all", "own", "spare", "seer");
    String[] options = {
      "--model=" + folder.resolve("all"),
      "--model=b=" + folder.resolve("own"),
      "--spare-model=" + folder.resolve("spare"),
      "--predictor=b=" + folder.resolve("seer")
    };
    for (String name : names) {
      TinyBundles.working(name, name.equals("seer")).write(folder.resolve(name));
    }
    start(options);
    assertThat(notes.toString()).doesNotContain("refused");
    for (String name : names) {
      damage.to(folder.resolve(name), name.equals("seer"));
    }
    for (int restart = 0; restart < 2; restart++) {
      start(options);
      assertThat(ward.detectorNames()).containsExactly("all", "own", "spare");
      assertThat(ward.configuredFor("b").manifest().name()).isEqualTo("own");
      assertThat(ward.describePrediction()).isEqualTo("prediction off");
      assertThat(notes.toString()).contains("seer is refused, and is not armed");
      for (String name : ward.detectorNames()) {
        assertThat(notes.toString().lines())
            .filteredOn(line -> line.contains(name + " is refused, and model " + name + " stays"))
            .singleElement()
            .asString()
            .contains(damage.cause);
      }
    }
    data = folder.resolve("new");
    assertThatThrownBy(() -> start(options))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(damage.cause);
  }

  @Test
  void theUsualFolderComesBackWithWhatWasAcceptedWhileRunning() throws IOException {
    start();
    Damage.TORN_GRAPH.to(usual, false);
    start();
    assertThat(notes.toString()).contains("is refused, and model default stays");

    TinyBundles.working("default", false).write(usual);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              watch.look();
              return notes.toString().contains("has replaced default");
            });
    Files.delete(usual.resolve("manifest.json"));
    data = Files.move(data, folder.resolve("moved"));
    usual = data.resolve("model");
    start();
    assertThat(notes.toString()).contains("is refused, and model default stays");
    assertThat(ward.frames()).as("the copy's, not the built-in model's").hasSize(1);

    Utils.delete(usual.toFile());
    start();
    assertThat(ward.frames()).hasSizeGreaterThan(1);
    assertThat(notes.toString()).doesNotContain("refused");
    assertThat(copies()).isEmpty();
  }

  @Test
  void aBundleThatTakesAnotherDetectorsNameIsRefusedAtTheStartToo() throws IOException {
    Path spare = folder.resolve("spare");
    TinyBundles.working("usual", false).write(usual);
    TinyBundles.working("spare", false).write(spare);
    start("--spare-model=" + spare);
    TinyBundles.working("usual", false).write(spare);
    start("--spare-model=" + spare);
    assertThat(ward.detectorNames()).containsExactly("spare", "usual");
    assertThat(notes.toString()).contains("model spare stays: two models are called");
  }

  @Test
  void onlyTheLatestBundleOfAWatchedFolderIsKeptAndADamagedCopyIsNotUsed() throws IOException {
    TinyBundles.working("spare", false).write(folder.resolve("spare"));
    TinyBundles.working("first", false).write(usual);
    start("--spare-model=" + folder.resolve("spare"));
    assertThat(copies()).hasSize(2);
    TinyBundles.working("second", false).write(usual);
    start();
    assertThat(copies()).hasSize(1);
    Path copy = copies().get(0);
    assertThat(ModelBundle.open(copy.toString()).manifest().name()).isEqualTo("second");
    Damage.TORN_MANIFEST.to(copy, false);
    Damage.TORN_GRAPH.to(usual, false);
    assertThatThrownBy(this::start).hasMessageContainingAll(usual.toString(), "is damaged");
  }

  @Test
  void aProcessThatDoesNotScoreNeedsNoProvider() throws IOException {
    assertThatThrownBy(() -> start("--provider=tensorrt")).hasMessageContaining("TENSORRT");
    scoring = false;
    start("--provider=tensorrt");
    assertThat(ward.detectorNames()).containsExactly("default");
    assertThat(ward.frames()).isEqualTo(ModelBundle.open("default").manifest().frames());
    assertThatThrownBy(ward.detector()::provider).hasMessageContaining("not loaded for scoring");
  }

  private List<Path> copies() throws IOException {
    try (Stream<Path> files = Files.walk(data.resolve("accepted-models"))) {
      return files.filter(ModelBundle::existsIn).toList();
    }
  }

  private void start(String... arguments) throws IOException {
    stop();
    notes = new StringWriter();
    Terminal terminal = new Terminal(new StringWriter(), notes, false);
    ModelOptions options = CommandLine.populateCommand(new ModelOptions(), arguments);
    ward = options.servedFrom(data, scoring).load(terminal, null);
    watch = new ModelWatch(ward, options.sources(), terminal::note);
  }
}
