package io.ictus.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ictus.schemas.event.AlertPhase;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** Follows the service's alert stream and probes its health, over HTTP. */
final class WebWatch {
  private static final String DATA = "data: ";

  private final URI root;
  private final Latencies alerts;

  WebWatch(URI root, Schedule schedule) {
    this.root = root;
    alerts = new Latencies(schedule);
  }

  /**
   * Times each ictal alert that is raised, until the service stops or the thread is interrupted.
   */
  void followAlerts() throws IOException {
    ObjectMapper json = new ObjectMapper();
    try (BufferedReader events =
        new BufferedReader(
            new InputStreamReader(
                open("api/v1/alerts/stream?kind=ICTAL&origin=SIMULATED").getInputStream(),
                UTF_8))) {
      for (String line = events.readLine();
          line != null && !Thread.currentThread().isInterrupted();
          line = events.readLine()) {
        long now = System.nanoTime();
        if (line.startsWith(DATA)) {
          JsonNode alert = json.readTree(line.substring(DATA.length()));
          if (alert.path("phase").asText().equals(AlertPhase.RAISED.name())) {
            Schedule.index(alert.path("bed").asText())
                .ifPresent(bed -> alerts.arrived(bed, alert.path("atSeconds").asLong(), now));
          }
        }
      }
    }
  }

  boolean isHealthy() throws IOException {
    HttpURLConnection probe = open("health");
    try {
      return probe.getResponseCode() == HttpURLConnection.HTTP_OK;
    } finally {
      probe.disconnect();
    }
  }

  Latencies alerts() {
    return alerts;
  }

  private HttpURLConnection open(String path) throws IOException {
    return (HttpURLConnection) root.resolve(path).toURL().openConnection(Proxy.NO_PROXY);
  }
}
