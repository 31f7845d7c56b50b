package io.ictus.training.fit;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.ictus.training.example.Example;
import io.ictus.training.example.ExampleSource;
import io.ictus.training.network.Network;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Cross-entropy on separate windows, each of which is used once. */
record WindowObjective(ExampleSource sampler) implements Objective {
  private static final int BATCH = 32;
  private static final int BATCHES = 96;

  /**
   * Labelled onsets and ends are uncertain by seconds, so this much of each target is spread over
   * the other classes.
   */
  private static final float LABEL_SMOOTHING = 0.02f;

  @Override
  public int examplesPerRound() {
    return BATCHES * BATCH;
  }

  @Override
  public List<Batch> drawRound(SplittableRandom random) throws IOException {
    List<Example> examples = sampler.draw(examplesPerRound(), random);
    return IntStream.range(0, BATCHES)
        .mapToObj(b -> examples.subList(b * BATCH, (b + 1) * BATCH))
        .<Batch>map(batch -> (network, scratch) -> loss(batch, network, scratch))
        .toList();
  }

  private NDArray loss(List<Example> examples, Network network, NDManager scratch) {
    float[][] targets = new float[examples.size()][sampler.classes().size()];
    for (int i = 0; i < targets.length; i++) {
      Arrays.fill(targets[i], LABEL_SMOOTHING / (targets[i].length - 1));
      targets[i][examples.get(i).label()] = 1 - LABEL_SMOOTHING;
    }
    NDArray logits = network.logits(scratch, examples.stream().map(Example::image).toList(), true);
    // div(Number) cannot be used here, because DJL frees its operand before the backward pass.
    NDArray count = scratch.create((float) -examples.size());
    return logits.logSoftmax(1).mul(scratch.create(targets)).sum().div(count);
  }
}
