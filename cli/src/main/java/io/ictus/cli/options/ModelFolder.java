package io.ictus.cli.options;

import static java.util.Objects.requireNonNull;

import io.ictus.cli.service.ModelWatch;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Scorer;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Loads the model of one folder or built-in name. If a service starts with an unusable bundle
 * there, it gets the one that it last accepted from the folder.
 */
final class ModelFolder implements ModelWatch.Loader {
  /** Checks a bundle against the options, and makes it ready to score. */
  interface Starter {
    Scorer start(ModelBundle bundle, String location);
  }

  private final String location;
  private final Starter starter;
  private final @Nullable AcceptedBundles accepted;
  private final Consumer<String> notes;

  private @Nullable Scorer atStart;
  private @Nullable String refusal;

  /** The bundle that was loaded last, as stored. Null while the built-in detector stands in. */
  private @Nullable ModelBundle loaded;

  ModelFolder(
      String location,
      Starter starter,
      @Nullable AcceptedBundles accepted,
      Consumer<String> notes) {
    this.location = location;
    this.starter = starter;
    this.accepted = isWatched(location) ? accepted : null;
    this.notes = notes;
  }

  static boolean isWatched(String location) {
    return !ModelBundle.BUILT_IN.contains(location);
  }

  String location() {
    return location;
  }

  /** The model with which the command starts. */
  Scorer scorer() {
    return requireNonNull(atStart);
  }

  /** Whether the command starts with the built-in detector in place of the folder's bundle. */
  boolean isBuiltIn() {
    return (loaded == null || refusal != null)
        && scorer().manifest().name().equals(ModelBundle.DEFAULT);
  }

  /** Throws the folder's own fault if no earlier bundle can take its place. */
  void start() throws IOException {
    try {
      startAsStored();
    } catch (IOException | RuntimeException e) {
      if (!fallBack(String.valueOf(e.getMessage()))) {
        throw e;
      }
    }
  }

  void startAsStored() throws IOException {
    atStart = load(location);
  }

  boolean hasAccepted() {
    return lastAccepted().isPresent();
  }

  /**
   * Starts a folder that need not hold a bundle. An empty or absent one asks for the built-in
   * detector. Other files without a manifest may be a copy that was cut short.
   */
  void startOrBuiltIn() throws IOException {
    Path folder = Path.of(location);
    if (ModelBundle.existsIn(folder)) {
      start();
      return;
    }
    ModelBundle builtIn = ModelBundle.open(ModelBundle.DEFAULT);
    String[] files = folder.toFile().list();
    boolean cutShort =
        files != null
            && files.length > 0
            && lastAccepted()
                .filter(last -> !last.manifest().equals(builtIn.manifest()))
                .isPresent();
    if (!cutShort || !fallBack("it has no manifest.json")) {
      atStart = starter.start(builtIn, ModelBundle.DEFAULT);
    }
  }

  /** Whether the last bundle that was accepted from the folder has another model name. */
  boolean hasAcceptedOtherThan(String name) {
    return lastAccepted().filter(last -> !last.manifest().name().equals(name)).isPresent();
  }

  /** Starts with the last accepted bundle instead. Returns false if there is none that runs. */
  boolean fallBack(String cause) {
    Optional<Scorer> earlier;
    try {
      earlier = lastAccepted().map(bundle -> starter.start(bundle, location));
    } catch (InvalidInputException e) {
      return false;
    }
    if (earlier.isPresent()) {
      Optional.ofNullable(atStart).ifPresent(Scorer::close);
      atStart = earlier.get();
      refusal = cause;
    }
    return earlier.isPresent();
  }

  @Override
  public Scorer load(String from) throws IOException {
    ModelBundle bundle = ModelBundle.open(from);
    Scorer scorer = starter.start(bundle, from);
    loaded = bundle;
    return scorer;
  }

  /** A copy that cannot be kept is no reason to stop scoring. */
  @Override
  public void accepted() {
    try {
      if (accepted != null) {
        accepted.keep(Path.of(location), loaded);
      }
    } catch (IOException e) {
      notes.accept("warning: no copy of " + location + " is kept: " + e.getMessage());
    }
  }

  @Override
  public Optional<String> refusalAtStart() {
    return Optional.ofNullable(refusal);
  }

  private Optional<ModelBundle> lastAccepted() {
    return accepted == null ? Optional.empty() : accepted.lastFrom(Path.of(location));
  }
}
