package io.ictus.signal.montage;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Tells the numbered contacts of shafts, grids and high-density caps from the 10-20 electrodes
 * whose names they share.
 *
 * <p>Names with the same letters form a series, such as C1 to C16, which is judged as a whole. It
 * consists of contacts if no row of the 10-10 system is numbered like it. A series that is counted
 * up from 1 could be either, such as C1 to C6. Dropping a row loses seizures, so such a series is
 * taken for contacts only if nothing in the source is surely on the scalp. Otherwise it is a row,
 * and a doubtful one unless the other labels show a cap.
 */
final class Contacts {
  private static final Pattern NAME = Pattern.compile("(\\D{0,24})(\\d{1,3})");

  /** The highest number in each row of the 10-10 system. Some caps add 11 and 12 below it. */
  private static final Map<String, Integer> ROWS =
      Map.ofEntries(
          Map.entry("FP", 2),
          Map.entry("AF", 10),
          Map.entry("F", 12),
          Map.entry("FC", 6),
          Map.entry("FT", 12),
          Map.entry("C", 6),
          Map.entry("T", 12),
          Map.entry("CP", 6),
          Map.entry("TP", 12),
          Map.entry("P", 12),
          Map.entry("PO", 12),
          Map.entry("O", 2));

  /** The makers of dense caps extend the rows in ways of their own, but not beyond this. */
  private static final int LAST_ON_ANY_CAP = 12;

  /** Headboxes name their spare inputs C33, C34 and so on, beside a true C3 and C4. */
  private static final int FIRST_SPARE = 17;

  /** Series of inputs that scalp recordings have too, and that are no sign of an implant. */
  private static final Pattern INPUTS =
      Pattern.compile(
          "(|X|E|EX|EXG|EXT|BP|BIP|ADC|AC|AI|ANALOG|DI|DIF|DIG|IN|INPUT|CH|CHAN|CHANNEL|MISC|GSR|STI|UNUSED|SPARE"
              + "|CHIN|[LR]?LEG|BIO|SENSOR|ANA|ERG)[ _]?0?");

  private final Set<String> names;
  private final Map<String, NavigableSet<Integer>> series = new TreeMap<>();
  private final Set<String> midline;
  private final Set<String> contacts = new HashSet<>();
  private final Set<String> doubtful = new HashSet<>();

  /** Takes a source's labels with their names as written, since T3 and T7 are two contacts. */
  Contacts(List<ChannelLabel> labels) {
    names = labels.stream().flatMap(label -> label.ends().stream()).collect(Collectors.toSet());
    midline =
        labels.stream()
            .map(ChannelLabel::electrode)
            .filter(name -> Electrodes.isScalp(name) && name.endsWith("Z"))
            .collect(Collectors.toSet());
    for (String name : names) {
      if (number(name) >= 0) {
        series.computeIfAbsent(seriesOf(name), unused -> new TreeSet<>()).add(number(name));
      }
    }
    labels.stream()
        .filter(this::joinsNeighbouringContacts)
        .forEach(label -> contacts.add(seriesOf(label.electrode())));
    boolean denseCap = midline.stream().filter(name -> name.matches("(AF|FC|CP|PO)Z")).count() > 1;
    series.forEach(
        (letters, numbers) -> {
          if (ROWS.containsKey(letters)
              ? !fitsRow(letters, denseCap)
              : longestRun(numbers) > 2 || (letters.matches(".+0") && numbers.size() > 1)) {
            contacts.add(letters);
          }
        });
    if (!denseCap) {
      judgeDoubtfulRows();
    }
  }

  boolean contains(String name) {
    return number(name) >= 0 && contacts.contains(seriesOf(name));
  }

  /** Whether a name is taken for a scalp electrode's, but could be a contact's. */
  boolean isDoubtful(String name) {
    return number(name) >= 0 && doubtful.contains(seriesOf(name));
  }

