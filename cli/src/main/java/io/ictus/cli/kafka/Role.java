package io.ictus.cli.kafka;

import java.util.Locale;

/** The parts of the service that can run in processes of their own. */
public enum Role {
  STREAM_PROCESSOR,
  MODEL_SERVER,
  GATEWAY;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
