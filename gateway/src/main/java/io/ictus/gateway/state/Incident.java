package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.AlertJson;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Review;
import io.ictus.schemas.event.ReviewKind;
import java.time.Instant;
import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The current state of one alert, with its acknowledgement and verdict.
 *
 * @param alert the alert's latest record
 */
@API(status = INTERNAL)
public record Incident(
    Alert alert,
    long raisedMillis,
    long latestMillis,
    @Nullable Review acknowledgement,
    @Nullable Review verdict) {
  public boolean isOpen() {
    return alert.getPhase() != AlertPhase.CLEARED;
  }

  /**
   * Whether the alert is open, or is of high priority and unacknowledged. A seizure thus stays on
   * the ward page until someone has seen it, even after it is over.
   */
  public boolean needsAttention() {
    return isOpen() || (alert.getPriority() == Priority.HIGH && acknowledgement == null);
  }

  /**
   * Returns a key that sorts incidents by when they were raised, and is used to page the history.
   */
  public String cursor() {
    return String.format(Locale.ROOT, "%015d_%s", raisedMillis, alert.getId());
  }

  public ObjectNode toJson() {
    ObjectNode json =
        AlertJson.of(alert)
            .put("time", Instant.ofEpochMilli(latestMillis).toString())
            .put("raisedAt", Instant.ofEpochMilli(raisedMillis).toString());
    json.set("acknowledgement", acknowledgement == null ? null : Reviews.toJson(acknowledgement));
    json.set(
        "review",
        verdict == null
            ? null
            : Reviews.toJson(verdict).put("verdict", verdict.getKind() == ReviewKind.TRUE_ALERT));
    return json;
  }
}
