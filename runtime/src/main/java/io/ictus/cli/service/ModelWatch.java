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

/**
 * Replaces a model when its folder changes. One that cannot be loaded, or cannot take the old one's
 * place, is refused, and the old one goes on. One thread looks; any may ask for the refusals.
 */
@API(status = INTERNAL)
public final class ModelWatch {
  /** A folder that is being copied changes more often than this. */
  private static final long INTERVAL_NANOS = 1_000_000_000;

  /** Opens a bundle and makes it ready to score. */
  public interface Loader {
    Scorer load(String location) throws IOException;
  }

  /** A folder, and the model in the ward that stands for it. */
  public record Source(Path folder, Scorer scorer, Loader loader) {}

  private final Ward ward;
  private final List<Watched> watched;
  private final Consumer<String> notes;
  private final Map<Path, String> refusals = new ConcurrentSkipListMap<>();
  private long lookedNanos = System.nanoTime();

  public ModelWatch(Ward ward, List<Source> sources, Consumer<String> notes) {
    this.ward = ward;
    this.notes = notes;
    watched = sources.stream().map(Watched::new).toList();
  }

  /** Call as often as is convenient. It returns once any new model is in use. */
  public void look() {
    if (System.nanoTime() - lookedNanos >= INTERVAL_NANOS) {
      watched.forEach(Watched::look);
      lookedNanos = System.nanoTime();
    }
  }

  /** A sentence for each folder whose present bundle is not in use. */
  List<String> refusals() {
    return List.copyOf(refusals.values());
  }

  private final class Watched {
    private final Source source;
    private Scorer scorer;
    private List<String> seen;
    private List<String> tried;

    Watched(Source source) {
      this.source = source;
      scorer = source.scorer();
      seen = listing();
      tried = seen;
    }

    void look() {
      List<String> now = listing();
      if (now.equals(seen) && !now.equals(tried)) {
        tried = now;
        replace();
      }
      seen = now;
    }

    private void replace() {
      Scorer next = null;
      try {
        next = source.loader().load(source.folder().toString());
        ward.replace(scorer, next);
      } catch (IOException | RuntimeException e) {
        Optional.ofNullable(next).ifPresent(Scorer::close);
        String refusal =
            "%s is refused, and model %s stays: %s"
                .formatted(source.folder(), scorer.manifest().name(), e.getMessage());
        refusals.put(source.folder(), refusal);
        notes.accept("warning: " + refusal);
        return;
      }
      refusals.remove(source.folder());
      notes.accept(
          "Model %s from %s has replaced %s."
              .formatted(next.manifest().name(), source.folder(), scorer.manifest().name()));
      scorer = next;
    }

    /** Links are followed, since turning one is the neatest way to change a whole folder. */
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
