package io.ictus.ingest.lsl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** One pass over an XDF file's chunks, each of which is a length, a tag and content. */
final class XdfChunks implements Closeable {
  static final int STREAM_HEADER = 2;
  static final int SAMPLES = 3;
  static final int CLOCK_OFFSET = 4;

  private static final int MAX_CHUNK_BYTES = 64 << 20;

  private final InputStream in;
  private final Warnings warnings;
  private long remaining;
  private int tag;
  private ByteBuffer content = ByteBuffer.allocate(0);

  XdfChunks(Path file, Warnings warnings) throws IOException {
    this.warnings = warnings;
    remaining = Files.size(file);
    in = new BufferedInputStream(Files.newInputStream(file));
    if (!take(4).equals(ISO_8859_1.encode(XdfReader.MAGIC))) {
      in.close();
      throw new InvalidInputException("not an XDF file: it does not start with " + XdfReader.MAGIC);
    }
  }

  /** Reads a number that is preceded by its size: 1, 4 or 8 bytes. */
  static long count(ByteBuffer in) {
    byte size = in.get();
    return switch (size) {
      case 1 -> Byte.toUnsignedLong(in.get());
      case 4 -> Integer.toUnsignedLong(in.getInt());
      case 8 -> in.getLong();
      default ->
          throw new InvalidInputException("the file is damaged: a length has " + size + " bytes");
    };
  }

  /** Returns false at the end. */
  boolean advance() throws IOException {
    if (remaining <= 0) {
      return false;
    }
    in.mark(1);
    int size = in.read();
    in.reset();
    long length = remaining > size && Set.of(1, 4, 8).contains(size) ? count(take(1 + size)) : -1;
    if (length < Short.BYTES || length > remaining) {
      warnings.add("the last " + remaining + " bytes are cut off or damaged, and are left out");
      remaining = 0;
      return false;
    }
    if (length > MAX_CHUNK_BYTES) {
      throw new InvalidInputException("a chunk is larger than the limit of 64 MB");
    }
    content = take((int) length);
    tag = content.getShort();
    return true;
  }

  int tag() {
    return tag;
  }

  ByteBuffer content() {
    return content;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private ByteBuffer take(int bytes) throws IOException {
    remaining -= bytes;
    return ByteBuffer.wrap(in.readNBytes(bytes)).order(ByteOrder.LITTLE_ENDIAN);
  }
}
