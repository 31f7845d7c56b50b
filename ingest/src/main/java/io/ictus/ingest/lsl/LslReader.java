package io.ictus.ingest.lsl;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.SampleClock;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Reads a live LSL stream. If the stream is lost or falls silent, the reader keeps searching for it
 * until its thread is interrupted.
 *
 * <p>Without a source id, nothing shows that a new outlet has the same device and patient. The
 * reader then comes to an end, and {@link #startNextSession} goes on with the new outlet.
 */
@API(status = INTERNAL)
public final class LslReader implements SignalReader {
  private static final long POLL_MILLIS = 20;
  private static final double SEARCH_SECONDS = 1;

  /** After this much silence, the reader searches for a restarted outlet of the same source. */
  private static final double SEARCH_AFTER_SECONDS = 5;

  /** After this much silence, the reader reconnects even to an outlet that has not restarted. */
  private static final double RECONNECT_AFTER_SECONDS = 30;

  private final Liblsl lsl;
  private final Warnings warnings;
  private StreamInfo info;
  private SampleClock clock;
  private ArrivalCheck arrivals;
  private boolean replaced;
  private @Nullable Inlet inlet;
  private double lastArrivalSeconds = now();

  /** Attaches to the one stream that matches. */
  public LslReader(
      Liblsl lsl, Predicate<StreamInfo> wanted, double searchSeconds, Warnings warnings)
      throws IOException {
    this.lsl = lsl;
    this.warnings = warnings;
    Inlet first =
        lsl.search(
                searchSeconds,
                streams -> {
                  List<StreamInfo> matching = streams.keySet().stream().filter(wanted).toList();
                  if (matching.size() != 1 || !matching.get(0).isSignal()) {
                    throw new InvalidInputException(
                        matching.isEmpty()
                            ? "no such stream among " + streams.keySet()
                            : matching.size() > 1
                                ? "choose one of these with --source-id: " + matching
                                : matching.get(0) + " is not numbers at a regular rate");
                  }
                  return Inlet.open(lsl, requireNonNull(streams.get(matching.get(0))));
                })
            .orElseThrow(
                () ->
                    new IOException(
                        "the stream was found but does not answer; a firewall may block its TCP port"));
    inlet = first;
    info = first.info;
    clock = new SampleClock(info.rateHz(), warnings);
    arrivals = new ArrivalCheck(info.rateHz());
  }

  public StreamInfo info() {
    return info;
  }

  @Override
  public List<Signal> signals() {
    return info.signals();
  }

  @Override
  public double durationSeconds() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public Origin origin() {
    return Origin.LIVE;
  }

  @Override
  public Optional<Block> next() throws IOException {
    try {
      while (!clock.hasBlock() && !replaced) {
        if (!pull()) {
          Thread.sleep(POLL_MILLIS);
          if (inlet == null || now() - lastArrivalSeconds > SEARCH_AFTER_SECONDS) {
            reconnect();
          }
        }
      }
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
    return clock.take();
  }

  /**
   * Starts again at second 0 with the outlet that has replaced the stream's. Returns false if none
   * has.
   */
  public boolean startNextSession() {
    if (!replaced || inlet == null) {
      return false;
    }
    replaced = false;
    info = inlet.info;
    clock = new SampleClock(info.rateHz(), warnings);
    arrivals = new ArrivalCheck(info.rateHz());
    lastArrivalSeconds = now();
    return true;
  }

  @Override
  public void close() {
    if (inlet != null) {
      inlet.close();
      inlet = null;
    }
  }

  private boolean pull() {
    Inlet current = inlet;
    int count = current == null ? 0 : current.pull();
    if (current == null || count == 0) {
      return false;
    }
    if (count < 0) {
      close();
      clock.flush();
      return false;
    }
    lastArrivalSeconds = now();
    arrivals.correct(current.stamps, count, lastArrivalSeconds);
    for (int i = 0; i < count; i++) {
      clock.add(current.sample(i), current.stamps[i], 0, List.of());
    }
    return true;
  }

  private void reconnect() throws IOException {
    String keep =
        inlet != null && now() - lastArrivalSeconds < RECONNECT_AFTER_SECONDS
            ? inlet.info.uid()
            : "";
    Optional<Inlet> found =
        lsl.search(
            SEARCH_SECONDS,
            streams -> {
              List<StreamInfo> same = streams.keySet().stream().filter(this::isSameSource).toList();
              return same.size() != 1 || same.get(0).uid().equals(keep)
                  ? Optional.empty()
                  : Inlet.open(lsl, requireNonNull(streams.get(same.get(0))));
            });
    if (found.isPresent()) {
      // Samples that came during the search are only in the old inlet, and show that it works.
      if (pull()) {
        found.get().close();
        return;
      }
      close();
      inlet = found.get();
      lastArrivalSeconds = now();
      if (!inlet.info.signals().equals(info.signals())) {
        throw new IOException(
            info + " came back with other channels or another rate; attach to it again");
      }
      if (info.sourceId().isEmpty() && !inlet.info.uid().equals(info.uid())) {
        clock.flush();
        replaced = true;
      }
    }
  }

  /**
   * Also compares the host: copies of one program on different hosts often share a name and a
   * source id, but record different patients.
   */
  private boolean isSameSource(StreamInfo other) {
    return other.name().equals(info.name())
        && other.sourceId().equals(info.sourceId())
        && other.host().equals(info.host());
  }

  private static double now() {
    return System.nanoTime() / 1e9;
  }
}
