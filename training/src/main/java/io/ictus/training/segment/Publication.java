package io.ictus.training.segment;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/** The published collections of segments that can be read. */
@API(status = INTERNAL)
public enum Publication {
  /** Andrzejak et al. 2001. */
  BONN("Bonn", "E", "A", "B", "C", "D", "E"),
  /** The Bonn recordings as shuffled rows of 178 samples. */
  UCI("UCI", "E", "A", "B", "C", "D", "E"),
  /** Andrzejak et al. 2012. All of it is seizure-free. */
  BERN_BARCELONA("Bern-Barcelona", "", "nonfocal", "focal"),
  /** Swami et al. 2016. */
  DELHI("Delhi", "ictal", "interictal", "preictal", "ictal"),
  /** The short-term intracranial set. */
  SWEC_ETHZ("SWEC-ETHZ", "ictal", "preictal", "ictal"),
  /** Kramer et al. 2008. */
  ECOG_KRAMER("ECoG of Kramer", "ictal", "preictal", "ictal"),
  /** Whatever {@link io.ictus.training.data.Datasets} reads. */
  SCALP("labelled scalp recordings", "ictal", "background", "ictal");

  private final String title;
  private final String ictal;
  private final String labels;

  Publication(String title, String ictal, String... labels) {
    this.title = title;
    this.ictal = ictal;
    this.labels = String.join(" ", labels);
  }

  /** The collection's labels, ordered from the most normal EEG to the most abnormal. */
  public List<String> labels() {
    return List.of(labels.split(" ", -1));
  }

  public boolean isIctal(String label) {
    return label.equals(ictal);
  }

  /** Whether its classes are Bonn's sets A to E. */
  public boolean hasBonnSets() {
    return this == BONN || this == UCI;
  }

  public boolean isMultichannel() {
    return this == SWEC_ETHZ || this == ECOG_KRAMER || this == SCALP;
  }

  @Override
  public String toString() {
    return title;
  }
}
