package io.ictus.cli.ingest;

import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.Pace;
import io.ictus.ingest.edf.EdfFollower;
import io.ictus.ingest.live.Bookmark;
import io.ictus.ingest.live.Spool;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the sessions of a followed recorder. The source strings of their bookmarks are the
 * signal's format, and then the follower's place.
 */
final class EdfSessions {
  private final Terminal terminal;
  private final EdfFollower recorder;
  private final ReadOptions options;
  private final Spool.Settings spool;
  private final PipelineOptions target;
  private final BiFunction<Origin, Double, SessionRef> newSession;
  private @Nullable Bookmark interrupted;

  /** {@code newSession} takes the origin and the usual length of a burst in seconds. */
  EdfSessions(
      Terminal terminal,
      EdfFollower recorder,
      ReadOptions options,
      Spool.Settings spool,
      PipelineOptions target,
      BiFunction<Origin, Double, SessionRef> newSession) {
    this.terminal = terminal;
    this.recorder = recorder;
    this.options = options;
    this.spool = spool;
    this.target = target;
    this.newSession = newSession;
  }

  /** Files still hold what was recorded after a crash, so their session can go on. */
  void resume(String bed, SessionWatch watch, FileCheck check) throws IOException {
    Bookmark left = Bookmark.leftOn(bed, spool).orElse(null);
    if (left == null || left.source().size() < 2 || !watch.mayContinue(left)) {
      return;
    }
    List<String> source = left.source();
    if (recorder.returnTo(
        source.subList(1, source.size()), file -> hasFormat(file, source.get(0), check))) {
      interrupted = left;
      terminal.note("Continuing the interrupted session of " + bed + ".");
    } else {
      terminal.note(
          "The interrupted session of "
              + bed
              + " had another file or other channels, so a new one starts.");
    }
  }

  /** Returns after Ctrl-C, or when the recorder has begun a file that needs a new session. */
  void publishNext(SessionWatch watch) throws IOException, InterruptedException {
    Warnings warnings = new Warnings();
    warnings.reportTo(warning -> terminal.note(recorder.file() + ": warning: " + warning));
    ReaderSource source = new ReaderSource(recorder.path(), recorder, options, warnings);
    SignalFormat format = source.format();
    target.coverage(format).warning().ifPresent(warnings::add);
    DoubleFunction<List<String>> places = recorder.places();
    // A file's first second may be rounded down to a sample index, by less than one sample.
    LongFunction<List<String>> sourceAt =
        sample ->
            Stream.concat(
                    Stream.of(describe(format)),
                    places.apply((sample + 1) / format.rateHz()).stream())
                .toList();
    Bookmark mark =
        interrupted != null
            ? interrupted
            : new Bookmark(
                newSession.apply(source.origin(), Math.max(1, recorder.recordSeconds())),
                sourceAt.apply(0),
                0);
    interrupted = null;
    watch.supplement(mark, source);
    watch.publish(
        new Acquisition(mark.session(), mark.restOf(source)),
        watch.open(mark, format, sourceAt),
        Pace.UNLIMITED);
  }

  private static boolean hasFormat(SignalReader file, String described, FileCheck check) {
    try {
      return describe(check.formatOf(file)).equals(described);
    } catch (InvalidInputException e) {
      return false;
    }
  }

  /** Bookmarks store this text, so it must not change. */
  private static String describe(SignalFormat format) {
    return format.rateHz() + " Hz: " + String.join(", ", format.channels());
  }
}
