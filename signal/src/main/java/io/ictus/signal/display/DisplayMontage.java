package io.ictus.signal.display;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** The ways in which a page can show the EEG. */
@API(status = INTERNAL)
public enum DisplayMontage {
  /** Bipolar chains from front to back, each left one above its right one. */
  LONGITUDINAL,
  /** Bipolar chains from left to right. */
  TRANSVERSE,
  /** Each scalp electrode against the mean of all of them. */
  AVERAGE,
  /** The source's own channels, in its order. */
  RECORDED
}
