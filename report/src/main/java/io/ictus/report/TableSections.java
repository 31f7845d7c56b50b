package io.ictus.report;

import static j2html.TagCreator.a;
import static j2html.TagCreator.div;
import static j2html.TagCreator.each;
import static j2html.TagCreator.h2;
import static j2html.TagCreator.p;
import static j2html.TagCreator.q;
import static j2html.TagCreator.section;
import static j2html.TagCreator.span;
import static j2html.TagCreator.td;
import static j2html.TagCreator.text;
import static j2html.TagCreator.tr;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Review;
import j2html.tags.DomContent;
import j2html.tags.specialized.TdTag;
import j2html.tags.specialized.TrTag;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sections of a report that are tables. One that has nothing to list is null, or says so. */
final class TableSections {
  /** The ACNS's electrographic seizure lasts at least this long. */
  private static final int LEAST_SEIZURE_SECONDS = 10;

  private static final int MAX_FAULTS = 40;

  private final Assessment assessment;
  private final TimeAxis axis;
  private final SignalQuality quality;
  private final List<Span> assessed;
  private final int maxRows;

  TableSections(Assessment assessment, int maxRows) {
    this.assessment = assessment;
    this.maxRows = maxRows;
    axis = assessment.findings().axis();
    quality = assessment.quality();
    assessed = assessment.assessed();
  }

  /** {@code link} gives the id of a seizure's strip by its index, or null if it has none. */
  @Nullable DomContent seizures(IntFunction<@Nullable String> link) {
    if (assessment.seizures().isEmpty()) {
      return null;
    }
    return section(
        h2("Seizures"),
        Tables.note(
            "Onsets and ends are the detector's estimates unless a reviewer corrected them, and the true"
                + " onset may be earlier. The derivations are those that the model attended to, which"
                + " need not be where the seizure began. The score is not a calibrated probability."),
        Tables.of(
            List.of("No.", "Onset", "Length", "Derivations", "Score", "Review"),
            assessment.seizures(),
            maxRows,
            (i, seizure) -> {
              String strip = link.apply(i);
              String number = Integer.toString(i + 1);
              return tr(
                  strip == null ? td(number) : td(a(number).withHref("#" + strip)), cells(seizure));
            }));
  }

  @Nullable DomContent rejected() {
    return assessment.rejected().isEmpty()
        ? null
        : section(
            h2("Alerts that reviewers marked false"),
            Tables.of(
                List.of("Onset", "Length", "Derivations", "Score", "Review"),
                assessment.rejected(),
                maxRows,
                (i, seizure) -> tr(cells(seizure))));
  }

  @Nullable DomContent alerts(AlertKind kind, String heading) {
    List<Span> spans = assessment.alerts(kind);
    return spans.isEmpty()
        ? null
        : section(
            h2(heading),
            Tables.note(
                "Machine findings, as they were raised. They take no account of later verdicts."),
            Tables.of(
                List.of("From", "To", "Length"), spans, maxRows, (i, span) -> tr(cells(span))));
  }

  @Nullable DomContent burden() {
    List<Span> hours = assessment.hours();
    return hours.isEmpty()
        ? null
        : section(
                h2("Seizure burden by hour"),
                Tables.note(
                    "Burden is the share of the time that could be assessed. A bar spans 60 minutes, and its line marks the 12 that define status epilepticus."),
                Tables.of(
                    List.of("From", "Usable signal", "Onsets", "In seizure", "Burden", ""),
                    hours,
                    maxRows,
                    (i, hour) -> hour(hour)))
            .withCondClass(hours.size() <= 30, "whole");
  }

  DomContent unusable() {
    List<Span> spans =
        Stream.concat(quality.missing().stream(), quality.poor().stream())
            .sorted(Comparator.comparingDouble(Span::from))
            .toList();
    Set<Span> poor = Set.copyOf(quality.poor());
    return section(
        h2("Time without usable signal"),
        Tables.note(
            "Signal is missing where none was scored, or it was scored too late for timely alerts. It is"
                + " poor where half of the channels or more were flat, railed or noisy. A seizure in that time may have gone unseen. Movement and"
                + " muscle artefact are not counted."),
        spans.isEmpty()
            ? p(quality.usable().isEmpty() ? "There was no signal at all." : "None by that rule.")
            : Tables.of(
                List.of("From", "To", "Length", "Signal"),
                spans,
                maxRows,
                (i, span) -> tr(cells(span), td(poor.contains(span) ? "Poor" : "Missing"))),
        faultyChannels());
  }

  private @Nullable DomContent faultyChannels() {
    Map<String, List<String>> byFault = new LinkedHashMap<>();
    quality.faultySeconds().entrySet().stream()
        .sorted(Map.Entry.<SignalQuality.Fault, Double>comparingByValue().reversed())
        .forEach(
            one ->
                byFault
                    .computeIfAbsent(
                        one.getKey().kind() + " for " + Words.duration(one.getValue()),
                        unused -> new ArrayList<>())
                    .add(one.getKey().channel()));
    return byFault.isEmpty()
        ? null
        : Tables.of(
            List.of("Fault", "Channels"),
            List.copyOf(byFault.entrySet()),
            Math.min(maxRows, MAX_FAULTS),
            (i, fault) ->
                tr(
                    Tables.brief(Words.plain(fault.getKey(), 40)),
                    td(Words.quoted(String.join(", ", fault.getValue())))));
  }

