package io.ictus.training;

import io.ictus.ingest.simulator.Scenario;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.Recording;
import io.ictus.training.data.SimulatedDataset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Writes simulated BIDS recordings. */
public final class Simulations {
  private Simulations() {}

  /** One recording for each subject: 200 s, with a seizure from 100 s to 130 s. */
  public static List<Recording> write(Path folder, int subjects) throws IOException {
    for (int s = 0; s < subjects; s++) {
      SimulatedDataset.write(
          folder, Scenario.background(s, 200).withSeizure(100, 30), seconds -> {});
    }
    return Datasets.read(List.of(folder), warning -> {});
  }
}
