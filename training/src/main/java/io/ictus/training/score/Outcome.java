package io.ictus.training.score;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.EventsFile;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * What was detected in a labelled recording.
 *
 * @param detections in order
 */
@API(status = INTERNAL)
public record Outcome(Recording recording, List<Detection> detections) {
  /**
   * An alert.
   *
   * @param atSeconds when it was raised
   * @param span the seizure as the detector places it
   * @param status whether status epilepticus was raised while it was open
   */
  public record Detection(double atSeconds, Span span, boolean status) {
    /** Creates a detection during which no status epilepticus was raised. */
    public Detection(double atSeconds, Span span) {
      this(atSeconds, span, false);
    }

    /**
     * An alert that is raised exactly at the onset does not count if its span starts earlier,
     * because it rests on signal from before the seizure.
     */
    boolean isRaisedDuring(Span seizure) {
      return atSeconds <= seizure.to()
          && (atSeconds > seizure.from() || span.from() >= seizure.from());
    }
  }

  /**
   * Reads any detector's SzCORE events files, which are found by the recordings' names anywhere
   * under a folder. The files do not say when an alert was raised, so the event's onset is used. An
   * event that begins within SzCORE's tolerance ahead of a seizure, and reaches into it, counts as
   * raised at the seizure's start.
   */
  public static List<Outcome> readAll(List<Recording> recordings, Path folder) throws IOException {
    Map<Path, List<Path>> byName;
    try (Stream<Path> files = Files.walk(folder.toAbsolutePath(), FileVisitOption.FOLLOW_LINKS)) {
      byName = files.filter(Files::isRegularFile).collect(Collectors.groupingBy(Path::getFileName));
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (Recording recording : recordings) {
      Path name = EventsFile.beside(recording.file()).getFileName();
      List<Path> matches = byName.getOrDefault(name, List.of());
      if (matches.size() > 1) {
        matches =
            matches.stream()
                .filter(
                    match ->
                        EventsFile.beside(recording.file())
                            .endsWith(folder.toAbsolutePath().relativize(match)))
                .toList();
      }
      if (matches.size() != 1) {
        throw new InvalidInputException(
            folder + " must hold exactly one " + name + " for " + recording.file());
      }
      outcomes.add(read(recording, matches.get(0)));
    }
    return outcomes;
  }

  private static Outcome read(Recording recording, Path events) throws IOException {
    List<Span> spans = EventsFile.read(events);
    if (spans.stream().anyMatch(span -> span.from() > recording.seconds())) {
      throw new InvalidInputException(
          events + " has an event that starts after the recording's " + recording.seconds() + " s");
    }
    return new Outcome(
        recording,
        spans.stream()
            .map(
                span ->
                    new Detection(
                        raisedAt(span, recording.seizures()),
                        new Span(span.from(), Math.min(span.to(), recording.seconds()))))
            .toList());
  }

  private static double raisedAt(Span event, List<Span> seizures) {
    return seizures.stream()
        .filter(seizure -> seizure.to() >= event.from())
        .limit(1)
        .mapToDouble(Span::from)
        .filter(onset -> event.from() < onset && onset < event.to())
        .filter(onset -> onset - event.from() <= Szcore.TOLERANCE_BEFORE_SECONDS)
        .map(Math::nextUp)
        .findAny()
        .orElse(event.from());
  }
}
