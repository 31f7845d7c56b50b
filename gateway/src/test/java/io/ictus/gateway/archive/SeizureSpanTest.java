package io.ictus.gateway.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.gateway.archive.SeizureSpan.Range;
import io.ictus.schemas.state.KeptStretch;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class SeizureSpanTest {
  private static final double USUAL_BYTES = 23 * 256 * Float.BYTES;

  @Test
  void aShortSeizureIsKeptWholeAndALongOneAtItsOnsetAndItsEnd() {
    assertThat(new SeizureSpan("s", 20, 90).wanted(USUAL_BYTES)).containsExactly(new Range(0, 150));
    assertThat(new SeizureSpan("s", 100, SeizureSpan.OPEN).wanted(USUAL_BYTES))
        .containsExactly(new Range(40, 700));
    assertThat(new SeizureSpan("s", 100, 5000).wanted(USUAL_BYTES))
        .containsExactly(new Range(40, 700), new Range(4940, 5060));
  }

  @Test
  void noSeizureExceedsItsBytesOrLosesItsOnsetAndNoSecondIsCopiedTwice() {
    Random random = new Random(3);
    for (int trial = 0; trial < 2000; trial++) {
      double bytes = Math.pow(2, 10 + 12.1 * random.nextDouble());
      long onset = random.nextInt(1000);
      long end = onset + random.nextInt(random.nextBoolean() ? 100 : 2000);
      NavigableMap<Long, KeptStretch> kept = new TreeMap<>();
      BitSet seconds = new BitSet();
      for (long known : new long[] {SeizureSpan.OPEN, end}) {
        List<Range> wanted = new SeizureSpan("s", onset, known).wanted(bytes);
        for (var missing = SeizureSpan.firstMissing(wanted, List.copyOf(kept.values()));
            missing.isPresent() && (known == end || missing.get().from() < end);
            missing = SeizureSpan.firstMissing(wanted, List.copyOf(kept.values()))) {
          long from = missing.get().from();
          long to =
              Math.min(
                  Math.min(missing.get().to(), from + 1 + random.nextInt(200)),
                  known == end ? Long.MAX_VALUE : end);
          assertThat(seconds.get((int) from, (int) to).isEmpty()).isTrue();
          seconds.set((int) from, (int) to);
          kept.put(from, new KeptStretch(from, to, 0, 0L, 0L));
        }
      }
      assertThat(seconds.cardinality() * bytes).isLessThanOrEqualTo(SeizureSpan.MAX_BYTES);
      assertThat(seconds.get((int) onset) && seconds.get((int) end)).isTrue();
    }
  }
}
