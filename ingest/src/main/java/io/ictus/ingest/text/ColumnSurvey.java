package io.ictus.ingest.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the heading and the first cells of each column show. The lists have an entry a column. */
final class ColumnSurvey {
  final List<Heading> headings;
  final List<ColumnContent> contents = new ArrayList<>();
  final List<Long> filledCells = new ArrayList<>();

  private final String channelFamily;

  ColumnSurvey(Path file, TableShape table, OptionalDouble rateHz) throws IOException {
    headings =
        IntStream.range(0, table.headings().size())
            .mapToObj(c -> Heading.of(table.headings().get(c), table.units().get(c)))
            .toList();
    channelFamily = largestFamily(headings);
    readCells(file, table, rateHz);
  }

  /** The family of the most headings that differ only in a number, or "#" if there is none. */
  private static String largestFamily(List<Heading> headings) {
    return headings.stream()
        .collect(Collectors.groupingBy(Heading::family, Collectors.counting()))
        .entrySet()
        .stream()
        .filter(family -> family.getKey().contains("#") && family.getValue() > 1)
        .max(Map.Entry.<String, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse("#");
  }

  /** Whether the heading makes a column a channel, whatever its cells look like. */
  boolean namesChannel(int column) {
    Heading heading = headings.get(column);
    return heading.isElectrode() || heading.isNumbered() || heading.family().equals(channelFamily);
  }

  /** A column of unknown meaning that is empty at first is judged by its later cells. */
  private void readCells(Path file, TableShape table, OptionalDouble rateHz) throws IOException {
    List<Integer> late =
        IntStream.range(0, headings.size())
            .filter(c -> table.rows().get(0).get(c).isEmpty() && !namesChannel(c))
            .filter(c -> !headings.get(c).label().isEmpty() && !headings.get(c).isMarker())
            .boxed()
            .toList();
    Map<Integer, List<String>> lateCells = LateCells.of(file, table, late);
    for (int c = 0; c < headings.size(); c++) {
      int column = c;
      List<String> cells =
          lateCells.getOrDefault(c, table.rows().stream().map(row -> row.get(column)).toList());
      contents.add(ColumnContent.of(cells, rateHz));
      filledCells.add(cells.stream().filter(cell -> !cell.isEmpty()).count());
    }
  }
}
