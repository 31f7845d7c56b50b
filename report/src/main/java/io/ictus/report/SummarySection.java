package io.ictus.report;

import static j2html.TagCreator.dd;
import static j2html.TagCreator.div;
import static j2html.TagCreator.dl;
import static j2html.TagCreator.dt;
import static j2html.TagCreator.each;
import static j2html.TagCreator.h1;
import static j2html.TagCreator.h2;
import static j2html.TagCreator.p;
import static j2html.TagCreator.text;

import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.montage.Montage;
import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The heading and the summary, in the words of the ACNS's terminology of 2021. */
final class SummarySection {
  private static final int MAX_SOURCES = 6;

  private final Assessment assessment;
  private final Findings findings;
  private final TimeAxis axis;
  private final SignalQuality quality;

  SummarySection(Assessment assessment) {
    this.assessment = assessment;
    findings = assessment.findings();
    axis = findings.axis();
    quality = assessment.quality();
  }

  DomContent render() {
    Span period = findings.period();
    return div(
        h1(text("EEG report: "), Words.quoted(findings.subject())),
        findings.has(Origin.SIMULATED)
            ? p("SIMULATED DATA. This report holds EEG that came from no patient.")
                .withClass("simulated")
            : null,
        dl(
            entry(
                "Period",
                "%s to %s (%s)"
                    .formatted(
                        axis.dateAndTime(period.from()),
                        axis.dateAndTime(period.to()),
                        Words.duration(period.seconds()))),
            entry("Times", axis.description()),
            dt("Source"),
            dd(sources())),
        h2("Summary"),
        p(headline()).withClass(assessment.seizures().isEmpty() ? "headline" : "headline found"),
        dl(
            assessment.seizures().isEmpty() && assessment.rejected().isEmpty()
                ? null
                : entry("Review", review()),
            assessment.longest().map(longest -> entry("Seizures", seizures(longest))).orElse(null),
            assessment.worstHour().map(hour -> entry("Seizure burden", burden(hour))).orElse(null),
            entry("Status epilepticus", status()),
            entry("Signal", signal()),
            entry(
                "Limits",
                ModelSection.missRate(findings)
                    + " The background, interictal discharges, rhythmic and periodic patterns and"
                    + " clinical signs were not assessed.")));
  }

  /** Returns the main finding. It never mentions an absence of seizures without its limits. */
  String headline() {
    if (findings.hasAllAlerts()) {
      return finding();
    }
    return "Incomplete: some of this period's alerts are no longer kept, so seizures and lost signal may be missing here."
        + (assessment.seizures().isEmpty() ? "" : " " + finding());
  }

  private String finding() {
    int count = assessment.seizures().size();
    String unusable =
        quality.unusableSeconds() > 0
            ? " There was no usable signal for " + Words.duration(quality.unusableSeconds()) + "."
            : "";
    if (count > 0) {
      long unreviewed = assessment.seizures().stream().filter(one -> one.review() == null).count();
      return Words.count(count, (unreviewed > 0 ? "possible " : "") + "electrographic seizure")
          + (unreviewed == count
              ? ", found by machine and not reviewed."
              : unreviewed == 0
                  ? ", confirmed or added by a reviewer."
                  : ", " + unreviewed + " not reviewed.")
          + (assessment.meetsStatusCriteria()
              ? (unreviewed > 0 ? " If confirmed, this is" : " This is") + " status epilepticus."
              : "")
          + unusable;
    }
    if (quality.usable().isEmpty()) {
      return "No usable signal. Nothing can be said about seizures in this period.";
    }
    String found =
        (assessment.rejected().isEmpty()
                ? "The detector raised no seizure alert"
                : "Reviewers marked every seizure alert false")
            + " in "
            + Words.duration(quality.usableSeconds())
            + " of usable signal. This does not rule out seizures.";
    return quality.unusableSeconds() > quality.usableSeconds()
        ? "Most of this period could not be assessed." + unusable + " " + found
        : found + unusable;
  }

  private DomContent sources() {
    List<String> sources =
        findings.parts().stream()
            .map(Findings.Part::session)
            .map(
                session ->
                    session.getRecording().orElse("Bed " + session.getBed())
                        + switch (session.getOrigin()) {
                          case LIVE -> " (live)";
                          case REPLAY -> " (recorded earlier)";
                          case SIMULATED -> " (simulated)";
                        })
            .distinct()
            .toList();
    int more = sources.size() - MAX_SOURCES;
    return Words.quoted(
        sources.isEmpty()
            ? "No EEG"
            : sources.stream().limit(MAX_SOURCES).collect(Collectors.joining(", "))
                + (more > 0 ? " and " + more + " more" : "")
                + (findings.parts().size() > 1
                    ? ", in " + findings.parts().size() + " sessions"
                    : ""));
  }

