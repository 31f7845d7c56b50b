package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;

/** The undecoded bytes of a file that a recorder may change at any moment. */
final class RawEdf implements Closeable {
  private static final int COUNT_POSITION = 236;
  private static final int COUNT_BYTES = 8;

  /** A fill that repeats every one to four bytes also repeats at this distance. */
  private static final int FILL_PERIOD_BYTES = 12;

  private final FileChannel channel;
  private final EdfHeader header;
  private final List<EdfSignal> dataSignals;

  /** Takes over the channel. */
  RawEdf(FileChannel channel, EdfHeader header) {
    this.channel = channel;
    this.header = header;
    dataSignals = header.signals().stream().filter(signal -> !signal.isAnnotations()).toList();
  }

  /** How many whole records the file has room for, whether or not they are written. */
  long records() throws IOException {
    return Math.max(0, channel.size() - header.positionOf(0)) / header.recordBytes();
  }

  /** The header's present record count, or -1 if it states none. */
  long declaredRecords() throws IOException {
    String text = new String(read(COUNT_POSITION, COUNT_BYTES), ISO_8859_1).trim();
    return text.matches("\\d+") ? Long.parseLong(text) : -1;
  }

  /** The header without its record count, which a recorder may update as it goes. */
  byte[] headerBytes() throws IOException {
    byte[] bytes = read(0, (int) header.positionOf(0));
    Arrays.fill(bytes, COUNT_POSITION, COUNT_POSITION + COUNT_BYTES, (byte) 0);
    return bytes;
  }

  /** Whatever lies beyond the end of the file reads as zeros. */
  byte[] record(long index) throws IOException {
    return read(header.positionOf(index), header.recordBytes());
  }

  /** Compares two records apart from their annotations, which a recorder may add later. */
  boolean sameSamples(byte[] one, byte[] other) {
    return one.length == other.length
        && dataSignals.stream()
            .allMatch(s -> Arrays.equals(one, s.offset(), end(s), other, s.offset(), end(s)));
  }

  /** Whether no signal varies in the record, as in a fill or with a flat amplifier. */
  boolean isConstant(byte[] record) {
    for (EdfSignal signal : dataSignals) {
      int from = signal.offset();
      int shift = Math.min(FILL_PERIOD_BYTES, end(signal) - from);
      if (!Arrays.equals(record, from, end(signal) - shift, record, from + shift, end(signal))) {
        return false;
      }
    }
    return true;
  }

  /** How many whole samples at the end of a signal are the same in both records. */
  int sameAtEnd(EdfSignal signal, byte[] one, byte[] other) {
    int at = end(signal);
    while (at > signal.offset() && one[at - 1] == other[at - 1]) {
      at--;
    }
    return (end(signal) - at) / header.bytesPerSample();
  }

  /** Whether the record has the whole time stamp that starts the annotations of EDF+. */
  boolean isStamped(byte[] record) {
    return header.signals().stream()
        .filter(RawEdf::holdsAnnotations)
        .limit(1)
        .map(s -> new String(record, s.offset(), end(s) - s.offset(), ISO_8859_1))
        .anyMatch(text -> (text.startsWith("+") || text.startsWith("-")) && text.indexOf(20) > 0);
  }

  boolean hasAnnotations() {
    return header.signals().stream().anyMatch(RawEdf::holdsAnnotations);
  }

  List<EdfSignal> dataSignals() {
    return dataSignals;
  }

  EdfHeader header() {
    return header;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private static boolean holdsAnnotations(EdfSignal signal) {
    return signal.isAnnotations() && signal.samplesPerRecord() > 0;
  }

  private int end(EdfSignal signal) {
    return signal.offset() + signal.samplesPerRecord() * header.bytesPerSample();
  }

  private byte[] read(long position, int length) throws IOException {
    byte[] array = new byte[length];
    ByteBuffer bytes = ByteBuffer.wrap(array);
    int read = 0;
    while (bytes.hasRemaining() && read >= 0) {
      read = channel.read(bytes, position + bytes.position());
    }
    return array;
  }
}
