package io.ictus.training.network;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import org.apiguardian.api.API;

/** A network's size. */
@API(status = INTERNAL)
public enum Preset {
  /** As published, where the paper gives a size. Training it needs a GPU or days. */
  PAPER,
  /** The same layers, narrower and on smaller images, to train on two cores. */
  COMPACT;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
