package io.ictus.cli.terminal;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.AlertJson;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Forecast;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** Prints alerts, one a line, for people or as JSON. */
@API(status = INTERNAL)
public record AlertPrinter(Terminal terminal, boolean json) {
  public void print(Alert alert) {
    if (json) {
      terminal.print(AlertJson.of(alert));
    } else {
      terminal.print(toText(alert));
    }
  }

  /** Prints a summary of a fully scored session. JSON output holds only alerts, so it gets none. */
  public void summarise(SessionRef session, long windows, List<Alert> alerts) {
    long seizures =
        alerts.stream()
            .filter(a -> a.getKind() == AlertKind.ICTAL && a.getPhase() == AlertPhase.RAISED)
            .count();
    double unmonitored =
        alerts.stream()
            .filter(a -> a.getKind() == AlertKind.NO_SIGNAL)
            .mapToDouble(a -> a.getEndSeconds().orElse(a.getOnsetSeconds()) - a.getOnsetSeconds())
            .sum();
    if (!json) {
      terminal.print(
          "%s: %s s scored, %s%s%s"
              .formatted(
                  session.getRecording().orElse(session.getBed()),
                  windows,
                  unmonitored > 0 ? Formats.number(unmonitored) + " s unmonitored, " : "",
                  Formats.count(seizures, "ictal alert"),
                  session.getOrigin() == Origin.SIMULATED ? " (simulated)" : ""));
    }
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
    if (alert.getKind() == AlertKind.NO_SIGNAL
        && alert.getReason().equals(Optional.of(ClearReason.RESOLVED))
        && alert.getEndSeconds().orElseThrow() <= alert.getOnsetSeconds()) {
      return onset + ", the signal was late and none was lost";
    }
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
    if (alert.getKind() == AlertKind.POOR_SIGNAL) {
      return onset
          + ", "
          + new TreeMap<>(alert.getFaults())
              .entrySet().stream()
                  .map(fault -> fault.getKey() + " " + fault.getValue().toLowerCase(Locale.ROOT))
                  .collect(Collectors.joining(", "));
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
