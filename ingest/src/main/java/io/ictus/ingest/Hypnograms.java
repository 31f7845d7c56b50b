package io.ictus.ingest;

import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises the files of sleep stages or events that lie beside a recording and look like one. */
final class Hypnograms {
  static final String REASON = "it holds only annotations or sleep stages";

  private static final Pattern SEPARATOR = Pattern.compile("[\\s,;\"]+");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++(\\.\\d*+)?|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern STAGE =
      Pattern.compile("(?i)-?\\d(\\.0+(e\\+0+)?)?|[NS][0-4]|W|WAKE|R|REM");
  private static final int MAX_COLUMNS = 6;

  /** This is more than a day of stages at one a second. */
  private static final int MAX_BYTES = 4 << 20;

  /** A stage lasts, whereas a sample differs from the one before. */
  private static final int LEAST_ROWS_PER_STAGE = 2;

  private Hypnograms() {}

  /** A file that cannot be read is not one, so that opening it reports the error. */
  static boolean isOne(Path file) {
    try {
      if (!Files.isRegularFile(file)) {
        return false;
      }
      FileHead head = FileHead.of(file);
      return head.hasExtension("edf|bdf")
          ? hasOnlyAnnotations(head)
          : head.hasExtension("csv|tsv|txt") && Files.size(file) <= MAX_BYTES && listsStages(file);
    } catch (IOException | InvalidInputException e) {
      return false;
    }
  }

  /** EDF gives the number of signals at byte 252, and then a label of 16 bytes for each. */
  private static boolean hasOnlyAnnotations(FileHead head) {
    return head.startsWith(".{252}[ 0]*[1-9] *(?<=^.{256})")
        && head.startsWith(
            "(?i).{256}([EB]DF Annotations.){%s}"
                .formatted(head.bytes().substring(252, 256).strip()));
  }

  /** Whether one column holds stages, and the others hold only times, counts or constants. */
  private static boolean listsStages(Path file) throws IOException {
    List<Column> columns = Stream.generate(Column::new).limit(MAX_COLUMNS).toList();
    try (TextFile text = new TextFile(file)) {
      for (String line = text.nextLine(); line != null; line = text.nextLine()) {
        List<String> cells = SEPARATOR.splitAsStream(line).filter(cell -> !cell.isEmpty()).toList();
        if (cells.size() <= MAX_COLUMNS) {
          for (int c = 0; c < cells.size(); c++) {
            columns.get(c).add(cells.get(c));
          }
        } else if (text.lineNumber() > Column.TITLE_ROWS) {
          return false;
        }
        if (columns.stream().anyMatch(Column::holdsSamples)) {
          return false;
        }
      }
    }
    return columns.stream().anyMatch(column -> column.holdsStages() && !column.flat)
        && columns.stream().allMatch(column -> column.holdsStages() || column.falls <= 1);
  }

  private static final class Column {
    static final int TITLE_ROWS = 20;

    /** Zeros alone are more likely a disconnected electrode than a night awake. */
    private boolean flat = true;

    private String last = "";
    private double lastNumber = Double.NaN;
    private int stages;
    private int changes;
    private int others;
    private int falls;

    void add(String cell) {
      if (STAGE.matcher(cell).matches()) {
        changes += stages++ > 0 && !cell.equals(last) ? 1 : 0;
        last = cell;
        flat = flat && cell.matches("-?0.*");
      } else {
        others++;
      }
      if (NUMBER.matcher(cell).matches()) {
        double number = Double.parseDouble(cell);
        falls += number < lastNumber ? 1 : 0;
        lastNumber = number;
      }
    }

    boolean holdsSamples() {
      return others > TITLE_ROWS && falls > 1;
    }

    boolean holdsStages() {
      return others <= TITLE_ROWS && stages > others && changes * LEAST_ROWS_PER_STAGE < stages;
    }
  }
}
