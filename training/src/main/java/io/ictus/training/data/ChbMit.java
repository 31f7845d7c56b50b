package io.ictus.training.data;

import static java.util.Objects.requireNonNull;

import io.ictus.ingest.Recordings;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads labels in PhysioNet's layout of CHB-MIT. Each case has a folder with a summary file, and a
 * {@code .seizures} file for each recording that contains a seizure. Either kind of file is enough.
 * Where they differ, the summary is used.
 */
record ChbMit(Consumer<String> warnings) implements Layout {
  private static final Pattern FILE = Pattern.compile("(?i)File Name:\\s*(\\S+)");
  private static final Pattern COUNT =
      Pattern.compile("(?i)Number of Seizures in File:\\s*(\\d{1,4})");
  private static final Pattern TIME =
      Pattern.compile("(?i)Seizure\\s*\\d*\\s*(Start|End) Time:\\s*(\\d{1,9})\\s*seconds");

  /** Case 21 was recorded from the same person as case 1, a year and a half later. */
  private static final Map<String, String> SAME_PERSON = Map.of("chb21", "chb01");

  @Override
  public Optional<Labels> labelsOf(Path file, double seconds) throws IOException {
    Path folder = requireNonNull(file.getParent());
    Optional<Path> summary = Layout.find(folder, ".*-summary\\.txt");
    if (summary.isEmpty() && Layout.find(folder, ".*\\.seizures").isEmpty()) {
      return Optional.empty();
    }
    // The labels name the published EDF file, also where it has been packed or converted since.
    String published = Recordings.baseName(file) + ".edf";
    Path ownMarks = Path.of(file + ".seizures");
    Path marks = Files.exists(ownMarks) ? ownMarks : file.resolveSibling(published + ".seizures");
    List<Span> marked = Files.exists(marks) ? WfdbAnnotations.readSeizures(marks) : List.of();
    // Summaries leave out some files that have no seizure.
    Map<String, List<Span>> listed = summary.isEmpty() ? Map.of() : readSummary(summary.get());
    List<Span> seizures =
        listed.getOrDefault(
            String.valueOf(file.getFileName()), listed.getOrDefault(published, marked));
    if (Files.exists(marks) && !marked.equals(seizures)) {
      warnings.accept(marks + " differs from the summary, which is used");
    }
    String name = String.valueOf(folder.getFileName());
    return Optional.of(new Labels(folder, SAME_PERSON.getOrDefault(name, name), seizures, false));
  }

  /**
   * Returns the seizures by file name. The summary's clock times, whose hours run past 24, are not
   * needed and are ignored.
   */
  static Map<String, List<Span>> readSummary(Path summary) throws IOException {
    Map<String, List<Span>> files = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    String[] entries = String.join("\n", TextFile.lines(summary)).split("(?i)(?=File Name:)", -1);
    for (String entry : entries) {
      Matcher name = FILE.matcher(entry);
      if (name.lookingAt()
          && files.put(
                  name.group(1),
                  InvalidInputException.about(
                      summary + ", " + name.group(1), () -> seizures(entry)))
              != null) {
        throw new InvalidInputException(summary + " lists " + name.group(1) + " twice");
      }
    }
    if (files.isEmpty()) {
      throw new InvalidInputException(summary + " has no line \"File Name: ...\"");
    }
    return files;
  }

  private static List<Span> seizures(String entry) {
    List<Span> spans = new ArrayList<>();
    Matcher time = TIME.matcher(entry);
    while (time.find()) {
      double start = Double.parseDouble(time.group(2));
      if (!time.group(1).equalsIgnoreCase("Start")
          || !time.find()
          || !time.group(1).equalsIgnoreCase("End")) {
        throw new InvalidInputException("seizures' start and end times do not come in pairs");
      }
      spans.add(new Span(start, Double.parseDouble(time.group(2))));
    }
    Matcher count = COUNT.matcher(entry);
    if (!count.find() || Integer.parseInt(count.group(1)) != spans.size()) {
      throw new InvalidInputException(
          "\"Number of Seizures in File\" does not give the "
              + spans.size()
              + " that could be read");
    }
    return spans;
  }
}
