package io.ictus.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.cli.IctusProcess;
import io.ictus.cli.Run;
import io.ictus.cli.SoakOnly;
import io.ictus.cli.terminal.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnscoringRolesIT {
  @Test
  @SoakOnly
  void theyStartWithoutOnnxRuntimeAndReportABundleThatWasRefusedAtTheStart(@TempDir Path folder)
      throws IOException {
    Path data = folder.resolve("ictus-data");
    TinyBundles.working("good", false).write(data.resolve("model"));
    new ModelOptions()
        .servedFrom(data, false)
        .load(new Terminal(new StringWriter(), new StringWriter(), false), null)
        .close();
    Files.writeString(data.resolve("model").resolve(TinyBundles.GRAPH), "cut");

    try (IctusProcess serve =
        new IctusProcess(
            folder,
            "serve",
            "--roles=gateway,stream-processor",
            "--provider=tensorrt",
            "--partitions=1",
            "--port=0",
            "--kafka-port=0")) {
      String root = serve.awaitNote("Health: (\\S+)/health");
      assertThat(get(root + "/health/ready")).contains("UP");
      assertThat(Run.parse(get(root + "/health")).get("refusedModels"))
          .singleElement()
          .asString()
          .contains("model good stays", "is damaged");
      assertThat(get(root + "/metrics").lines())
          .contains("ictus_models_refused 1.0", "ictus_gpu_fallbacks 0.0");
      try (Stream<Path> files = Files.walk(folder, 2)) {
        assertThat(files).noneMatch(file -> file.toString().contains("onnxruntime"));
      }
    }
  }

  private static String get(String url) throws IOException {
    HttpURLConnection call = (HttpURLConnection) URI.create(url).toURL().openConnection();
    try (InputStream body =
        call.getResponseCode() == 200 ? call.getInputStream() : call.getErrorStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }
}
