package io.ictus.cli.kafka;

import io.ictus.model.Ward;
import io.ictus.model.server.AlertTopology;
import io.ictus.model.server.ArrivalReader;
import io.ictus.model.server.Arrivals;
import io.ictus.schemas.Cluster;
import java.util.Optional;
import java.util.Properties;

/** The running alert topology, and the reader that tells it which sessions are owed scores. */
record AlertingStage(StreamsStage topology, ArrivalReader reader) implements Stage {
  static AlertingStage start(Cluster cluster, int partitions, Ward ward, Properties settings) {
    Arrivals arrivals = new Arrivals(partitions, () -> System.nanoTime() / 1_000_000);
    ArrivalReader reader = new ArrivalReader(cluster, arrivals);
    try {
      return new AlertingStage(
          new StreamsStage(cluster, AlertTopology.build(ward::policy, arrivals), settings), reader);
    } catch (RuntimeException e) {
      reader.close();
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
    try (reader) {
      topology.close();
    }
  }
}
