package io.ictus.cli.detect;

import io.ictus.ingest.RecordingSeries;
import io.ictus.ingest.SzcoreEvents;
import io.ictus.schemas.event.Alert;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.EventsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes the SzCORE event file of each recording, in a tree like that of the input. */
final class EventFiles {
  private final OutputTree targets = new OutputTree();

  /** Refuses at once an output that would overwrite labels, or hold two recordings' events. */
  EventFiles(Map<Path, Path> relativePaths, Path out) throws IOException {
    for (Map.Entry<Path, Path> entry : relativePaths.entrySet()) {
      Path file = entry.getKey();
      Path target = EventsFile.beside(out.resolve(entry.getValue()));
      Path labels = EventsFile.beside(file);
      if (Files.exists(target) && Files.exists(labels) && Files.isSameFile(target, labels)) {
        throw new InvalidInputException(
            "--out would overwrite the labels in " + labels + "; choose another folder");
      }
      targets.add(file, target);
    }
    Files.createDirectories(out);
  }

  /** Gives each file of a session its part of the seizures, timed from the file's own start. */
  void write(List<RecordingSeries.Part> parts, List<Alert> alerts) throws IOException {
    List<SzcoreEvents.Event> seizures =
        alerts.stream().flatMap(alert -> SzcoreEvents.Event.of(alert).stream()).toList();
    for (RecordingSeries.Part part : parts) {
      double from = part.onsetSeconds();
      double to = from + part.seconds();
      SzcoreEvents.write(
          targets.get(part.file()),
          seizures.stream()
              .filter(
                  seizure ->
                      parts.size() == 1
                          || (seizure.onsetSeconds() < to && seizure.endSeconds() > from))
              .map(
                  seizure ->
                      new SzcoreEvents.Event(
                          Math.max(from, seizure.onsetSeconds()) - from,
                          Math.min(to, seizure.endSeconds()) - from,
                          seizure.confidence(),
                          seizure.channels()))
              .toList(),
          Optional.ofNullable(part.start()),
          part.seconds());
    }
  }
}
