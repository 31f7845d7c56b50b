package io.ictus.model.bundle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.model.alert.Sensitivity;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelBundleTest {
  @TempDir Path folder;
  private ModelBundle bundle;

  @BeforeEach
  void writeTheDefault() throws IOException {
    bundle = ModelBundle.open(ModelBundle.DEFAULT);
    bundle.write(folder);
  }

  @Test
  void theDefaultHoldsBothPapersNetworksInUnderFiveMegabytes() {
    assertThat(bundle.manifest().members())
        .extracting(ModelManifest.Member::architecture)
        .contains("stcarn", "mrp-net");
    assertThat(
            bundle.manifest().members().stream()
                .mapToInt(member -> bundle.graph(member).length)
                .sum())
        .isLessThan(5_000_000);
  }

  @Test
  void aWrittenBundleOpensTheSame() throws IOException {
    assertThat(ModelBundle.open(folder.toString()).manifest()).isEqualTo(bundle.manifest());
  }

  @Test
  void higherSensitivityMeansALowerThreshold() {
    assertThat(
            Stream.of(Sensitivity.HIGH, Sensitivity.NORMAL, Sensitivity.LOW)
                .map(level -> bundle.manifest().at(level).policy().raiseAt()))
        .isSorted();
    assertThat(bundle.manifest().at(Sensitivity.NORMAL)).isEqualTo(bundle.manifest());
  }

  @Test
  void aDamagedOrMissingGraphIsNamed() throws IOException {
    String graph = bundle.manifest().members().get(0).graph();
    Files.write(folder.resolve(graph), new byte[] {0}, StandardOpenOption.APPEND);
    assertRefused(graph + " is damaged");
    Files.delete(folder.resolve(graph));
    assertRefused(graph + " is missing");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"formatVersion\" : 1|\"formatVersion\" : 2|newer Ictus",
        "\"graph\" : \"|\"graph\" : \"../|file name",
        "\"frame\" : \"mas|\"frame\" : \"xyz|unknown frame",
        "\"raiseAt\" : 0|\"raiseAt\" : 7|thresholds",
        "\"classes\"|\"klasses\"|classes",
        "\"members\" : [|\"members\" : [ null,|manifest.json",
        "\"name\"|name|manifest.json"
      })
  void aBadManifestIsRefusedWithItsCause(String before, String after, String cause)
      throws IOException {
    Path manifest = folder.resolve("manifest.json");
    Files.writeString(manifest, Files.readString(manifest).replace(before, after));
    assertRefused(cause);
  }

  private void assertRefused(String cause) {
    assertThatThrownBy(() -> ModelBundle.open(folder.toString()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(folder.toString())
        .hasMessageContaining(cause);
  }
}
