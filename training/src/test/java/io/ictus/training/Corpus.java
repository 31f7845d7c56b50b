package io.ictus.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/**
 * The real recordings under {@code ICTUS_CORPUS}. Without them a test is skipped, or in CI fails.
 */
public final class Corpus {
  private Corpus() {}

  public static Path path(String relative) {
    String root = System.getenv("ICTUS_CORPUS");
    if (root == null && System.getenv("CI") == null) {
      System.err.println("ICTUS_CORPUS is not set: skipping a test that needs " + relative);
      assumeTrue(false, "ICTUS_CORPUS is not set");
    }
    assertThat(root).as("ICTUS_CORPUS, which CI must set").isNotNull();
    assertThat(Path.of(root, relative)).exists();
    return Path.of(root, relative);
  }
}
