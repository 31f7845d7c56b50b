package io.ictus.cli.terminal;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Forecast;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.util.List;
import java.util.Locale;

/** Prints alerts, one a line, for people or as JSON. */
public record AlertPrinter(Terminal terminal, boolean json) {
  public void print(Alert alert) {
    if (json) {
      terminal.print(toJson(alert));
    } else {
      terminal.print(toText(alert));
    }
  }

  /** Says that a session is fully scored. JSON output holds nothing but alerts. */
  public void summarise(SessionRef session, long windows, List<Alert> alerts) {
    long seizures =
        alerts.stream()
            .filter(a -> a.getKind() == AlertKind.ICTAL && a.getPhase() == AlertPhase.RAISED)
            .count();
    if (!json) {
      terminal.print(
          "%s: %s s scored, %s%s"
              .formatted(
                  session.getRecording().orElse(session.getBed()),
                  windows,
                  Formats.count(seizures, "ictal alert"),
                  session.getOrigin() == Origin.SIMULATED ? " (simulated)" : ""));
    }
  }

  private static ObjectNode toJson(Alert alert) {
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
    session.getRecording().ifPresent(path -> json.put("recording", path));
    return json;
  }

  private static String toText(Alert alert) {
    SessionRef session = alert.getSession();
    return String.format(
        Locale.ROOT,
        "%s  %s %-7s  %s [%s]  %s",
        Formats.clock(alert.getAtSeconds()),
        alert.getKind(),
        alert.getPhase(),
        session.getBed(),
        session.getOrigin().name().toLowerCase(Locale.ROOT),
        detail(alert));
  }

  private static String detail(Alert alert) {
    String onset = "onset " + Formats.clock(alert.getOnsetSeconds());
    if (alert.getReason().isPresent()) {
      return switch (alert.getReason().get()) {
        case RESOLVED ->
            onset
                + ", lasted "
                + Formats.number(alert.getEndSeconds().orElseThrow() - alert.getOnsetSeconds())
                + " s";
        case SESSION_ENDED -> onset + ", still open when the session ended";
        case SEIZURE -> "a seizure was detected";
        case EXPIRED -> "no seizure was detected in the time";
      };
    }
    if (alert.getForecast().isPresent()) {
      Forecast forecast = alert.getForecast().get();
      double from = alert.getOnsetSeconds() + forecast.getHorizonSeconds();
      return "seizure expected from "
          + Formats.clock(from)
          + " to "
          + Formats.clock(from + forecast.getOccurrenceSeconds())
          + forecast.getBand().map(band -> ", likeliest " + band + " ahead").orElse("");
    }
    return alert.getKind() != AlertKind.ICTAL
        ? onset
        : onset
            + String.format(Locale.ROOT, ", confidence %.2f", alert.getConfidence())
            + (alert.getChannels().isEmpty()
                ? ""
                : ", in " + String.join(" ", alert.getChannels()));
  }
}
