package io.ictus.cli.serve;

import io.ictus.cli.options.OptionChecks;
import io.ictus.schemas.ReviewRetention;
import io.ictus.schemas.TopicPlan;
import io.ictus.signal.InvalidInputException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for the topics' partitions, replicas and retention. */
final class TopicOptions {
  private static final String FOREVER = "forever";
  private static final Pattern SPAN = Pattern.compile("([1-9]\\d{0,5}) ?([mhd])");
  private static final Duration SHORTEST = Duration.ofMinutes(10);
  private static final int MAX_PARTITIONS = 1024;
  private static final int MAX_REPLICAS = 9;
  private static final int MAX_GIGABYTES = 1_000_000;
  private static final long GIGABYTE = 1_000_000_000;

  @Option(
      names = "--keep-eeg",
      paramLabel = "TIME",
      description =
          "How long Kafka keeps raw EEG, such as 90m, 12h, 7d or forever. Default: as it is; 1d at first.")
  private @Nullable String eeg;

  @Option(
      names = "--keep-alerts",
      paramLabel = "TIME",
      description = "How long it keeps alerts. Default: as it is; 365d at first.")
  private @Nullable String alerts;

  @Option(
      names = "--keep-trends",
      paramLabel = "TIME",
      description =
          "How long it keeps trends; never less than raw EEG. Default: as it is; 8d at first.")
  private @Nullable String trends;

  @Option(
      names = "--keep-seizure-eeg",
      paramLabel = "TIME",
      description =
          "How long it keeps the EEG round each seizure, or off; never longer than alerts. Default: as it is; as long as alerts at first.")
  private @Nullable String seizureEeg;

  @Option(
      names = "--seizure-eeg-gb",
      paramLabel = "N",
      description =
          "How many gigabytes of that it keeps, the oldest going first. Default: as it is; 20 at first.")
  private @Nullable Integer seizureGigabytes;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "For new topics: how many instances of a role can share the beds. Default: 4.")
  private @Nullable Integer partitions;

  @Option(
      names = "--replicas",
      paramLabel = "N",
      description = "For new topics: copies of each record. Default: one on each broker, up to 3.")
  private @Nullable Integer replicas;

  TopicPlan plan() {
    OptionChecks.requireRange("--partitions", partitions, 1, MAX_PARTITIONS);
    OptionChecks.requireRange("--replicas", replicas, 1, MAX_REPLICAS);
    return new TopicPlan(
        partitions, replicas, span("--keep-eeg", eeg), span("--keep-alerts", alerts));
  }

  ReviewRetention review() {
    OptionChecks.requireRange("--seizure-eeg-gb", seizureGigabytes, 1, MAX_GIGABYTES);
    return new ReviewRetention(
        span("--keep-trends", trends),
        "off".equals(seizureEeg) ? Duration.ZERO : span("--keep-seizure-eeg", seizureEeg),
        seizureGigabytes == null ? null : seizureGigabytes * GIGABYTE);
  }

  static String describe(TopicPlan plan, ReviewRetention review) {
    Long bytes = review.seizureBytes();
    String seizures =
        Duration.ZERO.equals(review.seizureEeg())
            ? "no EEG round seizures"
            : "the EEG round seizures "
                + describeRetention(review.seizureEeg())
                + (bytes == null
                    ? ""
                    : " (up to " + Math.round((double) bytes / GIGABYTE) + " GB)");
    return "Kafka keeps raw EEG "
        + describeRetention(plan.eeg())
        + " and alerts "
        + describeRetention(plan.alerts())
        + ". It keeps trends "
        + describeRetention(review.trends())
        + ", and "
        + seizures
        + ".";
  }

  private static String describeRetention(@Nullable Duration span) {
    if (span == null) {
      return "as its topic says";
    }
    if (span.equals(TopicPlan.FOREVER)) {
      return FOREVER;
    }
    if (span.equals(Duration.ofDays(span.toDays()))) {
      return "for " + span.toDays() + "d";
    }
    return span.toMinutesPart() == 0
        ? "for " + span.toHours() + "h"
        : "for " + span.toMinutes() + "m";
  }

  private static @Nullable Duration span(String option, @Nullable String text) {
    if (text == null) {
      return null;
    }
    if (text.equals(FOREVER)) {
      return TopicPlan.FOREVER;
    }
    Matcher parts = SPAN.matcher(text);
    Duration span =
        parts.matches()
            ? Duration.of(
                Long.parseLong(parts.group(1)),
                switch (parts.group(2)) {
                  case "m" -> ChronoUnit.MINUTES;
                  case "h" -> ChronoUnit.HOURS;
                  default -> ChronoUnit.DAYS;
                })
            : Duration.ZERO;
    if (span.compareTo(SHORTEST) < 0) {
      throw new InvalidInputException(
          "%s is a time from 10m on, such as 12h or 7d, or forever; not \"%s\""
              .formatted(option, text));
    }
    return span;
  }
}
