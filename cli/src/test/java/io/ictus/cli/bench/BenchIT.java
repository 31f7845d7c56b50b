package io.ictus.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.cli.Run;
import io.ictus.cli.contract.Released;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The benchmark's bookkeeping. Its figures are not judged here. */
class BenchIT {
  @Test
  void everyWindowOfTheLoadIsTimedOnce() throws IOException {
    JsonNode found =
        Run.ictus("bench", "--beds", 3, "--seconds", 3, "--warm-up", 1, "--json").json().get(0);
    Released.assertJsonKept("bench", found);
    assertThat(found.get("count").asInt()).isEqualTo(9);
    assertThat(found.get("lostWindows").asInt()).isZero();
    assertThat(found.get("p50Millis").asDouble())
        .isPositive()
        .isLessThanOrEqualTo(found.get("p99Millis").asDouble());
    assertThat(found.get("bareInferenceMillis").asDouble()).isPositive();
  }
}
