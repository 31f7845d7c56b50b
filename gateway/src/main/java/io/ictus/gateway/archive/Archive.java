package io.ictus.gateway.archive;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.state.SessionView;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Score;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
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
import org.apache.kafka.common.errors.SerializationException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A session's stored signal, for as long as its topics keep it. Any thread may use it. */
@API(status = INTERNAL)
public final class Archive implements AutoCloseable {
  /** Extra signal read before the requested start, so that the high-pass filter settles. */
  private static final int LEAD_IN_SECONDS = 4;

  /** Filtered derivations, as the models get them. Seconds that were not recorded are left out. */
  public record Eeg(List<String> derivations, List<Epoch> epochs) {}

  /** Receives blocks in order. They may have gaps between them, but never overlap. */
  interface SampleSink {
    void accept(SignalFormat format, Samples block) throws IOException;
  }

  private final SessionLog log;

  public Archive(Cluster cluster) {
    log = new SessionLog(cluster);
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
    log.read(
        SignalTopic.CHUNKS,
        session,
        (double) fromSecond,
        new SessionLog.Visitor<Chunk>() {
          private @Nullable SignalFormat sessionFormat;
          private long next;

          @Override
          public boolean visit(Chunk chunk) throws IOException {
            SignalFormat format;
            Samples block;
            try {
              format = new SignalFormat(chunk.getChannels(), chunk.getRateHz());
              block = new Samples(chunk.getFirstSample(), Microvolts.unpack(chunk));
            } catch (InvalidInputException | SerializationException e) {
              return true;
            }
            if (sessionFormat != null && !sessionFormat.equals(format)) {
              return true;
            }
            sessionFormat = format;
            long limit = (long) Math.ceil(toSecond * format.rateHz());
            long from =
                Math.max(Math.max(next, block.first()), (long) (fromSecond * format.rateHz()));
            long to = Math.min(block.end(), limit);
            if (from < to) {
              sink.accept(format, block.slice(from, to));
              next = to;
            }
            return block.end() < limit && !chunk.getLast();
          }
        });
  }

  @Override
  public void close() {
    log.close();
  }
}
