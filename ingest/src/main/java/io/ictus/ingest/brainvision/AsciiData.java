package io.ictus.ingest.brainvision;

import static java.util.Objects.requireNonNullElse;

import io.ictus.ingest.read.Signal;
import io.ictus.ingest.text.Decimals;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A data file of numbers as text, with a line for each sample or for each channel. The whole file
 * is checked when it is opened. Messages quote none of it, since its title lines may name a
 * patient.
 */
final class AsciiData implements DataFile {
  private static final Pattern MISSING = Pattern.compile("(?i)[-+]?(nan|inf(inity)?)");

  private final FileChannel file;
  private final boolean multiplexed;
  private final char decimalSymbol;
  private final long skippedColumns;
  private final Decimals decimals = new Decimals();

  /** One cursor for a multiplexed file, and otherwise one for each channel. */
  private final List<AsciiCursor> cursors = new ArrayList<>();

  private long line = 1;
  private long samples;
  private boolean endsWithinSample;

  AsciiData(FileChannel file, Ini header, List<Signal> signals, boolean multiplexed)
      throws IOException {
    this.file = file;
    this.multiplexed = multiplexed;
    String symbol = header.find("ASCII", "DecimalSymbol").orElse(".");
    decimalSymbol = Ini.requireOneOf("DecimalSymbol", symbol, '.', ',');
    skippedColumns = header.count("ASCII", "SkipColumns");
    AsciiCursor in = cursorAt(0);
    in.skipByteOrderMark();
    for (long skipped = header.count("ASCII", "SkipLines");
        line <= skipped && !in.atEndOfFile();
        line++) {
      in.nextLine();
    }
    if (multiplexed) {
      cursors.add(cursorAt(in.position()));
      countRows(in, signals.size());
    } else {
      findChannels(in, signals);
    }
  }

  @Override
  public long samples() {
    return samples;
  }

  @Override
  public boolean endsWithinSample() {
    return endsWithinSample;
  }

  @Override
  public void read(float[][] values, double[] resolutions) throws IOException {
    for (int i = 0; i < values[0].length; i++) {
      if (multiplexed) {
        findLine(cursors.get(0));
        skipCells(cursors.get(0), skippedColumns);
      }
      for (int c = 0; c < values.length; c++) {
        String cell = cursors.get(multiplexed ? 0 : c).nextCell();
        if (!isValue(cell)) {
          throw new InvalidInputException("its data file changed while it was being read");
        }
        values[c][i] =
            Decimals.isNumber(cell) ? (float) (decimals.parse(cell) * resolutions[c]) : Float.NaN;
      }
    }
  }

  private void countRows(AsciiCursor in, int channels) throws IOException {
    while (findLine(in)) {
      skipCells(in, skippedColumns);
      long values = countValues(in);
      long number = line;
      if (values == channels) {
        samples++;
      } else if (values < channels && samples > 0 && !findLine(in)) {
        endsWithinSample = true;
      } else {
        throw new InvalidInputException(
            "line %s of its data file has %s values for %s channels; check SkipLines, SkipColumns and DecimalSymbol"
                .formatted(number, values, channels));
      }
    }
  }

  private void findChannels(AsciiCursor in, List<Signal> signals) throws IOException {
    for (Signal signal : signals) {
      if (!findLine(in)) {
        throw new InvalidInputException(
            "its data file has lines for %s of %s channels"
                .formatted(cursors.size(), signals.size()));
      }
      if (skippedColumns > 0) {
        // The first column is the channel's name, which may have spaces in it.
        String[] words = requireNonNullElse(signal.label(), "").split(" +", -1);
        skipCells(in, skippedColumns - 1 + (in.nextCell().equals(words[0]) ? words.length - 1 : 0));
      }
      cursors.add(cursorAt(in.position()));
      long values = countValues(in);
      if (cursors.size() > 1 && values != samples) {
        throw new InvalidInputException(
            "line %s of its data file has %s values, and the lines before it have %s"
                .formatted(line, values, samples));
      }
      samples = values;
    }
    if (findLine(in)) {
      throw new InvalidInputException(
          "its data file has more lines than its %s channels; check SkipLines and DataOrientation"
              .formatted(signals.size()));
    }
  }

  /** Counts the rest of a line. The file may have been cut within its last number. */
  private long countValues(AsciiCursor in) throws IOException {
    long values = 0;
    while (in.hasCell()) {
      if (isValue(in.nextCell())) {
        values++;
      } else if (in.atEndOfFile()) {
        endsWithinSample = true;
      } else {
        throw new InvalidInputException(
            "value %s on line %s of its data file is not a number; check SkipLines, SkipColumns and DecimalSymbol"
                .formatted(values + 1, line));
      }
    }
    return values;
  }

  private boolean isValue(String cell) {
    return Decimals.isNumber(cell)
        ? cell.length() < AsciiCursor.MAX_CELL_LENGTH
            && cell.indexOf(decimalSymbol == '.' ? ',' : '.') < 0
        : MISSING.matcher(cell).matches();
  }

  /** Moves on to the next line that has a cell, and returns whether there is one. */
  private boolean findLine(AsciiCursor in) throws IOException {
    for (; !in.hasCell(); line++) {
      if (in.atEndOfFile()) {
        return false;
      }
      in.nextLine();
    }
    return true;
  }

  private static void skipCells(AsciiCursor in, long count) throws IOException {
    for (long skipped = 0; skipped < count && in.hasCell(); skipped++) {
      var unused = in.nextCell();
    }
  }

  /**
   * Commas separate values only in a multiplexed file, where the count of values in a line shows
   * whether they were decimal commas after all.
   */
  private AsciiCursor cursorAt(long position) {
    return new AsciiCursor(file, position, multiplexed && decimalSymbol == '.');
  }
}
