package io.ictus.cli.bench;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.model.inference.Scorer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What a run measured. */
@API(status = INTERNAL)
public final class Findings {
  /**
   * The resources that the run used.
   *
   * @param windows how many windows were scored while measuring. Each is one bed-second.
   */
  record Costs(ResourceUsage usage, long windows, double bareMillis) {}

  private final ObjectNode json = JsonNodeFactory.instance.objectNode();

  Findings(
      Bench.Plan plan,
      Scorer scorer,
      ObjectNode scores,
      ObjectNode alerts,
      long lostWindows,
      int unhealthySeconds,
      Costs costs,
      long replayedSeconds,
      List<Long> residentMegabytes) {
    json.put("simulated", true)
        .put("beds", plan.beds())
        .put("seconds", plan.seconds())
        .put("warmUpSeconds", plan.warmUpSeconds())
        .put("channels", LoopedEeg.FORMAT.channels().size())
        .put("model", scorer.manifest().name())
        .put("provider", scorer.provider().name())
        .put("cores", Runtime.getRuntime().availableProcessors());
    json.setAll(scores);
    json.put("lostWindows", lostWindows)
        .put("unhealthySeconds", unhealthySeconds)
        .set("alerts", alerts);
    ResourceUsage usage = costs.usage();
    double seconds = usage.atNanos() / 1e9;
    if (plan.replay()) {
      json.putObject("replay")
          .put("timesRealTime", Math.round(replayedSeconds / seconds))
          .put("hours", rounded(replayedSeconds / 3600.0));
    }
    long cpuNanos = usage.cpuNanos().values().stream().mapToLong(Long::longValue).sum();
    json.put("busyCores", rounded((double) cpuNanos / usage.atNanos()))
        .put("bareInferenceMillis", rounded(costs.bareMillis()));
    perBedSecond("cpuMillis", usage.cpuNanos(), 1e6 * costs.windows());
    perBedSecond("kafkaKilobytes", usage.kafkaBytes(), 1e3 * costs.windows());
    json.put("residentMegabytes", residentMegabytes.stream().max(Long::compare).orElse(null));
    residentMegabytes.forEach(json.putArray("residentMegabytesOverTime")::add);
  }

  public ObjectNode toJson() {
    return json.deepCopy();
  }

  public List<String> toLines() {
    List<String> lines = new ArrayList<>();
    lines.add(
        fill(
            "%s SIMULATED beds of %s channels for %s s, after %s s of warm-up; model %s on %s, %s cores",
            json, "beds", "channels", "seconds", "warmUpSeconds", "model", "provider", "cores"));
    String latency = "p50 %s ms, p99 %s ms, at most %s ms, of %s";
    String[] fields = {"p50Millis", "p99Millis", "maxMillis", "count"};
    lines.add(fill("  scores     " + latency, json, fields));
    lines.add(fill("  alerts     " + latency, json.path("alerts"), fields));
    lines.add(
        fill(
            "  lost       %s windows; /health was down for %s s",
            json, "lostWindows", "unhealthySeconds"));
    if (json.has("replay")) {
      lines.add(
          fill(
              "  replay     %s times real time, %s hours",
              json.path("replay"), "timesRealTime", "hours"));
    }
    lines.add(fill("  memory     %s MB resident at most", json, "residentMegabytes"));
    lines.add(
        fill(
            "  CPU        %s cores; %s ms a bed-second, of which bare inference needs %s",
            json, "busyCores", "cpuMillisPerBedSecond", "bareInferenceMillis"));
    addParts(lines, "cpuMillisByPart");
    lines.add(fill("  Kafka      %s kB a bed-second", json, "kafkaKilobytesPerBedSecond"));
    addParts(lines, "kafkaKilobytesByPart");
    return lines;
  }

  private void perBedSecond(String name, Map<String, Long> parts, double divisor) {
    json.put(
        name + "PerBedSecond",
        rounded(parts.values().stream().mapToLong(Long::longValue).sum() / divisor));
    ObjectNode byPart = json.putObject(name + "ByPart");
    parts.forEach((part, amount) -> byPart.put(part, rounded(amount / divisor)));
  }

  private void addParts(List<String> lines, String field) {
    json.path(field).properties().stream()
        .filter(part -> part.getValue().asDouble() > 0)
        .forEach(part -> lines.add("    %-26s%s".formatted(part.getKey(), part.getValue())));
  }

  private static String fill(String pattern, JsonNode values, String... fields) {
    return String.format(
        Locale.ROOT,
        pattern,
        Stream.of(fields).map(field -> values.path(field).asText("-")).toArray());
  }

  private static @Nullable Double rounded(double value) {
    return Double.isFinite(value) ? Math.round(100 * value) / 100.0 : null;
  }
}
