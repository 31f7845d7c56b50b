package io.ictus.cli.kafka;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import org.apiguardian.api.API;

/** The parts of the service that can run in processes of their own. */
@API(status = INTERNAL)
public enum Role {
  STREAM_PROCESSOR,
  MODEL_SERVER,
  GATEWAY;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
