package io.ictus.model.server;

import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.TrendStep;
import io.ictus.signal.trend.Step;
import java.nio.ByteBuffer;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies into the trends each score that is the highest of its step so far, in hundredths. Nothing
 * is held back, so what it remembers only saves records, and a restart loses nothing by forgetting
 * it. Nothing that fails here reaches the scoring. One thread uses it.
 */
final class ProbabilityTrend {
  private static final Logger LOG = LoggerFactory.getLogger(ProbabilityTrend.class);

  /** Sessions that share a place displace each other, and merely write more. */
  private static final int PLACES = 4096;

  /** A longer id is not worth its memory. */
  private static final int MAX_ID_LENGTH = 256;

  private record Highest(String session, long endSecond, int hundredths) {}

  private final BiConsumer<SessionRef, TrendStep> writer;
  private final @Nullable Highest[] written = new Highest[PLACES];
  private boolean failureLogged;

  ProbabilityTrend(BiConsumer<SessionRef, TrendStep> writer) {
    this.writer = writer;
  }

  void add(Score score) {
    if (score.getLast()) {
      return;
    }
    String session = score.getSession().getId();
    long end = (Math.floorDiv(score.getEndSecond() - 1, Step.SECONDS) + 1) * Step.SECONDS;
    int hundredths = Math.round(100 * score.getIctal());
    int place = Math.floorMod(session.hashCode(), PLACES);
    Highest before = written[place];
    if (before != null
        && before.endSecond() == end
        && before.hundredths() >= hundredths
        && before.session().equals(session)) {
      return;
    }
    try {
      writer.accept(
          score.getSession(),
          new TrendStep(session, end, ByteBuffer.allocate(0), hundredths / 100f));
      if (session.length() <= MAX_ID_LENGTH) {
        written[place] = new Highest(session, end, hundredths);
      }
    } catch (RuntimeException e) {
      if (!failureLogged) {
        LOG.warn("some scores did not reach the trends, and detection goes on", e);
      }
      failureLogged = true;
    }
  }
}
