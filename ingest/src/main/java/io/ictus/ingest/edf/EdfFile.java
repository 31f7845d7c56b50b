package io.ictus.ingest.edf;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.PatientKey;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.ingest.text.TextFile;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;

/** An open EDF or BDF file with one data record in memory. One thread uses it. */
@API(status = INTERNAL)
public final class EdfFile implements SignalReader {
  private static final int STAMP_BYTES = 128;
  private static final double NEAR_SECONDS = 10;

  private final Warnings warnings;
  private final FileChannel channel;
  private final EdfHeader header;
  private final List<EdfSignal> annotationSignals;
  private final List<EdfSignal> dataSignals;
  private final byte[] record;
  private final RecordStamps stamps = new RecordStamps();
  private final RecordTimes times;
  private long nextRecord;

  private EdfFile(FileChannel channel, boolean growing, Warnings warnings) throws IOException {
    this.channel = channel;
    this.warnings = warnings;
    header = EdfHeader.read(Channels.newInputStream(channel), channel.size());
    dataSignals = header.signals().stream().filter(signal -> !signal.isAnnotations()).toList();
    annotationSignals =
        header.signals().stream()
            .filter(signal -> signal.isAnnotations() && signal.samplesPerRecord() > 0)
            .toList();
    record = new byte[growing || header.records() > 0 ? header.recordBytes() : 0];
    times = new RecordTimes(stamps, header, growing, warnings);
  }

  public static EdfFile open(Path path, Warnings warnings) throws IOException {
    EdfFile file = open(path, false, warnings);
    file.header.warnings().forEach(warnings::add);
    return file;
  }

  /**
   * Opens a file that is still being written. It omits the header's warnings, since a wrong record
   * count and an incomplete last record are normal in such a file.
   */
  static EdfFile openUnfinished(Path path, Warnings warnings) throws IOException {
    return open(path, true, warnings);
  }

  private static EdfFile open(Path path, boolean growing, Warnings warnings) throws IOException {
    TextFile.requireRegular(path);
    FileChannel channel = FileChannel.open(path);
    try {
      return new EdfFile(channel, growing, warnings);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public List<Signal> signals() {
    return dataSignals.stream()
        .map(
            signal ->
                new Signal(
                    signal.label(),
                    signal.samplesPerRecord() / header.recordSeconds(),
                    signal.unit(),
                    signal.gain() != 0 || signal.fault() != null,
                    null,
                    signal.fault()))
        .toList();
  }

  @Override
  public double durationSeconds() {
    return header.records() * header.recordSeconds();
  }

  @Override
  public Origin origin() {
    return header.simulated() ? Origin.SIMULATED : Origin.REPLAY;
  }

  @Override
  public Optional<Block> next() throws IOException {
    return nextRecord < header.records() ? Optional.of(block(nextRecord++)) : Optional.empty();
  }

  Block block(long recordIndex) throws IOException {
    load(recordIndex);
    float[][] values = new float[dataSignals.size()][];
    for (int s = 0; s < values.length; s++) {
      EdfSignal signal = dataSignals.get(s);
      values[s] = new float[signal.samplesPerRecord()];
      for (int i = 0; i < values[s].length; i++) {
        values[s][i] = (float) value(signal, i);
      }
    }
    double onset = times.onsetSeconds(recordIndex);
    return new Block(onset, values, annotations(recordIndex, onset));
  }

  /** If this is false, a sample's place in the file follows from its time alone. */
  boolean mayHaveGaps() {
    return times.mayHaveGaps();
  }

  /** Returns the header entry of the signal at this index in {@link #signals}. */
  EdfSignal dataSignal(int place) {
    return dataSignals.get(place);
  }

  /** The current size of the file in bytes. */
  long size() throws IOException {
    return channel.size();
  }

  EdfHeader header() {
    return header;
  }

  @Override
  public PatientKey patient() {
    return header.patient();
  }

  /** The time of the first sample, with the fraction of a second that EDF+ can add. */
  @Override
  public Optional<LocalDateTime> start() {
    return Optional.ofNullable(header.start())
        .map(start -> start.plus(Math.round(times.firstStamp() * 1e6), ChronoUnit.MICROS));
  }

  /** Makes a data record the current one. */
  void load(long newIndex) throws IOException {
    readFully(record, header.positionOf(newIndex));
  }

  /** A sample of the current record, in the signal's own unit. */
  double value(EdfSignal signal, int sample) {
    int at = signal.offset() + sample * header.bytesPerSample();
    int digital =
        header.bytesPerSample() == 2
            ? (record[at] & 0xff) | record[at + 1] << 8
            : (record[at] & 0xff) | (record[at + 1] & 0xff) << 8 | record[at + 2] << 16;
    return signal.baseline() + signal.gain() * digital;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  /**
   * The current record's annotations, timed from the file's first sample. Where the stamps have
   * drifted or jumped away from counted time, annotations near the record move with its samples.
   */
  private List<Annotation> annotations(long recordIndex, double onset) throws IOException {
    List<Annotation> found =
        annotationSignals.stream()
            .flatMap(signal -> parse(signal).stream())
            .filter(a -> !a.text().isEmpty())
            .toList();
    double stamp = found.isEmpty() || !mayHaveGaps() ? Double.NaN : stamps.stamp(recordIndex);
    return found.stream()
        .map(
            a ->
                new Annotation(
                    Math.abs(a.onsetSeconds() - stamp) <= header.recordSeconds() + NEAR_SECONDS
                        ? a.onsetSeconds() - (stamp - onset)
                        : a.onsetSeconds() - times.firstStamp(),
                    a.durationSeconds(),
                    a.text()))
        .toList();
  }

  private List<Annotation> parse(EdfSignal signal) {
    int end = signal.offset() + signal.samplesPerRecord() * header.bytesPerSample();
    return AnnotationLists.parse(
        record,
        signal.offset(),
        end,
        () -> warnings.add("some annotations are malformed and are left out"));
  }

  private void readFully(byte[] bytes, long position) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position()) < 0) {
        throw new InvalidInputException("the file was cut short while it was being read");
      }
    }
  }

  /** Reads the stamps of any records without changing the current one. */
  private final class RecordStamps implements RecordTimes.Stamped {
    @Override
    public long records() throws IOException {
      return (size() - header.headerBytes()) / header.recordBytes();
    }

    @Override
    public double stamp(long recordIndex) throws IOException {
      if (annotationSignals.isEmpty()) {
        return Double.NaN;
      }
      EdfSignal signal = annotationSignals.get(0);
      byte[] start =
          new byte[Math.min(STAMP_BYTES, signal.samplesPerRecord() * header.bytesPerSample())];
      readFully(start, header.positionOf(recordIndex) + signal.offset());
      return AnnotationLists.stamp(start);
    }
  }
}
