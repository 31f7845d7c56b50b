package io.ictus.signal;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangedMontageTest {
  private static final List<FrameSpec> SPECS = List.of(FrameSpec.parse("profile-16s"));

  /** Other labels for the same channels stand in for another reading of the same labels. */
  @ParameterizedTest
  @CsvSource({
    "F3 C3 P3 x, F3 C3 P3 x, true, 3 4 5",
    "F3 C3 P3 x, F3 C3 P3 x, false, 3 4 5",
    "F3 C3 x y, F3 C3 P3 O1, false, 4 5",
    "F3 C3 P3 O1, F3 C3 x y, false, 4 5",
    "F3 C3 P3 x, P3 C3 F3 x, true, 4 5"
  })
  void aSnapshotOfAnotherMontageIsFollowedByAGap(
      String before, String after, boolean withDigest, String windows) {
    float[][] microvolts = new float[4][];
    for (int c = 0; c < 4; c++) {
      int hz = 3 + c;
      microvolts[c] = SyntheticSignals.wave(200, 6, t -> 50 * Math.sin(hz * t));
    }
    Samples all = new Samples(0, microvolts);
    SignalPath first = path(before);
    first.accept(all.slice(0, 500), window -> {});
    byte[] snapshot = first.snapshot();
    SignalPath second = path(after);
    second.restore(
        ByteBuffer.wrap(snapshot, 0, snapshot.length - (withDigest ? 0 : Integer.BYTES)),
        unused -> Optional.empty());
    List<String> ends = new ArrayList<>();
    second.accept(all.slice(400, 1050), window -> ends.add(Long.toString(window.endSecond())));
    assertThat(String.join(" ", ends)).isEqualTo(windows);
  }

  @Test
  void withoutAStandardPairOnlyScoredChannelsAreJudged() {
    List<Object> seen = new ArrayList<>();
    path("C3-M2 spare grid")
        .accept(
            new Samples(0, new float[3][300]),
            window -> seen.addAll(List.of(window.channels(), window.faults())));
    assertThat(seen).containsExactly(1, Map.of("C3-M2", "FLAT"));
  }

  private static SignalPath path(String labels) {
    return new SignalPath(new SignalFormat(List.of(labels.split(" ")), 200), SPECS);
  }
}
