package io.ictus.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.cli.Run;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A real Prometheus on the files in {@code deploy/}, if one is installed. In CI it must be. */
final class Monitoring {
  private final Web prometheus;
  private final Deployment ward;

  Monitoring(Deployment ward) throws IOException {
    this.ward = ward;
    if (!Files.isExecutable(Path.of("/usr/bin/prometheus")) && System.getenv("CI") == null) {
      System.out.println("Prometheus is not installed, so its configuration is not checked.");
      prometheus = null;
      return;
    }
    for (String file : List.of("prometheus.yml", "alerts.yml", "alerts-test.yml")) {
      String text = Deployment.text("prometheus/" + file);
      Files.writeString(
          ward.folder.resolve(file),
          file.equals("prometheus.yml") ? ward.local("prometheus", text) : text);
    }
    String address = ward.address("prometheus:9090");
    ward.add(
        new Daemon(
            ward.folder,
            "prometheus",
            Map.of(),
            List.of(
                "prometheus",
                "--config.file=prometheus.yml",
                "--storage.tsdb.path=tsdb",
                "--web.listen-address=" + address)));
    prometheus = new Web("http://" + address, "none");
  }

  /** Every role is scraped, every panel has data, and the rules pass their own tests. */
  void check() throws IOException, InterruptedException {
    if (prometheus == null) {
      return;
    }
    awaitData("count(up == 1) == 3");
    List<String> panels =
        Run.parse(Deployment.text("grafana/dashboard.json")).findValuesAsText("expr");
    assertThat(panels).isNotEmpty().allSatisfy(this::awaitData);
    Pattern.compile("ictus_[a-z_]+")
        .matcher(Deployment.text("prometheus/alerts.yml"))
        .results()
        .map(MatchResult::group)
        .forEach(this::awaitData);
    try (Daemon tests =
        new Daemon(
            ward.folder,
            "promtool",
            Map.of(),
            List.of("promtool", "test", "rules", "alerts-test.yml"))) {
      assertThat(tests.awaitStatus()).as(tests::output).isZero();
    }
  }

  private void awaitData(String query) {
    prometheus.awaitJson(
        "/api/v1/query?query=" + URLEncoder.encode(query, UTF_8),
        answer -> !answer.at("/data/result").isEmpty());
  }
}
