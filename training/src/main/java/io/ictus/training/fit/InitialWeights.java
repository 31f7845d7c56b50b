package io.ictus.training.fit;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.bundle.ModelBundle;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.network.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apiguardian.api.API;

/** A user's ONNX network to start from, such as AlexNet trained on ImageNet. */
@API(status = INTERNAL)
public final class InitialWeights {
  private static final int MAX_BYTES = 512 << 20;

  private final Path file;
  private final byte[] onnx;

  public InitialWeights(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
      throw new InvalidInputException(
          file + (Files.exists(file) ? " is not a file of at most 512 MB" : ": no such file"));
    }
    this.file = file;
    onnx = Files.readAllBytes(file);
  }

  public String sha256() {
    return ModelBundle.sha256(onnx);
  }

  /**
   * Returns the recipe's network with these weights, as an ONNX graph for {@link Trainer} to start
   * from.
   */
  public byte[] fitTo(Recipe recipe, int classes) {
    try (Network network = recipe.newNetwork(classes)) {
      return WeightTransfer.copy(onnx, network.toOnnx());
    } catch (InvalidInputException e) {
      throw e.about(
          "%s does not fit the %s %s".formatted(file, recipe.preset(), recipe.architecture()));
    }
  }
}
