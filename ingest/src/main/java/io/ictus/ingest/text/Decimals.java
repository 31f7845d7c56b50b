package io.ictus.ingest.text;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * Reads one file's numbers, with a decimal point or a decimal comma. A file with both is refused,
 * since one of them would be grouping thousands, and nothing says which.
 */
@API(status = INTERNAL)
public final class Decimals {
  private static final Pattern NUMBER =
      Pattern.compile("[-+\u2212]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][-+]?\\d{1,3})?");

  private boolean sawPoint;
  private boolean sawComma;

  public static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  public double parse(String cell) {
    if (!isNumber(cell)) {
      throw new InvalidInputException("\"" + cell + "\" is not a number");
    }
    sawPoint |= cell.indexOf('.') >= 0;
    sawComma |= cell.indexOf(',') >= 0;
    if (sawPoint && sawComma) {
      throw new InvalidInputException(
          "\""
              + cell
              + "\" has another decimal mark than earlier numbers; save the file with one kind and no thousands separators");
    }
    return Double.parseDouble(cell.replace(',', '.').replace('\u2212', '-'));
  }
}
