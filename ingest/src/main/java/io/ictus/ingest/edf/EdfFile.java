package io.ictus.ingest.edf;

import io.ictus.signal.InvalidInputException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** An open file with one data record in memory. One thread uses it. */
final class EdfFile implements Closeable {
  private final Path path;
  private final FileChannel channel;
  private final EdfHeader header;
  private final List<EdfSignal> annotationSignals;
  private final byte[] record;
  private final double firstOnsetSeconds;
  private long index;
  private boolean malformedAnnotations;

  private EdfFile(Path path, FileChannel channel) throws IOException {
    this.path = path;
    this.channel = channel;
    try {
      header = EdfHeader.read(Channels.newInputStream(channel), channel.size());
    } catch (InvalidInputException e) {
      throw e.about(path);
    }
    annotationSignals = header.signals().stream().filter(EdfSignal::isAnnotations).toList();
    record = new byte[header.recordBytes()];
    if (header.records() > 0) {
      load(0);
    }
    firstOnsetSeconds = stampedOnset().orElse(0);
  }

  static EdfFile open(Path path) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new InvalidInputException(
          path + (Files.exists(path) ? ": not a regular file" : ": no such file"));
    }
    FileChannel channel = FileChannel.open(path);
    try {
      return new EdfFile(path, channel);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  EdfHeader header() {
    return header;
  }

  /** The time of the first sample, with the fraction of a second that EDF+ can add. */
  Optional<LocalDateTime> start() {
    return Optional.ofNullable(header.start())
        .map(start -> start.plus(Math.round(firstOnsetSeconds * 1e6), ChronoUnit.MICROS));
  }

  /** Makes a data record the current one. */
  void load(long newIndex) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(record);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, header.positionOf(newIndex) + buffer.position()) < 0) {
        throw new EOFException(path + " was cut short while it was being read");
      }
    }
    index = newIndex;
  }

  /** When the current record starts, in seconds after the file's first sample. */
  double onsetSeconds() {
    if (!header.discontinuous()) {
      return index * header.recordSeconds();
    }
    return stampedOnset()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        path + ": the file is EDF+D but record " + index + " has no time stamp"))
        - firstOnsetSeconds;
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

  /** The current record's annotations, timed from the file's first sample. */
  List<Annotation> annotations() {
    return annotationSignals.stream()
        .flatMap(signal -> parse(signal).stream())
        .filter(a -> !a.text().isEmpty())
        .map(
            a ->
                new Annotation(a.onsetSeconds() - firstOnsetSeconds, a.durationSeconds(), a.text()))
        .toList();
  }

  /** Whether any annotation read so far was left out. */
  boolean sawMalformedAnnotations() {
    return malformedAnnotations;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private OptionalDouble stampedOnset() {
    return annotationSignals.stream()
        .limit(1)
        .flatMap(signal -> parse(signal).stream())
        .mapToDouble(Annotation::onsetSeconds)
        .findFirst();
  }

  private List<Annotation> parse(EdfSignal signal) {
    int end = signal.offset() + signal.samplesPerRecord() * header.bytesPerSample();
    return Annotation.parse(record, signal.offset(), end, () -> malformedAnnotations = true);
  }
}
