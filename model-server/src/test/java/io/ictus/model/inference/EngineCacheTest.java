package io.ictus.model.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.engine.EngineException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** TensorRT cannot run here, so a stand-in treats the folder as its provider's source does. */
class EngineCacheTest {
  private static final byte[] GRAPH = {1};

  @TempDir Path root;
  private EngineCache cache;
  private Path engine;
  private int loads;
  private final List<String> discarded = new ArrayList<>();

  @BeforeEach
  void create() {
    cache = new EngineCache(root);
    engine = cache.folderOf(GRAPH).resolve("graph_sm89.engine");
  }

  @Test
  void aTornEngineIsRebuiltOnceAndTheNewOneIsKept() throws IOException {
    assertThat(cache.load(GRAPH, this::tensorRt, discarded::add)).isEqualTo("built");
    Files.writeString(engine, "wh");
    assertThat(cache.load(GRAPH, this::tensorRt, discarded::add)).isEqualTo("built");
    assertThat(cache.load(GRAPH, this::tensorRt, discarded::add)).isEqualTo("cached");
    assertThat(loads).isEqualTo(4);
    assertThat(root).isDirectoryNotContaining("glob:**.old");
    assertThat(discarded).isEmpty();
  }

  @Test
  void aFailureWithAnotherCauseCostsNoEngine() {
    assertThatThrownBy(() -> cache.load(GRAPH, this::withoutDriver, discarded::add))
        .hasMessage("no driver");
    assertThat(loads).as("nothing was cached, so there is no retry").isEqualTo(1);
    cache.load(GRAPH, this::tensorRt, discarded::add);
    assertThatThrownBy(() -> cache.load(GRAPH, this::withoutDriver, discarded::add))
        .hasMessage("no driver");
    assertThat(loads).isEqualTo(4);
    assertThat(cache.load(GRAPH, this::tensorRt, discarded::add)).isEqualTo("cached");
  }

  @Test
  void aGraphThatGetsNoEngineIsNotOnTensorRt() {
    assertThatThrownBy(() -> cache.load(GRAPH, folder -> "on CUDA", discarded::add))
        .isInstanceOf(EngineException.class)
        .hasMessageContaining("declined");
    assertThat(discarded).containsExactly("on CUDA");
  }

  @Test
  void anUnusableFolderIsNamed() throws IOException {
    Path file = Files.createFile(root.resolve("file"));
    assertThatThrownBy(() -> new EngineCache(file).load(GRAPH, this::tensorRt, discarded::add))
        .isInstanceOf(EngineException.class)
        .hasMessageContainingAll(file.toString(), "ictus.engineCache");
  }

  @Test
  void theLongestUnusedEnginesAreRemovedAndNothingElse() throws IOException {
    Path other = Files.createDirectory(root.resolve("notes"));
    Files.setLastModifiedTime(other, FileTime.fromMillis(0));
    for (byte graph = 0; graph <= EngineCache.MAX_GRAPHS; graph++) {
      Files.setLastModifiedTime(
          Files.createDirectory(cache.folderOf(new byte[] {graph})),
          FileTime.fromMillis(1000L * graph));
    }
    cache.load(new byte[] {0}, this::tensorRt, discarded::add);
    assertThat(cache.folderOf(new byte[] {1})).doesNotExist();
    assertThat(List.of(other, cache.folderOf(new byte[] {0}), cache.folderOf(new byte[] {2})))
        .allMatch(Files::exists);
  }

  private String tensorRt(Path folder) {
    loads++;
    Path file = folder.resolve(engine.getFileName());
    try {
      if (!Files.exists(file)) {
        Files.writeString(file, "whole");
        return "built";
      }
      if (!Files.readString(file).equals("whole")) {
        throw new EngineException("could not deserialize engine from cache");
      }
      return "cached";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String withoutDriver(Path folder) {
    loads++;
    throw new EngineException("no driver");
  }
}
