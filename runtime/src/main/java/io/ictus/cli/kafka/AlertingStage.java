package io.ictus.cli.kafka;

import io.ictus.model.Ward;
import io.ictus.model.server.AlertTopology;
import io.ictus.model.server.ArrivalReader;
import io.ictus.model.server.Arrivals;
import io.ictus.model.server.OccupantReader;
import io.ictus.schemas.Cluster;
import java.util.Optional;
import java.util.Properties;

/**
 * The running alert topology, and the readers that tell it which sessions are owed scores, and
 * whose they are.
 */
record AlertingStage(StreamsStage topology, ArrivalReader reader, OccupantReader occupants)
    implements Stage {
  static AlertingStage start(Cluster cluster, int partitions, Ward ward, Properties settings) {
    Arrivals arrivals = new Arrivals(partitions, () -> System.nanoTime() / 1_000_000);
    ArrivalReader reader = new ArrivalReader(cluster, arrivals);
    OccupantReader occupants = new OccupantReader(cluster, ward);
    try {
      return new AlertingStage(
          new StreamsStage(
              cluster,
              AlertTopology.build(ward::policy, arrivals, score -> occupants.current().of(score)),
              settings),
          reader,
          occupants);
    } catch (RuntimeException e) {
      reader.close();
      occupants.close();
      throw e;
    }
  }

  @Override
  public String name() {
    return topology.name();
  }

  @Override
  public boolean isReady() {
    return topology.isReady() && reader.isReady();
  }

  @Override
  public boolean isStuck() {
    return topology.isStuck() || reader.isStuck();
  }

  @Override
  public Optional<Throwable> failure() {
    return topology.failure().or(reader::failure);
  }

  @Override
  public void close() {
    try (reader;
        occupants) {
      topology.close();
    }
  }
}