  private String review() {
    List<Seizure> all = assessment.seizures();
    long unreviewed = all.stream().filter(one -> one.review() == null).count();
    long added = all.stream().filter(one -> one.alert() == null).count();
    long confirmed = all.size() - unreviewed - added;
    int rejected = assessment.rejected().size();
    return unreviewed == all.size() && rejected == 0
        ? "No reviewer has given a verdict. Read the EEG before acting on a finding."
        : "Of %s: %s confirmed, %s marked false and not counted, %s not reviewed. Reviewers added %s that the detector missed."
            .formatted(
                Words.count(confirmed + rejected + unreviewed, "seizure alert"),
                confirmed,
                rejected,
                unreviewed,
                Words.count(added, "seizure"));
  }

  private String seizures(Seizure longest) {
    List<Seizure> all = assessment.seizures();
    String first = axis.dayAndTime(all.get(0).span().from());
    if (all.size() == 1) {
      return "Onset at " + first + ", lasting " + longest.length() + ".";
    }
    double[] lengths = all.stream().mapToDouble(one -> one.span().seconds()).sorted().toArray();
    return "The first began at %s and the last at %s. The median length was %s; the longest (no. %s) lasted %s."
        .formatted(
            first,
            axis.dayAndTime(all.get(all.size() - 1).span().from()),
            Words.duration((lengths[lengths.length / 2] + lengths[(lengths.length - 1) / 2]) / 2),
            all.indexOf(longest) + 1,
            longest.length());
  }

  private String burden(Span worst) {
    double total = Span.total(assessment.ictal());
    double most = worst.coveredBy(assessment.ictal());
    double period = findings.period().seconds();
    return "%s, or %s of the time that could be assessed."
            .formatted(
                Words.duration(total), Words.percent(total, Span.total(assessment.assessed())))
        + (period < Assessment.HOUR
            ? ""
            : " The most in any 60 minutes was %s (%s), from %s."
                .formatted(
                    Words.duration(most),
                    Words.percent(most, Assessment.HOUR),
                    axis.dayAndTime(worst.from())));
  }

  private String status() {
    List<String> met = new ArrayList<>();
    assessment
        .continuousStatus()
        .ifPresent(
            span ->
                met.add(
                    Words.duration(span.seconds())
                        + " of continuous seizure from "
                        + axis.dayAndTime(span.from())));
    assessment
        .hourlyStatus()
        .ifPresent(
            hour ->
                met.add(
                    "seizures in %s of the 60 minutes from %s"
                        .formatted(
                            Words.percent(hour.coveredBy(assessment.ictal()), Assessment.HOUR),
                            axis.dayAndTime(hour.from()))));
    int alerts = assessment.alerts(AlertKind.STATUS_EPILEPTICUS).size();
    String alerted =
        alerts == 0 ? "" : " The detector raised " + Words.count(alerts, "alert") + " for it.";
    if (!met.isEmpty()) {
      double bridged =
          Span.union(
                  Stream.concat(
                      assessment.ictal().stream(), assessment.continuousStatus().stream()))
              .stream()
              .mapToDouble(span -> span.coveredBy(quality.missing()))
              .sum();
      return "The seizures listed meet the criteria for electrographic status epilepticus: "
          + String.join("; ", met)
          + "."
          + (bridged > 0
              ? " They are taken to have gone on through "
                  + Words.duration(bridged)
                  + " without signal."
              : "")
          + alerted;
    }
    return quality.usable().isEmpty() || !findings.hasAllAlerts()
        ? "Could not be assessed." + alerted
        : "What was found in this period does not meet the criteria (10 continuous minutes, or 20 % of any 60 minutes)."
            + alerted;
  }

  private String signal() {
    IntSummaryStatistics counts = findings.derivations();
    double period = findings.period().seconds();
    return "Usable for %s (%s)."
            .formatted(
                Words.duration(quality.usableSeconds()),
                Words.percent(quality.usableSeconds(), period))
        + (quality.missing().isEmpty()
            ? ""
            : " Missing for " + Words.duration(Span.total(quality.missing())) + ".")
        + (quality.poor().isEmpty()
            ? ""
            : " Poor for " + Words.duration(Span.total(quality.poor())) + ".")
        + (counts.getCount() == 0
            ? ""
            : " Scored on "
                + (counts.getMin() < counts.getMax() ? counts.getMin() + " to " : "")
                + Words.count(counts.getMax(), "derivation")
                + (Montage.areFew(counts.getMin())
                    ? ". So few leave much of the scalp unseen: expect more missed seizures and false alerts."
                    : "."));
  }

  private static DomContent entry(String term, String text) {
    return each(dt(term), dd(text));
  }
}
