package io.ictus.cli.kafka;

import io.ictus.model.server.ModelServer;
import java.util.Optional;

/** The running model server. */
record ScoringStage(ModelServer server) implements Stage {
  @Override
  public String name() {
    return ModelServer.GROUP;
  }

  @Override
  public boolean isReady() {
    return server.isReady();
  }

  @Override
  public boolean isStuck() {
    return server.isStuck();
  }

  @Override
  public Optional<Throwable> failure() {
    return server.failure();
  }

  @Override
  public void close() {
    server.close();
  }
}
