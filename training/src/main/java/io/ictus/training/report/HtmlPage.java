package io.ictus.training.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.ictus.training.data.Recording;
import io.ictus.training.score.Curve;
import io.ictus.training.score.Figures;
import io.ictus.training.score.Outcome;
import io.ictus.training.score.ScoreSeries;
import io.ictus.training.score.Tally;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Fills {@code report.html}. Every name from the data passes through {@link #escape}. */
record HtmlPage(Report report) {
  String render() throws IOException {
    Map<String, String> parts =
        Map.of(
            "title", escape(report.title()),
            "cautions",
                report.cautions().stream()
                    .map(text -> "<p class=caution>" + escape(text) + "</p>")
                    .collect(Collectors.joining()),
            "headlines", table(report.headlines()),
            "falseAlerts", table(report.falseAlerts()),
            "datasets", table(report.datasets()),
            "subjects",
                table(ReportTable.of("Subject", Figures.by(Recording::subject, report.outcomes()))),
            "curve",
                report.curve().points().isEmpty()
                    ? "<p>Detections without scores give one point and no curve.</p>"
                    : curves(),
            "timelines", timelines());
    try (InputStream template = requireNonNull(HtmlPage.class.getResourceAsStream("report.html"))) {
      return Pattern.compile("\\{\\{(\\w+)}}")
          .matcher(new String(template.readAllBytes(), UTF_8))
          .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(parts.get(slot.group(1)))));
    }
  }

  private String curves() {
    Map<String, Curve> curves = report.curvesByMontage();
    return Figures.byMontage(report.outcomes()).stream()
        .map(
            kind ->
                "<figure><figcaption>%s</figcaption>%s</figure>"
                    .formatted(
                        ReportTable.montage(kind.name()),
                        Plots.curve(
                            curves.getOrDefault(kind.name(), report.curve()), kind.pooled())))
        .collect(Collectors.joining());
  }

  private String timelines() {
    Map<Recording, ScoreSeries> scores =
        report.series().stream()
            .collect(Collectors.toMap(ScoreSeries::recording, series -> series));
    StringBuilder html = new StringBuilder();
    for (Outcome outcome :
        report.outcomes().stream()
            .sorted(Comparator.comparing(o -> o.recording().file()))
            .toList()) {
      Recording recording = outcome.recording();
      Tally tally = Tally.of(List.of(outcome));
      boolean wrong =
          tally.found() < tally.seizures() || tally.falseAlerts() + tally.postictal().alarmed() > 0;
      String verdict =
          tally.seizures() > 0
              ? "found " + tally.found() + " of " + tally.seizures()
              : (recording.postictal() ? "postictal" : "background") + (wrong ? ", alarmed" : "");
      html.append(
          "<tr><td>%s<td%s>%s<td>%s s<td class=plot>%s\n"
              .formatted(
                  escape(recording.dataset() + "/" + recording.file().getFileName()),
                  wrong ? " class=wrong" : "",
                  verdict,
                  ReportTable.decimal(recording.seconds(), 0),
                  Plots.timeline(outcome, Optional.ofNullable(scores.get(recording)))));
    }
    return html.toString();
  }

  private static String table(ReportTable table) {
    return "<table>"
        + row("th", table.header())
        + table.rows().stream().map(cells -> row("td", cells)).collect(Collectors.joining())
        + "</table>";
  }

  private static String row(String tag, List<String> cells) {
    return cells.stream()
        .map(cell -> "<" + tag + ">" + escape(cell))
        .collect(Collectors.joining("", "<tr>", "\n"));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
