package io.ictus.ingest.lsl;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.SampleClock;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Summary;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One stream of an XDF file, with the file's irregular and text streams as annotations. A first
 * pass finds the streams, their clock offsets and the markers, and a second measures the rate.
 */
@API(status = INTERNAL)
public final class XdfReader implements SignalReader {
  public static final String MAGIC = "XDF:";

  private static final int MAX_STREAMS = 1024;

  private record Marker(XdfStream stream, double stamp, String text) {
    double time() {
      return stream.toRecorderTime(stamp);
    }
  }

  private final Map<Integer, XdfStream> streams = new LinkedHashMap<>();
  private final Queue<Marker> markers = new ArrayDeque<>();
  private final XdfStream chosen;
  private final SampleClock clock;
  private final XdfRate rate;
  private final XdfSamples samples;

  /** Why the first stream header that could not be read was refused. */
  private @Nullable InvalidInputException badHeader;

  /**
   * Opens the stream with this name or source id. Given null, it opens the only EEG stream, or else
   * the only stream of numbers at a regular rate.
   */
  public XdfReader(Path file, @Nullable String stream, Warnings warnings) throws IOException {
    this(file, stream, null, warnings);
  }

  /** Opens a stream with the rate that the user gives, if any, in place of the file's. */
  public XdfReader(Path file, @Nullable String stream, @Nullable Double rateHz, Warnings warnings)
      throws IOException {
    List<Marker> found = new ArrayList<>();
    try (XdfChunks first = new XdfChunks(file, streams, warnings)) {
      while (first.advance()) {
        scanChunk(first.tag(), first.content(), found);
      }
    }
    found.stream().sorted(Comparator.comparingDouble(Marker::time)).forEach(markers::add);
    if (badHeader != null) {
      if (streams.values().stream().noneMatch(other -> isEeg(other, stream))) {
        throw badHeader;
      }
      warnings.add("a stream is left out: " + badHeader.getMessage());
    }
    chosen = choose(stream, warnings);
    try (XdfSamples head = new XdfSamples(file, streams, chosen)) {
      rate = XdfRate.of(head, chosen.info.rateHz(), rateHz, warnings);
    }
    clock = new SampleClock(rate.hz(), rate.stampedHz(), warnings);
    samples = new XdfSamples(file, streams, chosen);
  }

  @Override
  public List<Signal> signals() {
    return chosen.info.signals().stream()
        .map(
            signal ->
                new Signal(
                    signal.label(),
                    rate.hz(),
                    signal.unit(),
                    signal.mayBeEeg(),
                    signal.reference(),
                    signal.fault()))
        .toList();
  }

  @Override
  public double durationSeconds() {
    return chosen.samples / rate.hz();
  }

  @Override
  public Optional<Block> next() throws IOException {
    while (!clock.hasBlock() && samples.advance()) {
      double time = chosen.toRecorderTime(chosen.deduce(samples.stamp, rate.stampedHz()));
      clock.add(samples.values, time, 0, markersUntil(time + 0.5 / rate.stampedHz()));
    }
    if (!clock.hasBlock()) {
      clock.flush();
    }
    return clock.take();
  }

  @Override
  public void close() throws IOException {
    samples.close();
  }

  private void scanChunk(int tag, ByteBuffer content, List<Marker> found) {
    int id = content.getInt();
    if (tag == XdfChunks.STREAM_HEADER) {
      addStream(id, content);
      return;
    }
    XdfStream stream = Objects.requireNonNull(streams.get(id));
    if (tag == XdfChunks.CLOCK_OFFSET) {
      stream.addOffset(content);
      return;
    }
    long count = XdfChunks.count(content);
    stream.samples += count;
    boolean isMarkers = !stream.info.isSignal() && !stream.isEegWithoutRate();
    for (long i = 0; i < count && isMarkers && found.size() < Summary.MAX_LISTED; i++) {
      double stamp = stream.deduce(XdfStream.readStamp(content), stream.info.rateHz());
      found.add(new Marker(stream, stamp, stream.readMarker(content)));
    }
  }

  private void addStream(int id, ByteBuffer content) {
    if (content.remaining() > StreamInfo.MAX_XML_BYTES
        || streams.size() == MAX_STREAMS
        || streams.containsKey(id)) {
      throw new InvalidInputException(
          "a stream header is repeated, or beyond the limits of 4 MB and "
              + MAX_STREAMS
              + " streams");
    }
    byte[] xml = new byte[content.remaining()];
    content.get(xml);
    try {
      streams.put(id, new XdfStream(StreamInfo.parse(xml)));
    } catch (InvalidInputException e) {
      badHeader = badHeader == null ? e : badHeader;
    }
  }

  /** Whether a stream is the one that the user names or, if none is named, says that it is EEG. */
  private static boolean isEeg(XdfStream stream, @Nullable String name) {
    return name != null ? stream.info.isCalled(name) : stream.info.type().equalsIgnoreCase("EEG");
  }

  private XdfStream choose(@Nullable String name, Warnings warnings) {
    List<XdfStream> filled =
        streams.values().stream().filter(stream -> name != null || stream.samples > 0).toList();
    boolean hasRegularEeg =
        filled.stream().anyMatch(stream -> stream.info.isSignal() && isEeg(stream, name));
    List<XdfStream> signals =
        filled.stream()
            .filter(
                stream -> stream.info.isSignal() || (stream.isEegWithoutRate() && !hasRegularEeg))
            .toList();
    List<XdfStream> matching =
        signals.stream()
            .filter(stream -> isEeg(stream, name) || (name == null && signals.size() == 1))
            .toList();
    if (matching.size() != 1) {
      throw new InvalidInputException(
          signals.isEmpty()
              ? "no stream holds numbers at a regular rate"
              : "choose one stream with --stream, by its name or source id: "
                  + signals.stream().map(stream -> stream.info).toList());
    }
    if (name == null && signals.size() > 1) {
      warnings.add(
          "of "
              + signals.size()
              + " signal streams, "
              + matching.get(0).info
              + " is read; --stream chooses another");
    }
    return matching.get(0);
  }

  private List<String> markersUntil(double time) {
    List<String> texts = new ArrayList<>();
    while (!markers.isEmpty() && markers.element().time() <= time) {
      texts.add(markers.remove().text());
    }
    return texts;
  }
}