  private void judgeDoubtfulRows() {
    // T3 and T7 are one place on the scalp, so a series that runs through both suggests a shaft.
    boolean throughBoth = IntStream.rangeClosed(2, 7).allMatch(n -> names.contains("T" + n));
    if (throughBoth && !hasTemporalChain()) {
      contacts.add("T");
    }
    boolean implant = hasImplant();
    List<String> rows =
        series.keySet().stream()
            .filter(row -> ROWS.containsKey(row) && !contacts.contains(row))
            .toList();
    List<String> either =
        rows.stream()
            .filter(row -> numbers(row).last() >= FIRST_SPARE || isCountedUp(row, implant))
            .toList();
    long sure =
        rows.stream()
            .filter(row -> numbers(row).last() <= LAST_ON_ANY_CAP && !isCountedUp(row, true))
            .count();
    boolean betweenRows = either.containsAll(List.of("FC", "CP"));
    if (sure == 0 && midline.isEmpty() && (implant || !betweenRows)) {
      if (contacts.addAll(either)) {
        // One shaft makes it likely that shorter series are shafts too.
        judgeDoubtfulRows();
      }
      return;
    }
    for (String row : either) {
      // T1 to T6 are all in clinical use, but not without the electrodes around them.
      boolean expected =
          row.equals("T")
              ? !throughBoth && (!implant || hasTemporalChain())
              : !implant || betweenRows || !isCountedUp(row, true);
      if (sure < 2 || !expected) {
        doubtful.add(row);
      }
    }
  }

  private boolean hasImplant() {
    return contacts.stream()
        .anyMatch(
            letters -> ChannelLabel.mayBeEeg(letters + "1") && !INPUTS.matcher(letters).matches());
  }

  private boolean hasTemporalChain() {
    return (names.contains("F7") || names.contains("F8")) && !contacts.contains("F");
  }

  private boolean fitsRow(String row, boolean denseCap) {
    NavigableSet<Integer> numbers = numbers(row).headSet(FIRST_SPARE, false);
    if (denseCap) {
      return numbers.size() < 3 || numbers.last() <= LAST_ON_ANY_CAP;
    }
    long beyond =
        numbers.stream()
            .filter(n -> n > requireNonNull(ROWS.get(row)) || (n < 5 && row.matches("FT|TP")))
            .filter(n -> !(row.equals("O") && (n == 9 || n == 10)))
            .count();
    return beyond == 0 || numbers.size() < 3;
  }

  /** Beside an implant, less is enough in the rows of which the 10-20 system has no 1, 2 or 5. */
  private boolean isCountedUp(String row, boolean implant) {
    NavigableSet<Integer> numbers = numbers(row).headSet(FIRST_SPARE, false);
    int run = longestRun(numbers);
    boolean fromStart = !numbers.headSet(3).isEmpty();
    return run > 4
        || (fromStart && (run > 2 || numbers.size() > 4))
        || (implant && row.matches("[FCP]") && (fromStart || (run > 2 && numbers.contains(5))));
  }

  /** C3-C4 crosses the head, but no montage has C2-C3, which is a step along a shaft. */
  private boolean joinsNeighbouringContacts(ChannelLabel label) {
    int one = number(label.electrode());
    int other = number(label.reference());
    return Math.min(one, other) > 0
        && Math.min(one, other) % 2 == 0
        && Math.abs(one - other) == 1
        && seriesOf(label.electrode()).equals(seriesOf(label.reference()));
  }

  /** A name's letters, and a zero if its series is written F01 to F16, unlike any row. */
  private String seriesOf(String name) {
    String letters = name.replaceFirst("\\d+$", "");
    boolean padded =
        name.startsWith("0", letters.length())
            || (number(name) >= 10 && names.contains(letters + "09"));
    return padded ? letters + "0" : letters;
  }

  private NavigableSet<Integer> numbers(String letters) {
    return requireNonNull(series.get(letters));
  }

  /** The number that ends a name, or -1. */
  private static int number(String name) {
    Matcher matcher = NAME.matcher(name);
    return matcher.matches() ? Integer.parseInt(matcher.group(2)) : -1;
  }

  private static int longestRun(NavigableSet<Integer> numbers) {
    int longest = 0;
    int run = 0;
    for (int number : numbers) {
      run = numbers.contains(number - 1) ? run + 1 : 1;
      longest = Math.max(longest, run);
    }
    return longest;
  }
}
