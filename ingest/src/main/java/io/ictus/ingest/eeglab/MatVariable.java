package io.ictus.ingest.eeglab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.signal.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/**
 * Steps through one top-level variable of a MAT file of version 5 to 7, compressed or not.
 *
 * <p>The MAT library loads a variable whole and allocates whatever its sizes claim. So this class
 * skips what is not wanted, and gives the library only small arrays whose sizes it has checked.
 */
final class MatVariable implements Closeable {
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int MAX_SMALL_BYTES = 1 << 16;
  private static final int MAX_ELEMENTS = 1_000_000;

  /**
   * The header of an array.
   *
   * @param kind MATLAB's number for its class, or 0 if it is empty
   * @param end the position after the array
   */
  record Node(int kind, boolean complex, List<Integer> shape, String name, long end) {
    boolean isStruct() {
      return kind == 2;
    }

    boolean isText() {
      return kind == 4;
    }

    boolean isReal() {
      return kind >= 6 && kind <= 15 && !complex;
    }

    /** A double, because damaged dimensions can overflow any integer. */
    double elements() {
      return shape.stream().mapToDouble(length -> length).reduce(1, (a, b) -> a * b);
    }
  }

  /** The start of a data element. One of at most 4 bytes may be packed into its tag. */
  record Tag(int type, long bytes, int padding) {}

  interface FieldVisitor {
    /** May read the field's content. Whatever it leaves is skipped. */
    void visit(int element, String field, Node value) throws IOException;
  }

  private final ByteOrder order;
  private final long fileEnd;
  private final boolean compressed;
  private final InputStream in;
  private long position;

  /** Opens the variable that starts at a position in the file. */
  MatVariable(Path file, long start, ByteOrder order) throws IOException {
    this.order = order;
    SeekableByteChannel channel = Files.newByteChannel(file);
    try {
      InputStream raw = new BufferedInputStream(Channels.newInputStream(channel.position(start)));
      raw.mark(8);
      ByteBuffer tag = ByteBuffer.wrap(Arrays.copyOf(raw.readNBytes(8), 8)).order(order);
      compressed = tag.getInt() == COMPRESSED;
      fileEnd = start + 8 + Integer.toUnsignedLong(tag.getInt());
      if (fileEnd > channel.size()) {
        throw new EOFException();
      }
      if (!compressed) {
        raw.reset();
      }
      in = compressed ? new BufferedInputStream(new InflaterInputStream(raw), 1 << 16) : raw;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** Where the next variable starts in the file. */
  long fileEnd() {
    return fileEnd;
  }

  /** How many bytes of the variable, once it is inflated, have been passed. */
  long position() {
    return position;
  }

  /** The rest of the variable. Closing either closes both. */
  InputStream stream() {
    return in;
  }

  /** Reads the header of the next array, which must end by a position. */
  Node node(long limit) throws IOException {
    Tag tag = tag(limit);
    long end = position + tag.bytes();
    check(tag.type() == MATRIX);
    if (tag.bytes() == 0) {
      return new Node(0, false, List.of(0), "", end);
    }
    ByteBuffer flags = ByteBuffer.wrap(element(end)).order(order);
    check(flags.limit() == 8);
    int kind = flags.getInt(0) & 0xff;
    if (kind > 15) {
      // Function handles and objects have headers of their own.
      return new Node(kind, false, List.of(0), "", end);
    }
    IntBuffer lengths = ByteBuffer.wrap(element(end)).order(order).asIntBuffer();
    List<Integer> shape = IntStream.range(0, lengths.limit()).mapToObj(lengths::get).toList();
    check(shape.size() >= 2 && shape.size() <= 32 && shape.stream().allMatch(n -> n >= 0));
    boolean complex = (flags.getInt(0) & 0x800) != 0;
    return new Node(kind, complex, shape, new String(element(end), ISO_8859_1), end);
  }

  /** Visits each field of each element of the array whose header was just read, if a struct. */
  void fields(Node struct, FieldVisitor visitor) throws IOException {
    if (!struct.isStruct() || struct.elements() == 0) {
      return;
    }
    check(struct.elements() <= MAX_ELEMENTS);
    ByteBuffer widthBytes = ByteBuffer.wrap(element(struct.end())).order(order);
    int width = widthBytes.limit() == 4 ? widthBytes.getInt() : 0;
    String packed = new String(element(struct.end()), ISO_8859_1);
    check(width > 0 || packed.isEmpty());
    List<String> names = new ArrayList<>();
    for (int at = 0; !packed.isEmpty() && width <= packed.length() - at; at += width) {
      names.add(packed.substring(at, at + width).split("\0", 2)[0]);
    }
    for (int element = 0; element < struct.elements() && !names.isEmpty(); element++) {
      for (String name : names) {
        Node value = node(struct.end());
        visitor.visit(element, name, value);
        skip(value.end() - position);
      }
    }
  }

  /** Decodes the array whose header was just read, if it is a short text or a few real numbers. */
  MatValue value(Node node) throws IOException {
    if (!(node.isText() || node.isReal())
        || node.elements() == 0
        || node.end() - position > MAX_SMALL_BYTES) {
      return MatValue.NONE;
    }
    Tag tag = tag(node.end());
    check(node.elements() <= tag.bytes());
    return MatValue.decode(
        node.kind(), (int) node.elements(), tag.type(), read((int) tag.bytes()), order);
  }

  /** Reads the tag of the next element, which must end by a position. */
  Tag tag(long limit) throws IOException {
    int first = readInt();
    boolean packed = first >>> 16 != 0;
    long bytes = packed ? first >>> 16 : Integer.toUnsignedLong(readInt());
    check(position + bytes <= limit && (!packed || bytes <= 4));
    return new Tag(first & 0xffff, bytes, (int) (packed ? 4 - bytes : -bytes & 7));
  }

  void skip(long bytes) throws IOException {
    check(bytes >= 0);
    in.skipNBytes(bytes);
    position += bytes;
  }

  /** Inflates the rest of a compressed variable, which verifies its checksum. */
  void verify() throws IOException {
    if (compressed) {
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  static void check(boolean holds) {
    if (!holds) {
      throw new InvalidInputException("the MAT file is damaged: its types and sizes do not agree");
    }
  }

  private byte[] element(long limit) throws IOException {
    Tag tag = tag(limit);
    check(tag.bytes() <= MAX_SMALL_BYTES);
    byte[] bytes = read((int) tag.bytes());
    skip(tag.padding());
    return bytes;
  }

  private int readInt() throws IOException {
    return ByteBuffer.wrap(read(4)).order(order).getInt();
  }

  private byte[] read(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    position += count;
    return bytes;
  }
}
