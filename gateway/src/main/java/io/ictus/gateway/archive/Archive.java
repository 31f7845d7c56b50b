package io.ictus.gateway.archive;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.state.SessionView;
import io.ictus.ingest.read.Annotation;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Score;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.display.DisplayFilters;
import io.ictus.signal.display.DisplayMontage;
import io.ictus.signal.display.TracePage;
import io.ictus.signal.display.Traces;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A session's stored signal, for as long as its topics keep it or a copy of it. Any thread may use
 * it.
 */
@API(status = INTERNAL)
public final class Archive implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Archive.class);

  /** Extra signal read before the requested start, so that the high-pass filter settles. */
  private static final int LEAD_IN_SECONDS = 4;

  /** Filtered derivations, as the models get them. Seconds that were not recorded are left out. */
  public record Eeg(List<String> derivations, List<Epoch> epochs) {}

  /** Receives blocks in order. They may have gaps between them, but never overlap. */
  interface SampleSink {
    void accept(SignalFormat format, Samples block) throws IOException;
  }

  /**
   * A recording's own start and annotations.
   *
   * @param start the time of its first sample on the recorder's clock, in ISO 8601 with no zone
   */
  public record Notes(@Nullable String start, List<Annotation> annotations) {}

  private final Readers readers;
  private final SessionLog log;
  private final NoteIndex notes;
  private final StoredSignal signal;

  public Archive(Cluster cluster) {
    readers = new Readers(cluster);
    log = new SessionLog(readers);
    notes = new NoteIndex(readers);
    signal = new StoredSignal(readers, log, notes);
  }

  /**
   * Makes a page of traces, with the ECG and other channels.
   *
   * @param montage null for the usual one
   */
  public Traces traces(
      SessionView session,
      long fromSecond,
      long toSecond,
      @Nullable DisplayMontage montage,
      DisplayFilters filters)
      throws IOException, InterruptedException {
    TracePage page = new TracePage(fromSecond, toSecond, montage, filters);
    samples(session, page.readFromSecond(), toSecond, page::add);
    try {
      signal.others(session, page.readFromSecond(), toSecond, page::add);
    } catch (Refusal e) {
      LOG.debug("the EEG is shown without its other channels: {}", e.getMessage());
    }
    return page.finish();
  }

  public Notes notes(SessionView session) throws IOException, InterruptedException {
    if (!notes.refresh()) {
      throw Refusal.unavailable("the gateway is still reading " + Topic.NOTES.name());
    }
    String id = session.ref().getId();
    return new Notes(
        notes.start(id).orElse(null),
        notes.annotations(id).stream()
            .map(
                one ->
                    new Annotation(one.getOnsetSeconds(), one.getDurationSeconds(), one.getText()))
            .toList());
  }

  public Eeg eeg(SessionView session, long fromSecond, long toSecond)
      throws IOException, InterruptedException {
    List<SignalPath> path = new ArrayList<>();
    List<Epoch> epochs = new ArrayList<>();
    samples(
        session,
        Math.max(0, fromSecond - LEAD_IN_SECONDS),
        toSecond,
        (format, block) -> {
          if (path.isEmpty()) {
            // Requesting a profile frame adds the source's non-standard derivations, which alerts
            // may name.
            boolean scalp = !Montage.resolve(format.channels()).scalpDerivations().isEmpty();
            path.add(new SignalPath(format, scalp ? List.of(new ProfileSpec(1)) : List.of()));
          }
          path.get(0).accept(block, window -> epochs.add(window.epoch()));
        });
    epochs.removeIf(epoch -> epoch.second() < fromSecond || epoch.second() >= toSecond);
    return new Eeg(
        path.stream()
            .flatMap(one -> one.montage().derivations().stream())
            .map(Derivation::name)
            .toList(),
        epochs);
  }

  /** The frame of the window that ends at a second. */
  public Optional<Frame> frame(SessionView session, long endSecond)
      throws IOException, InterruptedException {
    List<Frame> first = new ArrayList<>();
    log.read(SignalTopic.FRAMES, session, (double) (endSecond - 1), frame -> !first.add(frame));
    return first.stream().filter(frame -> frame.getEndSecond() == endSecond).findAny();
  }

  /** The scores of windows that end after {@code fromSecond} and no later than {@code toSecond}. */
  public List<Score> scores(SessionView session, long fromSecond, long toSecond)
      throws IOException, InterruptedException {
    Map<Long, Score> scores = new TreeMap<>();
    log.read(
        SignalTopic.SCORES,
        session,
        (double) fromSecond,
        score -> {
          if (score.getEndSecond() <= toSecond) {
            scores.putIfAbsent(score.getEndSecond(), score);
          }
          return score.getEndSecond() < toSecond;
        });
    return List.copyOf(scores.values());
  }

  /** The source's own samples, without repeats and without the chunks that framing refused. */
  void samples(SessionView session, long fromSecond, long toSecond, SampleSink sink)
      throws IOException, InterruptedException {
    try {
      var unused = notes.refresh();
    } catch (Refusal e) {
      LOG.debug("EEG is read without the latest notes: {}", e.getMessage());
    }
    signal.eeg(session, fromSecond, toSecond, sink);
  }

  NoteIndex noteIndex() {
    return notes;
  }

  StoredSignal signal() {
    return signal;
  }

  @Override
  public void close() {
    readers.close();
  }
}
