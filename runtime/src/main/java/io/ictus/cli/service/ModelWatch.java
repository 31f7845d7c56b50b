package io.ictus.cli.service;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.Ward;
import io.ictus.model.inference.Scorer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a model when its folder changes. One that cannot be loaded, or cannot take the old one's
 * place, is refused, and the old one goes on. One thread calls {@link #look}; any thread may read
 * the refusals.
 */
@API(status = INTERNAL)
public final class ModelWatch {
  /**
   * The time between checks. A folder must stay unchanged this long, so that a half-copied bundle
   * is not loaded.
   */
  private static final long INTERVAL_NANOS = 1_000_000_000;

  /** Opens a bundle and makes it ready to score. */
  public interface Loader {
    Scorer load(String location) throws IOException;

    /** Called once the model that was loaded last is in use. */
    default void accepted() {}

    /** Why the service has started with an earlier model than the folder's, if it has. */
    default Optional<String> refusalAtStart() {
      return Optional.empty();
    }
  }

  /** A watched folder, the model to replace when it changes, and how to load the new one. */
  public record Source(Path folder, Scorer scorer, Loader loader) {}

  private final Ward ward;
  private final List<Watched> watched;
  private final Consumer<String> notes;
  private final Map<Path, String> refusals = new ConcurrentSkipListMap<>();
  private long lastCheckNanos = System.nanoTime();

  public ModelWatch(Ward ward, List<Source> sources, Consumer<String> notes) {
    this.ward = ward;
    this.notes = notes;
    watched = sources.stream().map(Watched::new).toList();
  }

  /**
   * Checks the folders, at most once a second however often it is called. It returns once any new
   * model is in use.
   */
  public void look() {
    if (System.nanoTime() - lastCheckNanos >= INTERVAL_NANOS) {
      watched.forEach(Watched::look);
      lastCheckNanos = System.nanoTime();
    }
  }

  /** A sentence for each folder whose present bundle is not in use. */
  List<String> refusals() {
    return List.copyOf(refusals.values());
  }

  private final class Watched {
    private final Source source;
    private Scorer scorer;
    private List<String> previousListing;
    private @Nullable List<String> attemptedListing;

    Watched(Source source) {
      this.source = source;
      scorer = source.scorer();
      previousListing = listing();
      Optional<String> refusal = source.loader().refusalAtStart();
      refusal.ifPresent(this::refuse);
      // A refused folder is tried once more, since it may have been mended during the start.
      attemptedListing = refusal.isPresent() ? null : previousListing;
    }

    void look() {
      List<String> now = listing();
      if (now.equals(previousListing) && !now.equals(attemptedListing)) {
        attemptedListing = now;
        replace();
      }
      previousListing = now;
    }

    private void replace() {
      Scorer next = null;
      try {
        next = source.loader().load(source.folder().toString());
        ward.replace(scorer, next);
      } catch (IOException | RuntimeException e) {
        Optional.ofNullable(next).ifPresent(Scorer::close);
        refuse(String.valueOf(e.getMessage()));
        return;
      }
      source.loader().accepted();
      refusals.remove(source.folder());
      notes.accept(
          "Model %s from %s has replaced %s."
              .formatted(next.manifest().name(), source.folder(), scorer.manifest().name()));
      scorer = next;
    }

    private void refuse(String cause) {
      String refusal =
          "%s is refused, and model %s stays: %s"
              .formatted(source.folder(), scorer.manifest().name(), cause);
      if (!refusal.equals(refusals.put(source.folder(), refusal))) {
        notes.accept("warning: " + refusal);
      }
    }

    /** Follows symbolic links, so that repointing one replaces a bundle atomically. */
    private List<String> listing() {
      try (Stream<Path> files = Files.list(source.folder().toRealPath())) {
        return files
            .map(file -> file + " " + file.toFile().length() + " " + file.toFile().lastModified())
            .sorted()
            .toList();
      } catch (IOException | UncheckedIOException e) {
        return List.of();
      }
    }
  }
}
