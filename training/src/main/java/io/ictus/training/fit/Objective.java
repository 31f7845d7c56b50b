package io.ictus.training.fit;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.ictus.training.network.Network;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;

/** Defines the batches on which a network is trained, and the loss to minimise. */
interface Objective {
  /** The examples of one step. */
  interface Batch {
    /**
     * Computes the loss as a scalar that {@code scratch} owns and that can be back-propagated to
     * the network's weights.
     */
    NDArray loss(Network network, NDManager scratch);
  }

  /** How many of the recipe's examples one round uses up. */
  int examplesPerRound();

  /** Draws the batches of one round. Every round has the same number of them. */
  List<Batch> drawRound(SplittableRandom random) throws IOException;
}
