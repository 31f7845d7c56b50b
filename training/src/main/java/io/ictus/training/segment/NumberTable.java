package io.ictus.training.segment;

import io.ictus.ingest.text.Cells;
import io.ictus.ingest.text.Decimals;
import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads small text files that hold a row of numbers for each instant. */
final class NumberTable {
  private NumberTable() {}

  /**
   * Returns the samples by column.
   *
   * @param columns how many there must be; 0 if a first line names them
   */
  static float[][] read(Path file, int columns) throws IOException {
    List<String> lines = TextFile.lines(file);
    Decimals decimals = new Decimals();
    List<float[]> rows = new ArrayList<>();
    int width = columns;
    char delimiter = 0;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (isEmpty(line)) {
        continue;
      }
      delimiter = delimiter != 0 ? delimiter : columns == 1 ? ' ' : delimiterOf(line);
      List<String> cells = cells(line, delimiter);
      if (width == 0) {
        width = cells.size();
        if (!cells.stream().allMatch(Decimals::isNumber)) {
          continue;
        }
      }
      int expected = width;
      rows.add(
          InvalidInputException.about("line " + (i + 1), () -> numbers(cells, expected, decimals)));
    }
    if (rows.isEmpty()) {
      throw new InvalidInputException("it holds no samples");
    }
    float[][] samples = new float[width][rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      for (int c = 0; c < width; c++) {
        samples[c][i] = rows.get(i)[c];
      }
    }
    return samples;
  }

  /** Spreadsheets save an empty row as its delimiters. */
  static boolean isEmpty(String line) {
    return line.chars().allMatch(c -> Character.isWhitespace(c) || c == ',' || c == ';');
  }

  /** Splits a line into cells, dropping the empty ones that trailing delimiters leave. */
  static List<String> cells(String line, char delimiter) {
    List<String> cells = Cells.split(line, delimiter);
    int end = cells.size();
    while (end > 1 && cells.get(end - 1).isEmpty()) {
      end--;
    }
    return cells.subList(0, end);
  }

  static char delimiterOf(String line) {
    return (char) ";\t,".chars().filter(c -> line.indexOf(c) >= 0).findFirst().orElse(' ');
  }

  static float[] numbers(List<String> cells, int expected, Decimals decimals) {
    if (cells.size() != expected) {
      throw new InvalidInputException(cells.size() + " values where there should be " + expected);
    }
    float[] numbers = new float[expected];
    for (int c = 0; c < expected; c++) {
      numbers[c] = Segment.microvolts(decimals.parse(cells.get(c)));
    }
    return numbers;
  }
}
