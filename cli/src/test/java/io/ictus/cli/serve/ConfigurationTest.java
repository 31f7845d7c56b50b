package io.ictus.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest {
  @TempDir Path folder;

  @Test
  void flagsOverrideVariablesAndThoseTheFile() throws IOException {
    Path file =
        write(
            "\uFEFF# A ward\r\nport = 1\r\nhost=a\r\n\r\ndata-dir = \"my ward #2\" # ours\r\nmodel = x  # new\r\nmodel = bed=y\r\nroles = gateway, model-server\r\n");
    assertThat(
            Configuration.complete(
                Map.of(
                    "ICTUS_SERVE_PORT",
                    "2",
                    "ICTUS_SERVE_HOST",
                    "b",
                    "ICTUS_SERVE_CONFIG",
                    file.toString(),
                    "ICTUS_SERVE_SPARE_MODEL",
                    "p, q",
                    "ICTUS_OTHER",
                    "1"),
                "serve",
                "--port",
                "3"))
        .containsExactlyInAnyOrder(
            "serve",
            "--port",
            "3",
            "--host=b",
            "--data-dir=my ward #2",
            "--model=x",
            "--model=bed=y",
            "--roles=gateway,model-server",
            "--spare-model=p",
            "--spare-model=q",
            "--config=" + file);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "prot = 1|line 1: unknown key \"prot\"",
        "port|line 1: expected KEY = VALUE",
        "port =|line 1: expected",
        "port=1;port=2|line 2: port is given twice",
        "config = other|cannot name another",
        "port = many|not a port",
        "keep-eeg = 1m|from 10m on",
        "keep-alerts = 7|or forever",
        "partitions = 0|1 to 1024",
        "kafka-config = k|--bootstrap"
      })
  void aWrongFileIsRefusedBeforeAnythingStarts(String lines, String cause) throws IOException {
    Run run =
        Run.ictus(
            "serve",
            "--data-dir",
            folder.resolve("data"),
            "--config",
            write(lines.replace(';', '\n')));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause).hasLineCount(1);
    assertThat(folder.resolve("data")).doesNotExist();
  }

  /** Users keep these in files, so a key may be added here and never dropped. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "data-dir",
        "kafka-port",
        "bootstrap",
        "kafka-config",
        "roles",
        "keep-eeg",
        "keep-alerts",
        "partitions",
        "replicas",
        "port",
        "host",
        "tokens",
        "tls-keystore",
        "webhook-allow",
        "spool-minutes",
        "model",
        "spare-model",
        "predictor",
        "arm-unproven",
        "provider",
        "sensitivity",
        "channel"
      })
  void everyReleasedKeyIsStillKnown(String key) throws IOException {
    assertThat(
            Configuration.complete(Map.of(), "serve", "--config", write(key + " = 1").toString()))
        .contains("--" + key + "=1");
  }

  @Test
  void anUnknownVariableIsRefused() {
    assertThatThrownBy(() -> Configuration.complete(Map.of("ICTUS_SERVE_PROT", "1"), "serve"))
        .hasMessageContaining("ICTUS_SERVE_PROT: unknown key");
  }

  @Test
  void kafkasFileHoldsOnlySecurityAndNoSecretIsEchoed() throws IOException {
    assertThat(
            Run.ictus(
                    "alerts",
                    "--bootstrap",
                    "127.0.0.1:1",
                    "--kafka-config",
                    write("isolation.level=read_uncommitted"))
                .err())
        .contains("\"isolation.level\" is not one of");
    assertThat(
            Run.ictus(
                    "alerts",
                    "--bootstrap",
                    "127.0.0.1:1",
                    "--kafka-config",
                    write("ssl.key.password=\nhunter2"))
                .err())
        .contains("a key is not one of")
        .doesNotContain("hunter2");
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("settings"), text);
  }
}
