package io.ictus.training.network;

import java.util.Locale;

/** A network's size. */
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
