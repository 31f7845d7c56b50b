package io.ictus.report;

import static j2html.TagCreator.b;
import static j2html.TagCreator.div;
import static j2html.TagCreator.each;
import static j2html.TagCreator.h2;
import static j2html.TagCreator.li;
import static j2html.TagCreator.p;
import static j2html.TagCreator.section;
import static j2html.TagCreator.td;
import static j2html.TagCreator.text;
import static j2html.TagCreator.tr;
import static j2html.TagCreator.ul;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Score;
import io.ictus.signal.montage.Montage;
import j2html.tags.DomContent;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** Names the models that scored the period, and gives their known error rates. */
final class ModelSection {
  private static final int MAX_MODELS = 10;

  private ModelSection() {}

  static DomContent of(Findings findings) {
    List<String> names = names(findings);
    return section(
            h2("The model and its known error rates"),
            names.isEmpty()
                ? p(
                    "It is not known which model scored this period, so its error rates are unknown.")
                : null,
            each(names.stream().limit(MAX_MODELS).map(name -> describe(name, findings))),
            names.size() > MAX_MODELS
                ? Tables.leftOut(Words.count(names.size() - MAX_MODELS, "more model") + ".")
                : null)
        .withClass("whole");
  }

  /** Returns one sentence for the summary on how many seizures go unseen. */
  static String missRate(Findings findings) {
    List<String> names = names(findings);
    ModelCard card = names.size() == 1 ? findings.models().get(names.get(0)) : null;
    List<ModelCard.Rates> fitting =
        card == null || card.learntFromSimulation()
            ? List.of()
            : card.rates().stream().filter(rates -> fits(rates, findings)).toList();
    return fitting.size() == 1 && fitting.get(0).figures().path("seizures").asLong() > 0
        ? "The detector misses seizures: in tests on "
            + (Montage.areFew(findings.derivations().getMin())
                ? "a few derivations, which need not have been these,"
                : "a full montage")
            + " it found "
            + fitting.get(0).found()
            + "."
        : "The detector can miss seizures and raise false alerts; see its error rates below.";
  }

  private static List<String> names(Findings findings) {
    return findings.parts().stream()
        .flatMap(
            part ->
                Stream.concat(
                    part.scores().stream().map(Score::getModel),
                    part.latest(AlertKind.ICTAL)
                        .filter(alert -> findings.covers(part, part.spanOf(alert)))
                        .map(Alert::getModel)))
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  private static DomContent describe(String name, Findings findings) {
    ModelCard card = findings.models().get(name);
    if (card == null) {
      return p(
          text("Model "),
          b(Words.quoted(name)),
          text(". Its bundle is not available here, so its error rates are unknown."));
    }
    List<ModelCard.Rates> rates = card.rates();
    return div(
        p(
            text("Model "),
            b(Words.quoted(name)),
            text(
                card.sensitivity()
                    .map(level -> " at " + level + " sensitivity")
                    .orElse(" with thresholds of its own")),
            text(". Networks: "),
            Words.quoted(card.networks()),
            text("."),
            card.learntFromSimulation()
                ? b(" It was trained on simulated EEG, so its figures say little about patients.")
                : null),
        rates.isEmpty()
            ? p(b("Its error rates are unknown: the bundle holds no test with these settings."))
            : Tables.of(
                List.of("Test", "Seizures found", "Median delay", "False alerts"),
                rates,
                rates.size(),
                (i, one) ->
                    tr(
                            td(one.test() + (fits(one, findings) ? " (as here)" : "")),
                            Tables.brief(one.found()),
                            Tables.brief(one.delay()),
                            td(one.falseAlerts()))
                        .withCondClass(fits(one, findings), "marked")),
        ul(each(card.cautions(), caution -> li(Words.quoted(caution)))).withClass("note"));
  }

  private static boolean fits(ModelCard.Rates rates, Findings findings) {
    IntSummaryStatistics counts = findings.derivations();
    return counts.getCount() > 0
        && rates.few() != null
        && (rates.few() ? Montage.areFew(counts.getMin()) : !Montage.areFew(counts.getMax()));
  }
}
