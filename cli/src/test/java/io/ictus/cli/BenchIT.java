package io.ictus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;

/** The benchmark's bookkeeping. Its figures are not judged here. */
class BenchIT {
  @Test
  void everyWindowOfTheLoadIsTimedOnce() {
    JsonNode found =
        Run.ictus("bench", "--beds", 3, "--seconds", 3, "--warm-up", 1, "--json").json().get(0);
    assertThat(found.get("count").asInt()).isEqualTo(9);
    assertThat(found.get("lostWindows").asInt()).isZero();
    assertThat(found.get("p50Millis").asDouble())
        .isPositive()
        .isLessThanOrEqualTo(found.get("p99Millis").asDouble());
    assertThat(found.get("bareInferenceMillis").asDouble()).isPositive();
  }
}
