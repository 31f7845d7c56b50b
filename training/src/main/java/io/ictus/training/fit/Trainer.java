package io.ictus.training.fit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.training.GradientCollector;
import io.ictus.ingest.OutputFile;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.example.ExampleSampler;
import io.ictus.training.example.ExampleSource;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Network;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Trains a network in rounds. Each round draws fresh examples with a seed of its own and ends with
 * a checkpoint, so a run that is stopped and started again gives the same weights as one that is
 * not. DJL allows one training at a time in a JVM.
 */
@API(status = INTERNAL)
public final class Trainer {
  private static final double ADAPTING_LEARNING_RATE = 5e-4;
  private static final double WARM_UP_SHARE = 0.05;

  private final Recipe recipe;
  private final ExampleSource sampler;
  private final Objective objective;
  private final byte @Nullable [] start;
  private final Path graphFile;
  private final Path checkpointFile;
  private final int rounds;

  /**
   * Starts from random weights. Files in the work folder are named after the recipe and the data,
   * so runs may share it.
   */
  public Trainer(Recipe recipe, ExampleSource sampler, Path workFolder) {
    this(recipe, sampler, workFolder, null);
  }

  /**
   * Starts from the weights in an ONNX graph that the same architecture exported, with a limited
   * learning rate.
   */
  public Trainer(Recipe recipe, ExampleSource sampler, Path workFolder, byte @Nullable [] start) {
    this.recipe = recipe;
    this.sampler = sampler;
    this.start = start;
    String identity =
        recipe + sampler.fingerprint() + (start == null ? "" : ModelBundle.sha256(start));
    String name =
        recipe.architecture() + "-" + ModelBundle.sha256(identity.getBytes(UTF_8)).substring(0, 12);
    graphFile = workFolder.resolve(name + ".onnx");
    checkpointFile = workFolder.resolve(name + ".checkpoint");
    objective =
        recipe.architecture() == Architecture.PROFILE_NET
                && sampler instanceof ExampleSampler sessions
            ? new SequenceObjective(sessions, recipe.examples())
            : new WindowObjective(sampler);
    rounds = (recipe.examples() - 1) / objective.examplesPerRound() + 1;
  }

  /**
   * Trains from the latest checkpoint, if there is one, and returns the ONNX graph. {@code
   * progress} is given the share that is done.
   */
  public byte[] train(DoubleConsumer progress) throws IOException {
    if (!Files.exists(graphFile)) {
      try (Network network = recipe.newNetwork(sampler.classes().size())) {
        if (start != null) {
          network.load(start);
        }
        AdamW optimiser = new AdamW(network.parameters(), network.weightDecay());
        List<NDArray> state =
            Stream.concat(network.parameters().stream(), optimiser.state().stream()).toList();
        for (int round = restore(state); round < rounds; round++) {
          trainRound(network, optimiser, round, progress);
          save(round + 1, state);
        }
        OutputFile.write(graphFile, network.toOnnx());
      }
      Files.delete(checkpointFile);
    }
    progress.accept(1);
    return Files.readAllBytes(graphFile);
  }

  private void trainRound(Network network, AdamW optimiser, int round, DoubleConsumer progress)
      throws IOException {
    SplittableRandom random = new SplittableRandom(((long) recipe.seed() << 32) + round).split();
    network.manager().getEngine().setRandomSeed(random.nextInt());
    List<Objective.Batch> batches = objective.drawRound(random);
    double peak = Math.min(network.learningRate(), start == null ? 1 : ADAPTING_LEARNING_RATE);
    for (int b = 0; b < batches.size(); b++) {
      int step = round * batches.size() + b + 1;
      double done = (double) step / rounds / batches.size();
      try (NDManager scratch = network.manager().newSubManager();
          GradientCollector collector = scratch.getEngine().newGradientCollector()) {
        collector.backward(batches.get(b).loss(network, scratch));
      }
      optimiser.update(
          step, peak * Math.min(done / WARM_UP_SHARE, (1 + Math.cos(Math.PI * done)) / 2));
      progress.accept(done);
    }
  }

  private void save(int roundsDone, List<NDArray> state) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(checkpointBytes(state));
    FloatBuffer values = bytes.putInt(roundsDone).asFloatBuffer();
    state.forEach(array -> values.put(array.toFloatArray()));
    OutputFile.write(checkpointFile, bytes.array());
  }

  /**
   * Loads the checkpoint into {@code state}, if there is one, and returns how many rounds are done.
   */
  private int restore(List<NDArray> state) throws IOException {
    if (!Files.exists(checkpointFile)) {
      return 0;
    }
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(checkpointFile));
    if (bytes.remaining() != checkpointBytes(state)) {
      throw new InvalidInputException(
          checkpointFile + " is damaged; delete it to train this network afresh");
    }
    int roundsDone = bytes.getInt();
    FloatBuffer values = bytes.asFloatBuffer();
    for (NDArray array : state) {
      float[] saved = new float[(int) array.size()];
      values.get(saved);
      Network.overwrite(array, saved);
    }
    return roundsDone;
  }

  private static int checkpointBytes(List<NDArray> state) {
    return Math.toIntExact(
        Integer.BYTES + Float.BYTES * state.stream().mapToLong(NDArray::size).sum());
  }
}
