package io.ictus.gateway.archive;

import io.ictus.gateway.archive.SeizureSpan.Range;
import io.ictus.gateway.state.SessionView;
import io.ictus.schemas.state.KeptStretch;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Decides which stretch of one seizure's signal is copied next. It goes by what {@code eeg.notes}
 * says is kept, so any gateway can take the task up at any point. One thread uses it.
 */
final class KeepingTask {
  /** A stretch is held in memory while it is copied, and is read whole for any page in it. */
  private static final int MAX_STRETCH_BYTES = 2 << 20;

  private static final int MAX_STRETCH_SECONDS = 120;
  private static final long SILENT_MILLIS = 30_000;

  /** An ended session may open again. After this long, its new signal is past any margin. */
  private static final long OVER_MILLIS = 600_000;

  /** Other channels travel apart from the EEG, and may arrive a little after it. */
  private static final Duration LEAST_WAIT = Duration.ofSeconds(1);

  private static final Duration LONGEST_WAIT = Duration.ofSeconds(15);

  private final SeizureSpan span;
  private final long millis;
  private double eegBytesPerSecond;
  private long awaitedSecond;
  private long awaitedNanos;
  private boolean done;

  KeepingTask(SeizureSpan span, long millis) {
    this.span = span;
    this.millis = millis;
  }

  /** About when the seizure or its review was, by the wall clock. */
  long millis() {
    return millis;
  }

  SeizureSpan span() {
    return span;
  }

  boolean isDone() {
    return done;
  }

  /** Returns the next stretch, if it is ready to be copied. */
  Optional<Range> next(SessionView session, NoteIndex notes, StoredSignal signal)
      throws IOException, InterruptedException {
    List<KeptStretch> kept = notes.kept(span.session(), 0, Long.MAX_VALUE);
    long silentMillis = System.currentTimeMillis() - session.seenMillis();
    if (eegBytesPerSecond == 0) {
      Optional<Range> unbounded = SeizureSpan.firstMissing(span.wanted(1), kept);
      eegBytesPerSecond = unbounded.isEmpty() ? 0 : measure(session, unbounded.get(), signal);
      if (eegBytesPerSecond == 0) {
        done =
            unbounded.isEmpty()
                || unbounded.get().from() < session.seconds()
                || silentMillis > OVER_MILLIS;
        return Optional.empty();
      }
    }
    double bytesPerSecond =
        eegBytesPerSecond + Float.BYTES * Math.max(0, notes.otherValuesPerSecond(span.session()));
    Range missing = SeizureSpan.firstMissing(span.wanted(bytesPerSecond), kept).orElse(null);
    if (missing == null || missing.from() >= session.seconds()) {
      done = missing == null || (session.ended() && silentMillis > OVER_MILLIS);
      return Optional.empty();
    }
    long longest =
        (long) Math.max(1, Math.min(MAX_STRETCH_SECONDS, MAX_STRETCH_BYTES / bytesPerSecond));
    long to = Math.min(missing.to(), missing.from() + longest);
    if (to > session.seconds() && !session.ended() && silentMillis < SILENT_MILLIS) {
      return Optional.empty();
    }
    Range stretch = new Range(missing.from(), Math.min(to, session.seconds()));
    return hasArrived(session, stretch, signal) ? Optional.of(stretch) : Optional.empty();
  }

  /** Returns 0 if no EEG is stored from there on. */
  private static double measure(SessionView session, Range range, StoredSignal signal)
      throws IOException, InterruptedException {
    return signal
        .first(SignalTopic.CHUNKS, session, Math.min(range.from(), session.seconds() - 1))
        .map(chunk -> chunk.getChannels().size() * chunk.getRateHz() * Float.BYTES)
        .filter(bytes -> bytes > 0 && Double.isFinite(bytes))
        .orElse(0.0);
  }

  private boolean hasArrived(SessionView session, Range stretch, StoredSignal signal)
      throws IOException, InterruptedException {
    if (stretch.to() > awaitedSecond) {
      awaitedSecond = session.seconds();
      awaitedNanos = System.nanoTime();
    }
    long waited = System.nanoTime() - awaitedNanos;
    return waited >= LEAST_WAIT.toNanos()
        && (waited >= LONGEST_WAIT.toNanos()
            || !signal.hasOthers(session)
            || signal.first(SignalTopic.OTHER_CHANNELS, session, stretch.to() - 1).isPresent());
  }
}
