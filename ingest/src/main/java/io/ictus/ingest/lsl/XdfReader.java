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
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One stream of an XDF file, with the file's irregular and text streams as annotations. A first
 * pass finds the streams, their clock offsets and the markers.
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
  private final XdfChunks chunks;
  private long leftInChunk;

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
    try (XdfChunks first = new XdfChunks(file, warnings)) {
      while (first.advance()) {
        scanChunk(first.tag(), first.content(), found);
      }
    } catch (BufferUnderflowException e) {
      throw damaged(e);
    }
    found.stream().sorted(Comparator.comparingDouble(Marker::time)).forEach(markers::add);
    chosen = choose(stream, warnings);
    clock = new SampleClock(chosen.info.rateHz(), warnings);
    chunks = new XdfChunks(file, warnings);
  }

  @Override
  public List<Signal> signals() {
    return chosen.info.signals();
  }

  @Override
  public double durationSeconds() {
    return chosen.samples / chosen.info.rateHz();
  }

  @Override
  public Optional<Block> next() throws IOException {
    try {
      while (!clock.hasBlock() && findSample()) {
        double time = chosen.toRecorderTime(chosen.readStamp(chunks.content()));
        clock.add(
            chosen.readNumbers(chunks.content()),
            time,
            0,
            markersUntil(time + 0.5 / chosen.info.rateHz()));
        if (--leftInChunk == 0 && chunks.content().hasRemaining()) {
          throw new BufferUnderflowException();
        }
      }
    } catch (BufferUnderflowException e) {
      throw damaged(e);
    }
    if (!clock.hasBlock()) {
      clock.flush();
    }
    return clock.take();
  }

  @Override
  public void close() throws IOException {
    chunks.close();
  }

  private void scanChunk(int tag, ByteBuffer content, List<Marker> found) {
    if (tag == XdfChunks.STREAM_HEADER) {
      int id = content.getInt();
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
      streams.put(id, new XdfStream(StreamInfo.parse(xml)));
    } else if (tag == XdfChunks.CLOCK_OFFSET) {
      streamOf(content).addOffset(content);
    } else if (tag == XdfChunks.SAMPLES) {
      XdfStream stream = streamOf(content);
      long count = XdfChunks.count(content);
      if (count < 0 || count > content.remaining()) {
        throw new BufferUnderflowException();
      }
      stream.samples += count;
      for (long i = 0;
          i < count && !stream.info.isSignal() && found.size() < Summary.MAX_LISTED;
          i++) {
        found.add(new Marker(stream, stream.readStamp(content), stream.readMarker(content)));
      }
    }
  }

  private XdfStream streamOf(ByteBuffer content) {
    return Optional.ofNullable(streams.get(content.getInt()))
        .orElseThrow(
            () -> new InvalidInputException("the file is damaged: a chunk belongs to no stream"));
  }

  private XdfStream choose(@Nullable String name, Warnings warnings) {
    List<XdfStream> signals =
        streams.values().stream()
            .filter(stream -> stream.info.isSignal() && (name != null || stream.samples > 0))
            .toList();
    List<XdfStream> matching =
        signals.stream()
            .filter(
                stream ->
                    name != null
                        ? stream.info.isCalled(name)
                        : stream.info.type().equalsIgnoreCase("EEG") || signals.size() == 1)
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

  private boolean findSample() throws IOException {
    while (leftInChunk == 0 && chunks.advance()) {
      if (chunks.tag() == XdfChunks.SAMPLES && streamOf(chunks.content()).equals(chosen)) {
        leftInChunk = XdfChunks.count(chunks.content());
      }
    }
    return leftInChunk > 0;
  }

  private List<String> markersUntil(double time) {
    List<String> texts = new ArrayList<>();
    while (!markers.isEmpty() && markers.element().time() <= time) {
      texts.add(markers.remove().text());
    }
    return texts;
  }

  private static InvalidInputException damaged(BufferUnderflowException cause) {
    return new InvalidInputException(
        "the file is damaged: a chunk's length does not fit what is in it", cause);
  }
}
