package io.ictus.cli.kafka;

import io.ictus.gateway.Gateway;
import java.util.Optional;

/** The running gateway. */
record GatewayStage(Gateway gateway) implements Stage {
  @Override
  public String name() {
    return "ictus-gateway";
  }

  @Override
  public boolean isReady() {
    return gateway.isReady();
  }

  @Override
  public boolean isStuck() {
    return gateway.isStuck();
  }

  @Override
  public Optional<Throwable> failure() {
    return gateway.failure();
  }

  @Override
  public void close() {
    gateway.close();
  }
}
