package io.ictus.stream;

import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.TrendStep;
import io.ictus.signal.trend.Step;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands the steps of trends to their writer. Nothing that fails here reaches the framing. */
final class TrendOutput {
  private static final Logger LOG = LoggerFactory.getLogger(TrendOutput.class);

  private final BiConsumer<SessionRef, TrendStep> writer;
  private boolean failureLogged;

  TrendOutput(BiConsumer<SessionRef, TrendStep> writer) {
    this.writer = writer;
  }

  void write(SessionRef session, Supplier<List<Step>> measuring) {
    try {
      for (Step step : measuring.get()) {
        writer.accept(
            session, new TrendStep(session.getId(), step.endSecond(), step.packed(), null));
      }
    } catch (RuntimeException | LinkageError e) {
      if (!failureLogged) {
        LOG.warn("some trends could not be measured, and detection goes on", e);
      }
      failureLogged = true;
    }
  }
}
