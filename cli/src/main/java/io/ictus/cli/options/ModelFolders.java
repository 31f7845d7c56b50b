package io.ictus.cli.options;

import io.ictus.cli.service.ModelWatch;
import io.ictus.model.bundle.ModelBundle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folders from which one command takes its models at start-up. */
final class ModelFolders {
  private final @Nullable AcceptedBundles accepted;
  private final Consumer<String> notes;
  private final List<ModelFolder> all = new ArrayList<>();
  private final List<Path> unarmed = new ArrayList<>();
  private final Map<Path, ModelFolder> detectors = new LinkedHashMap<>();

  /** A command without a data folder has no accepted bundles. */
  ModelFolders(@Nullable AcceptedBundles accepted, Consumer<String> notes) {
    this.accepted = accepted;
    this.notes = notes;
  }

  /**
   * Empty if the bundle is unusable where an earlier one was accepted. The detectors must still
   * start then, and the earlier predictor may be another patient's.
   */
  Optional<ModelFolder> predictor(String location, ModelFolder.Starter starter) throws IOException {
    ModelFolder folder = new ModelFolder(location, starter, accepted, notes);
    try {
      folder.startAsStored();
    } catch (IOException | RuntimeException e) {
      if (!folder.hasAccepted()) {
        throw e;
      }
      notes.accept("warning: " + location + " is refused, and is not armed: " + e.getMessage());
      unarmed.add(Path.of(location));
      return Optional.empty();
    }
    all.add(folder);
    return Optional.of(folder);
  }

  /** Beds that name the same folder share its model. */
  ModelFolder detector(String location, ModelFolder.Starter starter) throws IOException {
    ModelFolder folder = detectors.get(keyOf(location));
    if (folder == null) {
      folder = add(location, starter);
      folder.start();
      detectors.put(keyOf(location), folder);
    }
    return folder;
  }

  /** Starts the folder that the built-in detector stands in for until a bundle appears there. */
  ModelFolder detectorOrBuiltIn(Path location, ModelFolder.Starter starter) throws IOException {
    ModelFolder folder = add(location.toString(), starter);
    folder.startOrBuiltIn();
    detectors.put(keyOf(folder.isBuiltIn() ? ModelBundle.DEFAULT : folder.location()), folder);
    return folder;
  }

  /** Refuses a new bundle that has the name of another detector, as a running service does. */
  void refuseTakenNames() {
    for (ModelFolder folder : detectors.values()) {
      String name = nameOf(folder);
      if (detectors.values().stream().filter(other -> nameOf(other).equals(name)).count() > 1
          && folder.hasAcceptedOtherThan(name)) {
        folder.fallBack("two models are called \"" + name + "\"; alerts could not tell them apart");
      }
    }
  }

  /** Keeps a copy of each bundle that is now in use, and returns the folders to watch. */
  List<ModelWatch.Source> accept() throws IOException {
    List<ModelWatch.Source> sources =
        all.stream()
            .filter(folder -> ModelFolder.isWatched(folder.location()))
            .map(
                folder ->
                    new ModelWatch.Source(Path.of(folder.location()), folder.scorer(), folder))
            .toList();
    if (accepted != null) {
      accepted.retain(
          Stream.concat(sources.stream().map(ModelWatch.Source::folder), unarmed.stream())
              .toList());
    }
    all.stream().filter(folder -> folder.refusalAtStart().isEmpty()).forEach(ModelFolder::accepted);
    return sources;
  }

  private ModelFolder add(String location, ModelFolder.Starter starter) {
    ModelFolder folder = new ModelFolder(location, starter, accepted, notes);
    all.add(folder);
    return folder;
  }

  private static Path keyOf(String location) {
    return Path.of(location).toAbsolutePath().normalize();
  }

  private static String nameOf(ModelFolder folder) {
    return folder.scorer().manifest().name();
  }
}
