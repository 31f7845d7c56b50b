package io.ictus.cli.kafka;

import io.ictus.model.Ward;
import io.ictus.model.server.AlertTopology;
import io.ictus.model.server.ArrivalReader;
import io.ictus.schemas.Cluster;
import java.util.Optional;
import java.util.Properties;

/** The running alert topology, and the reader that tells it which sessions are owed scores. */
record AlertingStage(StreamsStage topology, ArrivalReader reader) implements Stage {
  static AlertingStage start(Cluster cluster, int partitions, Ward ward, Properties settings) {
    ArrivalReader reader = new ArrivalReader(cluster, partitions);
    try {
      return new AlertingStage(
          new StreamsStage(AlertTopology.build(ward::policy, reader.arrivals()), settings), reader);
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
