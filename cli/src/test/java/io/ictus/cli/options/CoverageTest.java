package io.ictus.cli.options;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CoverageTest {
  @Test
  void aSleepMontagesWarningSaysHowFewStandardPairsItMakes() {
    assertThat(Coverage.of(List.of("F3-M2", "F4-M1", "C3-M2", "C4-M1")).describe())
        .startsWith("warning: only 6 derivations scored (2 of 18 standard pairs)");
  }
}
