package io.ictus.model.bundle;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.ictus.model.alert.Sensitivity;
import io.ictus.model.bundle.ModelManifest.Member;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * A stored model, read into memory: its manifest and an ONNX graph for each of its networks. Each
 * graph has been checked against the SHA-256 digest in the manifest. To run the model, pass the
 * bundle to {@link io.ictus.model.inference.Scorer#load}.
 *
 * <p>A bundle does not change, so any thread may use it. It holds no open files and needs no
 * closing.
 */
@API(status = STABLE)
public final class ModelBundle {
  /** The name of the built-in seizure detector, for {@link #open}. */
  public static final String DEFAULT = "default";

  /** The name of the built-in predictor for the demo's simulated patient, for {@link #open}. */
  public static final String DEMO_PREDICTOR = "demo-predictor";

  /** The names of all the models that are built into Ictus. */
  public static final List<String> BUILT_IN = List.of(DEFAULT, DEMO_PREDICTOR);

  private static final String MANIFEST = "manifest.json";
  private static final int MAX_MANIFEST_BYTES = 4 << 20;
  private static final int MAX_GRAPH_BYTES = 512 << 20;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
          .build();

  private interface Folder {
    InputStream open(String file) throws IOException;
  }

  private final ModelManifest manifest;
  private final Map<String, byte[]> graphs;

  /** Creates a bundle from graphs that are keyed by their file names, and checks their digests. */
  @API(status = INTERNAL)
  public ModelBundle(ModelManifest manifest, Map<String, byte[]> graphs) {
    this.manifest = manifest;
    this.graphs = Map.copyOf(graphs);
    for (Member member : manifest.members()) {
      if (!sha256(graph(member)).equals(member.sha256())) {
        throw new InvalidInputException(
            member.graph() + " is damaged: its SHA-256 is not the manifest's");
      }
    }
  }

  /**
   * Reads a built-in model or a model's folder into memory.
   *
   * @param nameOrFolder one of {@link #BUILT_IN}, or else the path of a folder with a {@code
   *     manifest.json}. A built-in name takes precedence over a folder of the same name.
   * @throws IOException if a file cannot be read
   * @throws InvalidInputException if the manifest is missing, malformed, larger than 4 MB or of an
   *     unknown version, or a graph is missing, larger than 512 MB or does not match its digest
   */
  public static ModelBundle open(String nameOrFolder) throws IOException {
    try {
      if (BUILT_IN.contains(nameOrFolder)) {
        return read(
            file ->
                requireNonNull(
                    ModelBundle.class.getResourceAsStream(nameOrFolder + "/" + file), file));
      }
      Path folder = Path.of(nameOrFolder);
      if (!Files.isRegularFile(folder.resolve(MANIFEST))) {
        throw new InvalidInputException(
            "not a folder with a " + MANIFEST + "; `ictus train` makes one");
      }
      return read(file -> Files.newInputStream(folder.resolve(file)));
    } catch (InvalidInputException e) {
      throw e.about("model " + nameOrFolder);
    }
  }

  @API(status = INTERNAL)
  public static String sha256(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }

  /**
   * Returns whether a folder has a manifest, which {@link #write} writes last. The contents are not
   * checked. False if the folder does not exist.
   */
  public static boolean existsIn(Path folder) {
    return Files.exists(folder.resolve(MANIFEST));
  }

  @API(status = INTERNAL)
  public ModelManifest manifest() {
    return manifest;
  }

  /** The same graphs under another manifest. */
  @API(status = INTERNAL)
  public ModelBundle with(ModelManifest other) {
    return new ModelBundle(other, graphs);
  }

  /**
   * Returns the same networks with the alert thresholds of another sensitivity. A bundle opens at
   * {@link Sensitivity#NORMAL}.
   *
   * @throws InvalidInputException if the bundle has no thresholds for it
   */
  public ModelBundle at(Sensitivity sensitivity) {
    return with(manifest.at(sensitivity));
  }

  /** A member's ONNX bytes. Do not change them. */
  @API(status = INTERNAL)
  public byte[] graph(Member member) {
    return requireNonNull(graphs.get(member.graph()), member.graph());
  }

  /**
   * Writes the bundle to a folder from which {@link #open} can read it. Creates the folder if
   * necessary, and overwrites files of the same names. The manifest is written last and atomically,
   * so a new folder that has a manifest is complete.
   *
   * @throws IOException if the folder or a file cannot be written
   */
  public void write(Path folder) throws IOException {
    Files.createDirectories(folder);
    try {
      for (Member member : manifest.members()) {
        Files.write(folder.resolve(member.graph()), graph(member));
      }
      Path draft =
          Files.writeString(
              folder.resolve(MANIFEST + ".part"),
              JSON.writerWithDefaultPrettyPrinter().writeValueAsString(manifest) + "\n");
      Files.move(draft, folder.resolve(MANIFEST), StandardCopyOption.ATOMIC_MOVE);
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      throw new IOException("cannot write the model to " + folder + ": " + e.getMessage(), e);
    }
  }

  private static ModelBundle read(Folder folder) throws IOException {
    ModelManifest manifest = parse(bytes(folder, MANIFEST, MAX_MANIFEST_BYTES));
    Map<String, byte[]> graphs = new HashMap<>();
    for (Member member : manifest.members()) {
      graphs.put(member.graph(), bytes(folder, member.graph(), MAX_GRAPH_BYTES));
    }
    return new ModelBundle(manifest, graphs);
  }

  private static ModelManifest parse(byte[] json) throws IOException {
    try {
      JsonNode tree = JSON.readTree(json);
      JsonNode version = tree.path("formatVersion");
      if (!version.isInt() || version.intValue() != ModelManifest.FORMAT_VERSION) {
        throw new InvalidInputException(
            version.isInt()
                ? "format version " + version + " is unknown; it may need a newer Ictus"
                : MANIFEST + " has no formatVersion");
      }
      return JSON.treeToValue(tree, ModelManifest.class);
    } catch (JsonProcessingException e) {
      throw new InvalidInputException(
          MANIFEST
              + ": "
              + (e.getCause() instanceof InvalidInputException cause
                  ? cause.getMessage()
                  : e.getOriginalMessage()),
          e);
    }
  }

  private static byte[] bytes(Folder folder, String file, int limit) throws IOException {
    try (InputStream in = folder.open(file)) {
      byte[] bytes = in.readNBytes(limit + 1);
      if (bytes.length > limit) {
        throw new InvalidInputException(
            file + " is larger than the limit of " + (limit >> 20) + " MB");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new InvalidInputException(file + " is missing", e);
    }
  }
}
