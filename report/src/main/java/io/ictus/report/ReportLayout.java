package io.ictus.report;

import static j2html.TagCreator.article;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import j2html.tags.DomContent;
import java.io.IOException;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Puts the sections of one report in order, and fits them into a number of bytes. Where room is
 * short, strips go first, then rows beyond a few, and then the trends.
 */
final class ReportLayout {
  private static final int MAX_ROWS = 2000;
  private static final int FEW_ROWS = 30;

  /** This is for the words round the strips, and the links to them. */
  private static final int SPARE_BYTES = 1000;

  private final Assessment assessment;
  private final String id;

  ReportLayout(Assessment assessment, String id) {
    this.assessment = assessment;
    this.id = id;
  }

  /**
   * Returns the report as HTML, or empty if not even its shortest form fits.
   *
   * @param maxBytes for all but the strips
   * @param roomForStrips gives the bytes for the strips from those that the rest has taken
   */
  Optional<String> fit(long maxBytes, LongUnaryOperator roomForStrips)
      throws IOException, InterruptedException {
    StripSection noStrips = new StripSection(assessment, id, 0);
    DomContent trends = TrendChart.of(assessment);
    for (int rows = MAX_ROWS; rows >= FEW_ROWS; rows /= 4) {
      long taken = bytes(render(trends, rows, noStrips)) + (long) SPARE_BYTES;
      if (taken <= maxBytes) {
        long left = roomForStrips.applyAsLong(taken);
        return Optional.of(
            render(trends, rows, new StripSection(assessment, id, left - left / 100)));
      }
    }
    return Optional.of(render(Tables.leftOut("the trends."), FEW_ROWS, noStrips))
        .filter(html -> bytes(html) <= maxBytes);
  }

  static int bytes(String html) {
    return html.getBytes(UTF_8).length;
  }

  private String render(@Nullable DomContent trends, int maxRows, StripSection strips) {
    TableSections tables = new TableSections(assessment, maxRows);
    return article(
            new SummarySection(assessment).render(),
            trends,
            tables.warnings(),
            tables.seizures(strips::idOf),
            tables.rejected(),
            tables.alerts(AlertKind.STATUS_EPILEPTICUS, "Alerts for status epilepticus"),
            tables.alerts(AlertKind.PREICTAL, "Preictal warnings"),
            tables.burden(),
            tables.unusable(),
            ModelSection.of(assessment.findings()),
            tables.annotations(),
            strips.render())
        .withId(id)
        .withCondClass(assessment.findings().has(Origin.SIMULATED), "of-simulation")
        .render();
  }
}