  @Nullable DomContent annotations() {
    List<Map.Entry<Span, String>> notes = assessment.findings().annotations();
    return notes.isEmpty()
        ? null
        : section(
            h2("The recording's own annotations"),
            Tables.note("These are as the recording has them. The detector does not use them."),
            Tables.of(
                List.of("At", "Length", "Text"),
                notes,
                maxRows,
                (i, note) ->
                    tr(
                        Tables.brief(axis.dayAndTime(note.getKey().from())),
                        Tables.brief(
                            note.getKey().seconds() > 0
                                ? Words.duration(note.getKey().seconds())
                                : ""),
                        td(Words.quoted(note.getValue())))));
  }

  @Nullable DomContent warnings() {
    List<String> warnings =
        assessment.findings().parts().stream()
            .flatMap(part -> part.warnings().stream())
            .distinct()
            .toList();
    return warnings.isEmpty()
        ? null
        : section(
            h2("Warnings about the recording"),
            Tables.of(List.of(), warnings, maxRows, (i, warning) -> tr(td(Words.quoted(warning)))));
  }

  private TrTag hour(Span hour) {
    double usable = hour.coveredBy(quality.usable());
    double ictal = hour.coveredBy(assessment.ictal());
    long onsets =
        assessment.seizures().stream().filter(one -> hour.holds(one.span().from())).count();
    TrTag row =
        tr(
            Tables.brief(axis.dayAndTime(hour.from())),
            Tables.brief(usable > 0 ? Words.duration(usable) : "none"));
    if (ictal == 0 && (usable == 0 || !assessment.findings().hasAllAlerts())) {
      return row.withClass("unusable")
          .with(td(usable == 0 ? "Not assessed" : "Unknown").attr("colspan", 4));
    }
    return row.withCondClass(ictal >= Assessment.STATUS_HOURLY_SECONDS, "marked")
        .with(
            td(Long.toString(onsets)),
            Tables.brief(ictal > 0 ? Words.duration(ictal) : "none found"),
            Tables.brief(ictal > 0 ? Words.percent(ictal, hour.coveredBy(assessed)) : ""),
            td(
                new Svg("svg")
                    .withClass("bar")
                    .attr("viewBox", "0 0 50 3")
                    .with(
                        Svg.rect("track", 0, 0, 50, 3),
                        Svg.rect("seizure", 0, 0, 50 * ictal / Assessment.HOUR, 3),
                        Svg.line("axis", 10, 0, 10, 3))));
  }

  private DomContent cells(Span span) {
    return each(
        Tables.brief(axis.dayAndTime(span.from())),
        Tables.brief(axis.dayAndTime(span.to())),
        Tables.brief(Words.duration(span.seconds())));
  }

  private DomContent cells(Seizure seizure) {
    Alert alert = seizure.alert();
    Review review = seizure.review();
    TdTag standing = td(seizure.standing());
    if (review != null) {
      standing.with(text(": "), Words.quoted(review.getBy()));
      if (!review.getNote().isBlank()) {
        standing.with(text(", "), q(Words.quoted(review.getNote())));
      }
    }
    remarks(seizure).forEach(remark -> standing.with(div(remark).withClass("note")));
    return each(
        Tables.brief(axis.dayAndTime(seizure.span().from())),
        Tables.brief(seizure.length()),
        td(Words.quoted(String.join(", ", seizure.derivations()))).withClass("wide"),
        td(alert == null ? "" : String.format(Locale.ROOT, "%.2f", alert.getConfidence())),
        standing);
  }

  private List<String> remarks(Seizure seizure) {
    List<String> remarks = new ArrayList<>();
    Span span = seizure.span();
    Alert alert = seizure.alert();
    if (alert != null && !seizure.whole().equals(seizure.part().spanOf(alert))) {
      remarks.add("The reviewer corrected its times.");
    }
    if (seizure.whole().from() < seizure.reported().from()) {
      remarks.add("It began before the time reported.");
    }
    if (seizure.isUnfinished()) {
      remarks.add("Its end was not seen.");
    } else if (span.to() > seizure.reported().to()) {
      remarks.add("It went on after the time reported.");
    } else if (span.seconds() < LEAST_SEIZURE_SECONDS) {
      remarks.add("Shorter than the ACNS's 10 s for a seizure.");
    }
    double missing = span.coveredBy(quality.missing());
    if (missing > 0) {
      remarks.add("Includes " + Words.duration(missing) + " without signal.");
    }
    if (span.coveredBy(quality.poor()) > 0) {
      remarks.add("The signal was poor.");
    }
    return remarks;
  }
}
