package io.ictus.schemas;

import static org.apiguardian.api.API.Status.STABLE;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.SessionRef;
import java.util.TreeMap;
import org.apiguardian.api.API;

/**
 * Writes alerts as the command line, the HTTP API and webhooks give them. Any thread may use it.
 */
@API(status = STABLE)
public final class AlertJson {
  private AlertJson() {}

  /**
   * Returns a new JSON object for one step of an alert. Times are seconds from the start of the
   * session. Optional fields that the alert lacks, such as {@code endSeconds}, are left out.
   */
  public static ObjectNode of(Alert alert) {
    SessionRef session = alert.getSession();
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", alert.getId())
            .put("bed", session.getBed())
            .put("session", session.getId())
            .put("origin", session.getOrigin().name())
            .put("kind", alert.getKind().name())
            .put("phase", alert.getPhase().name())
            .put("priority", alert.getPriority().name())
            .put("onsetSeconds", alert.getOnsetSeconds())
            .put("atSeconds", alert.getAtSeconds())
            .put("confidence", alert.getConfidence());
    alert.getChannels().forEach(json.putArray("channels")::add);
    json.put("model", alert.getModel());
    alert.getEndSeconds().ifPresent(end -> json.put("endSeconds", end));
    alert.getReason().ifPresent(reason -> json.put("reason", reason.name()));
    alert
        .getForecast()
        .ifPresent(
            forecast ->
                json.putObject("forecast")
                    .put("horizonSeconds", forecast.getHorizonSeconds())
                    .put("occurrenceSeconds", forecast.getOccurrenceSeconds())
                    .put("refractorySeconds", forecast.getRefractorySeconds())
                    .put("band", forecast.getBand().orElse(null)));
    if (!alert.getFaults().isEmpty()) {
      new TreeMap<>(alert.getFaults()).forEach(json.putObject("faults")::put);
    }
    session.getRecording().ifPresent(path -> json.put("recording", path));
    return json;
  }
}
