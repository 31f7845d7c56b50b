package io.ictus.cli.detect;

import io.ictus.cli.terminal.AlertPrinter;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.RecordingSeries;
import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Summary;
import io.ictus.model.Detector;
import io.ictus.report.Findings;
import io.ictus.report.ModelCard;
import io.ictus.report.ReportPage;
import io.ictus.report.TimeAxis;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.state.Note;
import io.ictus.signal.trend.TrendGrid;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers the findings of each session as it is scored, and adds them to a page. */
final class FileReports implements FileDetection.Listener {
  private final ReportPage page;
  private final Map<Path, Path> names;
  private final ReadOptions options;
  private final TrendSpool trends;
  private final Terminal terminal;
  private final List<Note> annotations = new ArrayList<>();
  private @Nullable Score latest;

  /** {@code names} gives the name under which each file is reported. */
  FileReports(
      ReportPage page,
      Map<Path, Path> names,
      ReadOptions options,
      TrendSpool trends,
      Terminal terminal) {
    this.page = page;
    this.names = distinct(names);
    this.options = options;
    this.trends = trends;
    this.terminal = terminal;
  }

  @Override
  public void opened(ReaderSource source, Detector detector) throws IOException {
    latest = null;
    annotations.clear();
    trends.clear();
    detector.onTrends(trends::add);
    source.onAnnotations(annotation -> note(annotation, source));
  }

  @Override
  public void scored(Score score) {
    latest = score;
    trends.addScore(score.getEndSecond(), score.getIctal());
  }

  @Override
  public void finished(FileDetection.Result result) throws IOException, InterruptedException {
    RecordingSeries series = new RecordingSeries(result.parts());
    String failure = result.failure();
    if (failure != null && latest == null) {
      refused(series, failure);
      return;
    }
    List<String> warnings = new ArrayList<>(result.warnings());
    long scored = latest == null ? 0 : latest.getEndSecond();
    // The filters hold back the end of the last second, which is therefore no loss of signal.
    long end = result.seconds() - scored < 2 ? scored : (long) result.seconds();
    if (failure != null) {
      RecordingSeries.Part last = result.parts().get(result.parts().size() - 1);
      end = Math.max(end, (long) (last.onsetSeconds() + last.seconds()));
      warnings.add(0, "It could not be read to its end, and the rest was not assessed: " + failure);
    } else {
      new AlertPrinter(terminal, false)
          .summarise(result.session(), result.windows(), result.alerts());
    }
    TrendGrid grid = new TrendGrid(0, end, ReportPage.TREND_COLUMNS);
    trends.pool(grid);
    try (RereadEeg eeg = new RereadEeg(series, options, result.seconds(), terminal)) {
      page.add(
          new Findings(
              nameOf(series),
              TimeAxis.ofRecording(0, Optional.ofNullable(result.parts().get(0).start())),
              0,
              end,
              List.of(
                  new Findings.Part(
                      result.session(),
                      0,
                      0,
                      scored,
                      Stream.ofNullable(latest).toList(),
                      result.alerts(),
                      true,
                      List.of(),
                      annotations,
                      warnings,
                      eeg)),
              grid,
              Map.of(result.model().name(), new ModelCard(result.model().toJson()))));
    }
  }

  @Override
  public void refused(RecordingSeries series, String reason) {
    page.addUnread(nameOf(series), reason);
  }

  private void note(Annotation annotation, ReaderSource source) {
    if (annotations.size() == Summary.MAX_LISTED) {
      source.warnings().add("only the first " + Summary.MAX_LISTED + " annotations were kept");
    } else {
      annotations.add(
          new Note(
              annotation.onsetSeconds(),
              Objects.requireNonNullElse(annotation.durationSeconds(), 0.0),
              annotation.text()));
    }
  }

  /** Files of one name may be of different patients, so those go by their whole paths. */
  private static Map<Path, Path> distinct(Map<Path, Path> names) {
    Map<Path, Long> uses =
        names.values().stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    Map<Path, Path> distinct = new HashMap<>(names);
    distinct.replaceAll((file, name) -> uses.getOrDefault(name, 0L) > 1 ? file : name);
    return distinct;
  }

  private String nameOf(RecordingSeries series) {
    int more = series.parts().size() - 1;
    return names.get(series.first())
        + (more == 0 ? "" : " and " + Formats.count(more, "later file"));
  }
}
