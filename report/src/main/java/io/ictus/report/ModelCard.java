package io.ictus.report;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What a model's bundle says of its training and its error rates.
 *
 * @param manifest the bundle's manifest, with the alert settings that are in use as its policy
 */
@API(status = INTERNAL)
public record ModelCard(JsonNode manifest) {
  private static final String NORMAL = "normal";

  /**
   * The outcome of one test.
   *
   * @param few whether it was on few derivations; null if it was on any number
   */
  record Rates(String test, @Nullable Boolean few, JsonNode figures) {
    String found() {
      long seizures = figures.path("seizures").asLong();
      long found = figures.path("found").asLong();
      return seizures > 0 && figures.path("found").isNumber()
          ? found + " of " + seizures + " (" + Math.round(100.0 * found / seizures) + " %)"
          : "unknown";
    }

    String delay() {
      JsonNode delay = figures.path("medianDelaySeconds");
      return isFinite(delay) ? Words.number(delay.asDouble(), 1) + " s" : "unknown";
    }

    String falseAlerts() {
      double hours = figures.path("backgroundHours").asDouble();
      if (!(hours > 0.01 && hours < 1e9) || !figures.path("falseAlerts").isNumber()) {
        return "unknown";
      }
      long count = figures.path("falseAlerts").asLong();
      // With no event, the 95 % interval of a Poisson count ends at -ln(0.025).
      return count
          + " in "
          + Words.number(hours, 1)
          + " h"
          + (count == 0
              ? ", which allows up to " + Words.number(-Math.log(0.025) * 24 / hours, 0)
              : ", or " + Words.number(count * 24.0 / hours, 1))
          + " a day";
    }
  }

  /** Returns the level whose thresholds are in use, or empty if they are those of no level. */
  Optional<String> sensitivity() {
    return Stream.of(NORMAL, "low", "high")
        .filter(level -> manifest.path("sensitivities").path(level).equals(manifest.path("policy")))
        .findFirst();
  }

  /** Returns the tests that were made with the thresholds in use. */
  List<Rates> rates() {
    String level = sensitivity().orElse("");
    JsonNode figures = manifest.path("figures");
    JsonNode byMontage =
        level.equals(NORMAL)
            ? figures.path("crossValidationByMontage")
            : figures.path("crossValidationBySensitivity").path(level);
    List<Rates> rates = new ArrayList<>();
    rates.add(new Rates("Cross-validation, full montage", false, byMontage.path("full")));
    rates.add(new Rates("Cross-validation, few derivations", true, byMontage.path("few")));
    if (level.equals(NORMAL)) {
      if (byMontage.isEmpty()) {
        rates.add(new Rates("Cross-validation", null, figures.path("crossValidation")));
      }
      rates.add(new Rates("Subjects left out of training", null, figures.path("leftOutSubjects")));
      rates.add(
          new Rates(
              "Later recordings of the patient it was adapted to",
              null,
              figures.path("laterRecordingsAfter")));
    }
    return rates.stream().filter(one -> one.figures.isObject()).toList();
  }

  /** Returns what the bundle's maker wants known about those tests. */
  List<String> cautions() {
    JsonNode cautions = manifest.path("figures").path("cautions");
    return cautions.valueStream().limit(20).map(JsonNode::asText).toList();
  }

  boolean learntFromSimulation() {
    return manifest.path("training").findValues("simulated").stream().anyMatch(JsonNode::asBoolean);
  }

  /** Names each network with the start of its digest, which tells two bundles of one name apart. */
  String networks() {
    return manifest
        .path("members")
        .valueStream()
        .map(
            one ->
                "%s %.8s".formatted(one.path("architecture").asText(), one.path("sha256").asText()))
        .collect(Collectors.joining(", "));
  }

  private static boolean isFinite(JsonNode value) {
    return value.isNumber() && Double.isFinite(value.asDouble());
  }
}
