package io.ictus.ingest.nihonkohden;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.signal.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** One binary file of a recording, read at any position. Its numbers are little-endian. */
final class NihonKohdenFile implements Closeable {
  /** Where the number of top-level blocks is. Their addresses follow it. */
  static final int BLOCK_COUNT = 0x91;

  /** The distance between the addresses in a list of blocks. */
  static final int ADDRESS_STEP = 20;

  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuuMMddHHmmss");

  private final FileChannel channel;
  private final long size;

  NihonKohdenFile(Path file) throws IOException {
    size = Files.size(file);
    channel = FileChannel.open(file);
  }

  /** Parses the digits from year to second. A year of two digits is between 1980 and 2079. */
  static Optional<LocalDateTime> time(String digits) {
    String century = digits.length() != 12 ? "" : digits.compareTo("80") < 0 ? "20" : "19";
    try {
      return digits.matches("\\d+")
          ? Optional.of(LocalDateTime.parse(century + digits, TIME))
          : Optional.empty();
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  long size() {
    return size;
  }

  byte[] bytes(long position, int count) throws IOException {
    byte[] bytes = new byte[count];
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position()) < 0) {
        throw new InvalidInputException("a header lies beyond the end of the file");
      }
    }
    return bytes;
  }

  /** Returns bytes as characters, one to one. */
  String text(long position, int count) throws IOException {
    return new String(bytes(position, count), ISO_8859_1);
  }

  int uint8(long position) throws IOException {
    return Byte.toUnsignedInt(bytes(position, 1)[0]);
  }

  int uint16(long position) throws IOException {
    return ByteBuffer.wrap(bytes(position, 2)).order(ByteOrder.LITTLE_ENDIAN).getChar();
  }

  long uint32(long position) throws IOException {
    return Integer.toUnsignedLong(
        ByteBuffer.wrap(bytes(position, 4)).order(ByteOrder.LITTLE_ENDIAN).getInt());
  }

  /** Returns the address of a top-level block, counted from 0. */
  long blockAddress(int block) throws IOException {
    return uint32(BLOCK_COUNT + 1 + (long) block * ADDRESS_STEP);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
