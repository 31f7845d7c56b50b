package io.ictus.ingest.lsl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;

/**
 * One pass over an XDF file's sound chunks, each of which is a length, a tag and content. After
 * damage it resumes at the next chunk if that can be found, and otherwise at the next boundary
 * chunk.
 */
final class XdfChunks implements Closeable {
  static final int STREAM_HEADER = 2;
  static final int SAMPLES = 3;
  static final int CLOCK_OFFSET = 4;

  private static final int BOUNDARY = 5;
  private static final int LAST_TAG = 6;
  private static final int MAX_CHUNK_BYTES = 64 << 20;
  private static final int WINDOW_BYTES = 1 << 16;
  private static final int MAX_DAMAGE_WARNINGS = 5;

  /** The content of every boundary chunk, which the format defines for finding them again. */
  private static final ByteBuffer BOUNDARY_MARK =
      ByteBuffer.wrap(HexFormat.of().parseHex("43a546dccbf5410fb30ed5467383cbe4"));

  /** Where a chunk's content starts and ends in the file. */
  private record Extent(int tag, long from, long to) {}

  private static final Extent NONE = new Extent(-1, 0, 0);

  private final FileChannel file;
  private final long size;
  private final Map<Integer, XdfStream> streams;
  private final Warnings warnings;
  private ByteBuffer window = ByteBuffer.allocate(0);
  private long windowStart;
  private long position = XdfReader.MAGIC.length();
  private int damagedPlaces;
  private int tag;
  private ByteBuffer content = ByteBuffer.allocate(0);

  /** Chunks are checked against the streams, to which the caller adds as it meets their headers. */
  XdfChunks(Path path, Map<Integer, XdfStream> streams, Warnings warnings) throws IOException {
    this.streams = streams;
    this.warnings = warnings;
    file = FileChannel.open(path);
    size = file.size();
    if (!bytes(0, XdfReader.MAGIC.length()).equals(ISO_8859_1.encode(XdfReader.MAGIC))) {
      file.close();
      throw new InvalidInputException("not an XDF file: it does not start with " + XdfReader.MAGIC);
    }
  }

  /** Reads a number that is preceded by its size: 1, 4 or 8 bytes. Any other size gives -1. */
  static long count(ByteBuffer in) {
    return switch (in.get()) {
      case 1 -> Byte.toUnsignedLong(in.get());
      case 4 -> Integer.toUnsignedLong(in.getInt());
      case 8 -> in.getLong();
      default -> -1;
    };
  }

  /** Moves to the next stream header, samples or clock offset. Returns false at the end. */
  boolean advance() throws IOException {
    while (position < size) {
      Extent chunk = extentAt(position);
      boolean wanted = chunk.tag() >= STREAM_HEADER && chunk.tag() <= CLOCK_OFFSET;
      if (wanted ? !load(chunk) : !canBePassedOver(chunk)) {
        skipDamage(chunk);
      } else {
        position = chunk.to();
        if (wanted) {
          return true;
        }
      }
    }
    return false;
  }

  int tag() {
    return tag;
  }

  /** Starts with the id of a stream. That of samples or an offset is among the known streams. */
  ByteBuffer content() {
    return content;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private Extent extentAt(long at) throws IOException {
    ByteBuffer head = bytes(at, 1 + Long.BYTES + Short.BYTES);
    try {
      long length = count(head);
      long from = at + head.position();
      return length < Short.BYTES || length > Math.min(size - from, MAX_CHUNK_BYTES)
          ? NONE
          : new Extent(Short.toUnsignedInt(head.getShort()), from + Short.BYTES, from + length);
    } catch (BufferUnderflowException e) {
      return NONE;
    }
  }

  /** Makes a chunk the current one, and returns whether its content fits its length. */
  private boolean load(Extent chunk) throws IOException {
    if (chunk.to() - chunk.from() < Integer.BYTES) {
      return false;
    }
    XdfStream stream = streams.get(bytes(chunk.from(), Integer.BYTES).getInt());
    if (chunk.tag() == STREAM_HEADER ? holdsBoundary(chunk) : stream == null) {
      return false;
    }
    if (chunk.tag() == CLOCK_OFFSET && chunk.to() - chunk.from() != 4 + 2 * Double.BYTES) {
      return false;
    }
    if (chunk.to() - chunk.from() > WINDOW_BYTES
        && chunk.tag() == SAMPLES
        && holdsBoundary(chunk)) {
      return false;
    }
    tag = chunk.tag();
    content = bytes(chunk.from(), (int) (chunk.to() - chunk.from()));
    return tag != SAMPLES
        || (stream != null
            && stream.fills(content.duplicate().order(content.order()).position(Integer.BYTES)));
  }

  private boolean canBePassedOver(Extent chunk) throws IOException {
    if (chunk.tag() == BOUNDARY) {
      return chunk.to() - chunk.from() == BOUNDARY_MARK.capacity();
    }
    return isKnown(chunk) && !holdsBoundary(chunk);
  }

  private void skipDamage(Extent chunk) throws IOException {
    long resume =
        chunk.tag() >= 0 && !holdsBoundary(chunk) && isKnown(extentAt(chunk.to()))
            ? chunk.to()
            : afterBoundary(position, size);
    if (resume < 0) {
      warnings.add(
          "the last " + (size - position) + " bytes are cut off or damaged, and are left out");
    } else if (++damagedPlaces <= MAX_DAMAGE_WARNINGS) {
      warnings.add(
          "%s bytes from byte %s on are damaged and are left out; reading resumes at the next %s"
              .formatted(
                  resume - position, position, resume == chunk.to() ? "chunk" : "boundary chunk"));
    } else {
      warnings.add("the file is damaged in further places");
    }
    position = resume < 0 ? size : resume;
  }

  private static boolean isKnown(Extent chunk) {
    return chunk.tag() >= 1 && chunk.tag() <= LAST_TAG;
  }

  /** A damaged length can make a chunk reach over later ones. */
  private boolean holdsBoundary(Extent chunk) throws IOException {
    return afterBoundary(chunk.from(), chunk.to()) >= 0;
  }

  /** Returns where the first boundary chunk in a part of the file ends, or -1. */
  private long afterBoundary(long from, long to) throws IOException {
    int length = BOUNDARY_MARK.capacity();
    for (long at = from; at + length <= to; at++) {
      cover(at, length);
      int index = (int) (at - windowStart);
      if (window.get(index) == BOUNDARY_MARK.get(0)
          && window.slice(index, length).equals(BOUNDARY_MARK)) {
        return at + length;
      }
    }
    return -1;
  }

  /** Returns a part of the file, which is shorter if the file ends first. */
  private ByteBuffer bytes(long from, int wanted) throws IOException {
    int length = (int) Math.min(wanted, size - from);
    cover(from, length);
    return window.slice((int) (from - windowStart), length).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void cover(long from, int length) throws IOException {
    if (from >= windowStart && from + length <= windowStart + window.capacity()) {
      return;
    }
    window = ByteBuffer.allocate((int) Math.min(Math.max(length, WINDOW_BYTES), size - from));
    windowStart = from;
    while (window.hasRemaining()) {
      if (file.read(window, from + window.position()) < 0) {
        throw new InvalidInputException("the file was cut short while it was being read");
      }
    }
  }
}
