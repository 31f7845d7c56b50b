package io.ictus.cli.detect;

import io.ictus.ingest.RecordingSeries;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.edf.AnnotationFile;
import io.ictus.ingest.read.Annotation;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.ClearReason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Writes each recording's alerts as an EDF+ file of annotations, in a tree like the input's. */
final class AlertAnnotations {
  /** EDF+ names the result of an analysis by adding to the name of its recording. */
  private static final String ENDING = "_ictus.edf";

  /** This starts every text, so it is seen even where a viewer cuts the text short. */
  private static final String MARK = "Ictus (automatic): ";

  private final OutputTree targets = new OutputTree();

  /** Refuses at once an output that would replace another kind of file, or serve two recordings. */
  AlertAnnotations(Map<Path, Path> relativePaths, Path out) throws IOException {
    for (Map.Entry<Path, Path> entry : relativePaths.entrySet()) {
      Path file = entry.getKey();
      Path target =
          out.resolve(entry.getValue()).resolveSibling(Recordings.baseName(file) + ENDING);
      AnnotationFile.requireReplaceable(target);
      targets.add(file, target);
    }
    Files.createDirectories(out);
  }

  /**
   * Gives each file of a session its part of the alerts, timed from the file's own start. A file
   * without alerts is written too, so that it can be told from one that was not analysed.
   *
   * @param alerts every step of the session's alerts, in order
   */
  void write(List<RecordingSeries.Part> parts, List<Alert> alerts, String model, boolean simulated)
      throws IOException {
    Map<String, Alert> lastSteps = new LinkedHashMap<>();
    alerts.forEach(alert -> lastSteps.put(alert.getId(), alert));
    for (RecordingSeries.Part part : parts) {
      AnnotationFile.write(
          targets.get(part.file()),
          part.start(),
          simulated,
          "%sunreviewed findings of model %s%s"
              .formatted(MARK, model, simulated ? " in simulated EEG" : ""),
          lastSteps.values().stream().flatMap(alert -> within(part, alert).stream()).toList());
    }
  }

  private static Optional<Annotation> within(RecordingSeries.Part part, Alert alert) {
    double onset = alert.getOnsetSeconds() - part.onsetSeconds();
    double end = alert.getEndSeconds().orElse(alert.getAtSeconds()) - part.onsetSeconds();
    double from = Math.max(0, onset);
    double to = Math.min(part.seconds(), end);
    if (from > to || (from == to && onset < end)) {
      return Optional.empty();
    }
    List<String> words = new ArrayList<>(List.of(finding(alert.getKind())));
    if (onset < 0) {
      words.add("began in an earlier file");
    }
    if (alert.getReason().equals(Optional.of(ClearReason.SESSION_ENDED))) {
      words.add("still open when the recording ended");
    }
    if (alert.getKind() == AlertKind.ICTAL) {
      words.add(String.format(Locale.ROOT, "confidence %.2f", alert.getConfidence()));
    }
    if (!alert.getChannels().isEmpty()) {
      words.add("in " + String.join(" ", alert.getChannels()));
    }
    return Optional.of(new Annotation(from, to - from, MARK + String.join(", ", words)));
  }

  private static String finding(AlertKind kind) {
    return switch (kind) {
      case ICTAL -> "seizure";
      case PREICTAL -> "preictal warning";
      case STATUS_EPILEPTICUS -> "status epilepticus";
      case NO_SIGNAL -> "no signal";
      case POOR_SIGNAL -> "poor signal";
    };
  }
}
