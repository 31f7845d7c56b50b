package io.ictus.cli.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.gateway.Gateway;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.model.Ward;
import io.ictus.model.inference.Scorer;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code /health} and {@code /metrics}, which every role serves. */
final class Probes {
  private final Pipeline pipeline;
  private final @Nullable Ward ward;
  private final @Nullable Gateway gateway;
  private final ModelWatch models;
  private final PrometheusMeterRegistry meters;
  private final MultiGauge provider;

  /** The ward is null unless this process scores, and the gateway unless this process runs one. */
  Probes(
      Pipeline pipeline,
      @Nullable Ward ward,
      @Nullable Gateway gateway,
      ModelWatch models,
      PrometheusMeterRegistry meters) {
    this.models = models;
    this.pipeline = pipeline;
    this.ward = ward;
    this.gateway = gateway;
    this.meters = meters;
    new JvmMemoryMetrics().bindTo(meters);
    new ProcessorMetrics().bindTo(meters);
    provider =
        MultiGauge.builder("ictus.provider").description("What runs the detector").register(meters);
  }

  List<Route> routes() {
    return List.of(
        Route.get("/health", Right.NONE, this::health),
        Route.get("/health/ready", Right.NONE, this::ready),
        Route.get("/metrics", Right.VIEW, this::metrics));
  }

  /** Judges only this process, so that a supervisor does not restart it for another one's fault. */
  private void ready(Call call) {
    boolean ready = !pipeline.readiness().containsValue(false);
    call.answer(
        ready ? 200 : 503,
        JsonNodeFactory.instance.objectNode().put("status", ready ? "UP" : "DOWN"));
  }

  private void metrics(Call call) {
    if (ward != null) {
      Scorer detector = ward.detector();
      provider.register(
          List.of(
              MultiGauge.Row.of(
                  Tags.of(
                      "provider", detector.provider().name(), "model", detector.manifest().name()),
                  1)));
    }
    call.answer(200, "text/plain; version=0.0.4; charset=utf-8", meters.scrape().getBytes(UTF_8));
  }

  /** A caller without a token learns only the status, since the rest can name beds. */
  private void health(Call call) {
    Map<String, Boolean> stages = pipeline.readiness();
    List<String> problems = new ArrayList<>(gateway == null ? List.of() : gateway.problems());
    stages.entrySet().stream()
        .filter(stage -> !stage.getValue())
        .forEach(stage -> problems.add(stage.getKey() + " is not ready."));
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("status", problems.isEmpty() ? "UP" : "DOWN");
    if (call.holds(Right.VIEW)) {
      problems.forEach(json.putArray("problems")::add);
      stages.forEach(json.putObject("stages")::put);
      models.refusals().forEach(json.putArray("refusedModels")::add);
      if (gateway != null) {
        json.set("pipeline", gateway.watch().toJson());
      }
      if (ward != null) {
        json.put("model", ward.detector().manifest().name())
            .put("provider", ward.detector().provider().name())
            .put("prediction", ward.describePrediction());
        ward.missingGpu().stream()
            .flatMap(model -> model.passedOver().stream())
            .forEach(reason -> json.withArrayProperty("gpuFallbacks").add(reason));
      }
    }
    call.answer(problems.isEmpty() ? 200 : 503, json);
  }
}
