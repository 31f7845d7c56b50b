package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.AlertJson;
import io.ictus.schemas.event.Alert;
import java.time.Instant;
import org.apiguardian.api.API;

/** One record of {@code eeg.alerts}, with its partition, offset and wall-clock time. */
@API(status = INTERNAL)
public record AlertRecord(Alert alert, int partition, long offset, long millis) {
  public String bed() {
    return alert.getSession().getBed();
  }

  /** Returns the alert as JSON, with the wall-clock time of this record. */
  public ObjectNode toJson() {
    return AlertJson.of(alert).put("time", Instant.ofEpochMilli(millis).toString());
  }
}
