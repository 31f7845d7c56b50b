package io.ictus.simulation;

import io.ictus.simulation.History.Seen;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Tells what happened on one bed, for whoever has to understand a failure. */
final class Story {
  private static final int LINES = 60;

  private Story() {}

  /** The last events up to a moment, one on each line. */
  static String of(History history, String bed, long untilMillis) {
    List<Seen<String>> lines = new ArrayList<>();
    history.seizures.stream()
        .filter(seizure -> seizure.bed().equals(bed))
        .forEach(one -> lines.add(new Seen<>(one.span().from(), "seizure" + until(one.span()))));
    history.faults.stream()
        .filter(fault -> fault.bed().equals(bed) || fault.bed().equals(History.WARD))
        .forEach(one -> lines.add(new Seen<>(one.span().from(), one.text() + until(one.span()))));
    for (History.Sent sent : history.sources) {
      if (sent.session.getBed().equals(bed)) {
        String id = sent.session.getId();
        String start = "%s starts, in bursts of %s s".formatted(id, sent.session.getBurstSeconds());
        lines.add(new Seen<>(sent.startedMillis, start));
        lines.add(new Seen<>(sent.endedCleanlyMillis, id + " ends cleanly"));
        lines.add(new Seen<>(sent.diedMillis, id + " dies"));
      }
    }
    for (var seen : history.alerts) {
      if (seen.value().getSession().getBed().equals(bed)) {
        String step = "  -> " + seen.value().getPhase() + " " + seen.value().getId();
        lines.add(new Seen<>(seen.millis(), step));
      }
    }
    for (var seen : history.sessions) {
      if (seen.value().getRef().getBed().equals(bed)) {
        String step = "  -> " + seen.value().getState() + " " + seen.value().getRef().getId();
        lines.add(new Seen<>(seen.millis(), step));
      }
    }
    lines.removeIf(line -> line.millis() > untilMillis);
    lines.sort(Comparator.comparingLong(Seen::millis));
    return lines.stream()
        .skip(Math.max(0, lines.size() - LINES))
        .map(line -> "%10s  %s".formatted(time(line.millis()), line.value()))
        .collect(Collectors.joining("\n"));
  }

  static String time(long millis) {
    return String.format(Locale.ROOT, "%.2f s", millis / 1000.0);
  }

  private static String until(History.Span span) {
    return span.to() - span.from() > 1 && span.to() < History.NEVER
        ? ", until " + time(span.to())
        : "";
  }
}
