package io.ictus.report;

import static j2html.TagCreator.div;
import static j2html.TagCreator.each;
import static j2html.TagCreator.p;
import static j2html.TagCreator.table;
import static j2html.TagCreator.tbody;
import static j2html.TagCreator.td;
import static j2html.TagCreator.th;
import static j2html.TagCreator.thead;
import static j2html.TagCreator.tr;

import j2html.tags.DomContent;
import j2html.tags.specialized.TdTag;
import j2html.tags.specialized.TrTag;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Builds tables of bounded length. */
final class Tables {
  private Tables() {}

  /**
   * Returns a table with a row for each of the first {@code most} items, and a line that counts any
   * others.
   */
  static <T> DomContent of(
      List<String> headings, List<T> items, int most, BiFunction<Integer, T, TrTag> row) {
    int shown = Math.min(most, items.size());
    return div(
        table(
            thead(tr(each(headings, heading -> th(heading).attr("scope", "col")))),
            tbody().with(IntStream.range(0, shown).mapToObj(i -> row.apply(i, items.get(i))))),
        shown < items.size()
            ? leftOut("the last " + (items.size() - shown) + " of " + items.size() + " rows.")
            : null);
  }

  /** Returns a cell that stays on one line. */
  static TdTag brief(String text) {
    return td(text).withClass("brief");
  }

  static DomContent leftOut(String what) {
    return p("Left out to keep this page small: " + what).withClass("left-out");
  }

  static DomContent note(String text) {
    return p(text).withClass("note");
  }
}
