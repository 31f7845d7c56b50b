package io.ictus.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class SkippedRecordLogTest {
  @Test
  void aProgramWithoutLoggingIsToldOnStandardError() {
    assertThat(LoggerFactory.getLogger("any").isErrorEnabled()).isFalse();
    PrintStream usual = System.err;
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    System.setErr(new PrintStream(err, true, UTF_8));
    try {
      new SkippedRecordLog().report("bad\nlabel\u001b[2J");
    } finally {
      System.setErr(usual);
    }
    assertThat(err.toString(UTF_8).lines()).containsExactly("ictus: bad label [2J");
  }

  @Test
  void aFloodIsCutShortButNeverSilenced() {
    AtomicLong nanos = new AtomicLong();
    List<String> lines = new ArrayList<>();
    SkippedRecordLog log = new SkippedRecordLog(nanos::get, lines::add);
    for (int second = 0; second <= 60; second++) {
      nanos.set(second * 1_000_000_000L);
      log.report("at " + second);
    }
    assertThat(lines)
        .hasSize(11)
        .endsWith("at 9 (any more in this minute are not logged)", "at 60");
  }
}
