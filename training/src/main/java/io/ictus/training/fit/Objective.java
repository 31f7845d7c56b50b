package io.ictus.training.fit;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.ictus.training.network.Network;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;

/** What a network is shown, and the loss that it is to lower. */
interface Objective {
  /** The examples of one step. */
  interface Batch {
    /** A scalar that the manager owns, with gradients that lead to the network's weights. */
    NDArray loss(Network network, NDManager scratch);
  }

  /** How many labelled windows a round counts for. */
  int examplesPerRound();

  /** Every round has the same number of batches. */
  List<Batch> drawRound(SplittableRandom random) throws IOException;
}
