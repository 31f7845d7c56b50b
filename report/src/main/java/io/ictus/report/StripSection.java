package io.ictus.report;

import static j2html.TagCreator.b;
import static j2html.TagCreator.div;
import static j2html.TagCreator.each;
import static j2html.TagCreator.figcaption;
import static j2html.TagCreator.figure;
import static j2html.TagCreator.h2;
import static j2html.TagCreator.p;
import static j2html.TagCreator.section;
import static j2html.TagCreator.text;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.schemas.event.Origin;
import io.ictus.signal.display.DisplayFilters;
import io.ictus.signal.display.Traces;
import io.ictus.signal.montage.Montage;
import j2html.TagCreator;
import j2html.tags.DomContent;
import java.io.IOException;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A strip of EEG for each seizure, or for as many as there is room for. */
final class StripSection {
  /** About the size of one trace of a strip. It decides how many strips are read. */
  private static final int TRACE_BYTES = 7000;

  private final Assessment assessment;
  private final String prefix;
  private final NavigableMap<Integer, String> figures = new TreeMap<>();
  private final Set<Integer> notKept = new TreeSet<>();

  /** Reads and draws the strips. The ids of their elements start with the prefix. */
  StripSection(Assessment assessment, String prefix, long maxBytes)
      throws IOException, InterruptedException {
    this.assessment = assessment;
    this.prefix = prefix;
    IntSummaryStatistics derivations = assessment.findings().derivations();
    // The rest of a strip takes as much room as one more trace.
    int traces =
        1 + (derivations.getCount() == 0 ? Montage.DOUBLE_BANANA.size() : derivations.getMax());
    List<Integer> chosen =
        byPriority().stream().limit(Math.max(0, maxBytes / TRACE_BYTES / traces)).toList();
    for (int index : new TreeSet<>(chosen)) {
      Seizure seizure = assessment.seizures().get(index);
      Findings.Part part = seizure.part();
      long onset = (long) seizure.span().from() - part.offsetSeconds();
      // Before the part's start, the bed may have held another patient.
      long from = Math.max(part.fromSecond(), onset - StripChart.BEFORE_SECONDS);
      long to = Math.min(part.toSecond(), from + StripChart.SECONDS);
      Traces page = part.eeg().between(from, to, DisplayFilters.USUAL);
      DisplayFilters filters = MainsHum.filtersFor(page);
      if (!filters.equals(DisplayFilters.USUAL)) {
        page = part.eeg().between(from, to, filters);
      }
      if (page.traces().isEmpty()) {
        notKept.add(index);
      } else {
        figures.put(index, drawn(index, seizure, page, filters).render());
      }
    }
    long left = maxBytes;
    for (int index : chosen) {
      left -= figures.getOrDefault(index, "").getBytes(UTF_8).length;
      if (left < 0) {
        figures.remove(index);
      }
    }
  }

  /** Returns the id of a seizure's strip by its index, or null if it has none. */
  @Nullable String idOf(int index) {
    return figures.containsKey(index) ? id(index) : null;
  }

  @Nullable DomContent render() {
    int all = assessment.seizures().size();
    int noRoom = all - figures.size() - notKept.size();
    return all == 0
        ? null
        : section(
            h2("EEG at each onset"),
            Tables.note(
                "▶ marks the derivations that the model attended to. Each strip has its own sensitivity: see its scale bar. Any ECG is not to scale."),
            noRoom == 0
                ? null
                : Tables.leftOut(
                    "the strips of %s of the %s. The first, the longest and the last come first, then others spread evenly. A page on less EEG has room for more."
                        .formatted(noRoom, Words.count(all, "seizure"))),
            notKept.isEmpty()
                ? null
                : p(
                    "The EEG is not available for no. "
                        + notKept.stream()
                            .map(index -> Integer.toString(index + 1))
                            .collect(Collectors.joining(", "))
                        + "."),
            each(figures.values().stream().map(TagCreator::rawHtml)));
  }

  /** Returns the seizures' indices in such an order that any first few are a fair sample. */
  private Set<Integer> byPriority() {
    List<Seizure> all = assessment.seizures();
    Set<Integer> order = new LinkedHashSet<>();
    assessment
        .longest()
        .ifPresent(longest -> order.addAll(List.of(0, all.indexOf(longest), all.size() - 1)));
    for (long parts = 2; order.size() < all.size(); parts *= 2) {
      for (long i = 0; i < parts; i++) {
        // Reversing the bits spreads each round of halving over the whole period.
        long place = Long.reverse(i) >>> (Long.numberOfLeadingZeros(parts) + 1);
        order.add((int) (place * all.size() / parts));
      }
    }
    return order;
  }

  private DomContent drawn(int index, Seizure seizure, Traces page, DisplayFilters filters) {
    TimeAxis axis = assessment.findings().axis();
    StripChart chart = new StripChart(seizure, page);
    return figure(
            figcaption(
                b(
                    "No. %s, %s, %s. "
                        .formatted(
                            index + 1, axis.dateAndTime(seizure.span().from()), seizure.length())),
                text(seizure.standing() + ". "),
                Words.quoted(assessment.findings().subject()),
                text(
                    seizure.part().session().getOrigin() == Origin.SIMULATED
                        ? " (simulated)."
                        : "."),
                div(chart.settings(filters)).withClass("note")),
            chart.draw(axis))
        .withId(id(index));
  }

  private String id(int index) {
    return prefix + "-seizure-" + (index + 1);
  }
}
