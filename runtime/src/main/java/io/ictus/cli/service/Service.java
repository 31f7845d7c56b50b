package io.ictus.cli.service;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.kafka.DataFolder;
import io.ictus.cli.kafka.Pipeline;
import io.ictus.cli.kafka.Role;
import io.ictus.gateway.Gateway;
import io.ictus.gateway.Models;
import io.ictus.gateway.health.WatchedStage;
import io.ictus.gateway.http.WebServer;
import io.ictus.gateway.webhook.AllowList;
import io.ictus.ingest.live.Spool;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.model.server.AlertTopology;
import io.ictus.model.server.ModelServer;
import io.ictus.report.ModelCard;
import io.ictus.schemas.Topic;
import io.ictus.stream.FramingTopology;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Starts some roles on a pipeline, and serves their web routes. */
@API(status = INTERNAL)
public final class Service {
  private static final List<WatchedStage> STAGES =
      List.of(
          new WatchedStage("framing", FramingTopology.APPLICATION, Topic.CHUNKS),
          new WatchedStage("scoring", ModelServer.GROUP, Topic.FRAMES),
          new WatchedStage("alerting", AlertTopology.APPLICATION, Topic.SCORES));

  private final Pipeline pipeline;
  private final Ward ward;
  private final DataFolder folder;
  private final Collection<Role> roles;

  private final ModelWatch modelWatch;

  /** A service whose models are never replaced. */
  public Service(Pipeline pipeline, Ward ward, DataFolder folder, Collection<Role> roles) {
    this(pipeline, ward, folder, roles, new ModelWatch(ward, List.of(), note -> {}));
  }

  public Service(
      Pipeline pipeline,
      Ward ward,
      DataFolder folder,
      Collection<Role> roles,
      ModelWatch modelWatch) {
    this.modelWatch = modelWatch;
    this.pipeline = pipeline;
    this.ward = ward;
    this.folder = folder;
    this.roles = roles;
  }

  /**
   * Starts the roles, waits until they are ready, and returns a line with their addresses. Closing
   * the pipeline stops them.
   */
  public String start(
      WebServer web, AllowList webhookTargets, double spoolMinutes, BooleanSupplier stopRequested)
      throws IOException, InterruptedException {
    PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Gauge.builder("ictus.disk.free.bytes", folder::freeBytes)
        .description("Room on the disk of the data folder")
        .register(meters);
    Gauge.builder("ictus.models.refused", () -> modelWatch.refusals().size())
        .description("Model folders whose bundle was refused")
        .register(meters);
    Gauge.builder("ictus.gpu.fallbacks", () -> ward.missingGpu().size())
        .description("Models that run on the CPU of a machine that was meant to use a GPU")
        .register(meters);
    pipeline.start(roles, ward, folder);
    Gateway gateway = null;
    if (roles.contains(Role.GATEWAY)) {
      Models models =
          new Models(
              ward.detectorNames(),
              bed -> ward.configuredFor(bed).manifest().name(),
              ward.frames(),
              ward::predictorName,
              () ->
                  ward.detectorManifests().stream()
                      .collect(
                          Collectors.toMap(
                              ModelManifest::name,
                              one -> new ModelCard(one.toJson()),
                              (one, same) -> one)));
      gateway =
          new Gateway(
              pipeline.cluster(),
              new Gateway.Settings(
                  STAGES,
                  models,
                  webhookTargets,
                  folder.uploads(),
                  new Spool.Settings(folder.spools(), spoolMinutes),
                  folder.trends()),
              meters);
      pipeline.add(gateway);
    }
    Probes probes =
        new Probes(
            pipeline, roles.contains(Role.MODEL_SERVER) ? ward : null, gateway, modelWatch, meters);
    web.serve(
        Stream.concat(
                probes.routes().stream(),
                gateway == null ? Stream.empty() : gateway.routes().stream())
            .toList(),
        gateway == null ? List.of() : gateway.sockets());
    pipeline.awaitReady(stopRequested);
    if (gateway != null) {
      // Without a new check, /health would report the stages that have just started as absent.
      gateway.watch().look();
    }
    return "Ready. Kafka: "
        + pipeline.cluster().bootstrap()
        + (gateway == null ? "" : "  Ward: " + web.url())
        + "  Health: "
        + web.url()
        + "health";
  }
}
