package io.ictus.training.segment;

import io.ictus.ingest.text.Decimals;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.ChannelSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The Epileptic Seizure Recognition table: an id such as {@code X21.V1.791}, samples {@code X1} to
 * {@code X178}, and the class {@code y}. What follows an id's first dot names the row's recording.
 */
final class UciTable {
  private static final int SAMPLES = 178;

  /** The Bonn set for each value of {@code y}, starting at 1. */
  private static final List<String> SETS = List.of("E", "D", "C", "B", "A");

  private static final Pattern ID = Pattern.compile("X\\d+\\.(.+)");

  private UciTable() {}

  static boolean hasUciHeader(Path file) throws IOException {
    try (TextFile text = new TextFile(file)) {
      String line = text.nextLine();
      while (line != null && NumberTable.isEmpty(line)) {
        line = text.nextLine();
      }
      List<String> names =
          line == null ? List.of() : NumberTable.cells(line, NumberTable.delimiterOf(line));
      return names.size() == SAMPLES + 2
          && names.subList(SAMPLES, SAMPLES + 2).equals(List.of("X178", "y"));
    }
  }

  /** A segment for each row. */
  static List<Segment> read(Path file) throws IOException {
    List<String> lines = TextFile.lines(file);
    int[] filled =
        IntStream.range(0, lines.size()).filter(i -> !NumberTable.isEmpty(lines.get(i))).toArray();
    if (filled.length < 2) {
      throw new InvalidInputException("it holds no samples");
    }
    char delimiter = NumberTable.delimiterOf(lines.get(filled[0]));
    Decimals decimals = new Decimals();
    return Arrays.stream(filled)
        .skip(1)
        .mapToObj(
            i ->
                InvalidInputException.about(
                    "line " + (i + 1),
                    () -> row(NumberTable.cells(lines.get(i), delimiter), decimals)))
        .toList();
  }

  private static Segment row(List<String> cells, Decimals decimals) {
    float[] numbers = NumberTable.numbers(cells.subList(1, cells.size()), SAMPLES + 1, decimals);
    Matcher id = ID.matcher(cells.get(0));
    if (!id.matches()) {
      throw new InvalidInputException("\"" + cells.get(0) + "\" is no id such as X21.V1.791");
    }
    float y = numbers[SAMPLES];
    if (y != (int) y || y < 1 || y > SETS.size()) {
      throw new InvalidInputException("the class is " + cells.get(SAMPLES + 1) + ", not 1 to 5");
    }
    String set = SETS.get((int) y - 1);
    Segment.Eeg eeg = Segment.Eeg.numbered(ChannelSpec.RATE_HZ, Arrays.copyOf(numbers, SAMPLES));
    return new Segment(set + " " + id.group(1), set, () -> eeg);
  }
}
