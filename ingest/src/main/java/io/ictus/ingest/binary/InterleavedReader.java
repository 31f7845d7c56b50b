package io.ictus.ingest.binary;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.PatientKey;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.signal.InvalidInputException;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.zip.ZipException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Reads rows of binary values from a stream. Each row holds one sample of every signal. */
@API(status = INTERNAL)
public final class InterleavedReader implements SignalReader {
  private static final int BLOCK_SAMPLES = 512;
  private static final int MAX_BLOCK_BYTES = 1 << 20;

  /**
   * How a row is stored.
   *
   * @param scales the size of one step of each signal, in the signal's unit
   * @param bytes the length of a row, which may go on after the last signal
   */
  public record Row(ValueType type, ByteOrder order, List<Double> scales, int bytes) {
    /** A row that has nothing but its signals, all on one scale. */
    public static Row of(ValueType type, ByteOrder order, int signals, double scale) {
      return new Row(type, order, Collections.nCopies(signals, scale), signals * type.bytes());
    }
  }

  /**
   * What a recording says apart from its samples.
   *
   * @param start null if it is not known
   */
  public record Header(
      List<Signal> signals,
      List<Annotation> annotations,
      @Nullable LocalDateTime start,
      PatientKey patient) {}

  private final Header header;
  private final Row row;
  private final Segments segments;
  private final Iterator<Segments.Segment> laterSegments;
  private final InputStream in;
  private Segments.Segment segment = new Segments.Segment(0, 0, 0);
  private long samplesDone;
  private List<Annotation> unreported;

  /** Takes over a stream, from whose present position the segments' positions are counted. */
  public InterleavedReader(Header header, Row row, Segments segments, InputStream in) {
    this.header = header;
    this.row = row;
    this.segments = segments;
    this.in = in;
    laterSegments = segments.iterator();
    unreported =
        header.annotations().stream()
            .sorted(Comparator.comparingDouble(Annotation::onsetSeconds))
            .toList();
  }

  @Override
  public List<Signal> signals() {
    return header.signals();
  }

  @Override
  public double durationSeconds() {
    return segments.recordedSeconds();
  }

  @Override
  public Optional<LocalDateTime> start() {
    return Optional.ofNullable(header.start());
  }

  @Override
  public PatientKey patient() {
    return header.patient();
  }

  @Override
  public Optional<Block> next() throws IOException {
    long skipped = 0;
    if (samplesDone == segment.samples()) {
      if (!laterSegments.hasNext()) {
        return Optional.empty();
      }
      long position = segment.position() + segment.samples() * row.bytes();
      segment = laterSegments.next();
      samplesDone = 0;
      skipped = segment.position() - position;
    }
    int most = Math.min(BLOCK_SAMPLES, MAX_BLOCK_BYTES / row.bytes());
    int length = (int) Math.min(most, segment.samples() - samplesDone);
    Block block =
        new Block(
            segment.onsetSeconds() + samplesDone / segments.rateHz(),
            decode(read(skipped, length * row.bytes()), length),
            unreported);
    samplesDone += length;
    unreported = List.of();
    return Optional.of(block);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private ByteBuffer read(long skipped, int count) throws IOException {
    byte[] bytes = new byte[count];
    try {
      in.skipNBytes(skipped);
      new DataInputStream(in).readFully(bytes);
    } catch (EOFException | ZipException e) {
      throw new InvalidInputException("its samples were cut short while they were being read", e);
    }
    return ByteBuffer.wrap(bytes).order(row.order());
  }

  private float[][] decode(ByteBuffer bytes, int length) {
    float[][] values = new float[row.scales().size()][length];
    for (int i = 0; i < length; i++) {
      bytes.position(i * row.bytes());
      for (int s = 0; s < values.length; s++) {
        values[s][i] = (float) (row.type().read(bytes) * row.scales().get(s));
      }
    }
    return values;
  }
}
