package io.ictus.ingest.live;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A persistent queue of byte arrays, stored in numbered files. When it is full, it drops its oldest
 * file. Each entry consists of a "done" flag, a length, a CRC and the bytes, so an entry that a
 * crash left half written is recognised, and the entries after a damaged one are found again. It is
 * not thread-safe.
 */
final class DiskQueue implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(DiskQueue.class);
  private static final int HEADER_BYTES = 1 + 2 * Integer.BYTES;
  private static final int FILES = 32;
  private static final int SEARCH_BYTES = 64 << 10;

  /** Longer than any entry that a source writes. It bounds the search after a damaged entry. */
  private static final int LIKELY_BYTES = 2 << 20;

  static final String SUFFIX = ".spool";
  static final String LOCK = "lock";

  /**
   * An entry's content, with the number of its file and its byte position there.
   *
   * @param inherited whether it was there when the queue was opened
   */
  record Entry(long file, long position, ByteBuffer bytes, boolean inherited) {}

  private final Path folder;
  private final long maxBytes;
  private final FileChannel lock;
  private final NavigableMap<Long, FileChannel> files = new TreeMap<>();
  private final long firstOwn;
  private long readPosition;
  private long bytes;

  /**
   * The number of the file being appended to, or -1. Files from an earlier run are never appended
   * to.
   */
  private long writing = -1;

  DiskQueue(Path folder, long maxBytes) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.maxBytes = maxBytes;
    lock =
        FileChannel.open(folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock()) {
      lock.close();
      throw new IOException(folder + " is in use: its bed has a live source already");
    }
    try (Stream<Path> all = Files.list(folder)) {
      for (String name :
          all.map(path -> String.valueOf(path.getFileName()))
              .filter(one -> one.matches("\\d{1,18}\\" + SUFFIX))
              .toList()) {
        bytes += open(Long.parseLong(name.replace(SUFFIX, ""))).size();
      }
    }
    firstOwn = files.isEmpty() ? 0 : files.lastKey() + 1;
  }

  /** Appends an entry, and returns whether older entries were dropped to make room. */
  boolean add(byte[] content) throws IOException {
    FileChannel file = files.get(writing);
    if (file == null || file.size() >= maxBytes / FILES) {
      writing = Math.max(firstOwn, writing + 1);
      file = open(writing);
    }
    ByteBuffer entry =
        ByteBuffer.allocate(HEADER_BYTES + content.length)
            .put((byte) 0)
            .putInt(content.length)
            .putInt(crc(ByteBuffer.wrap(content)))
            .put(content)
            .flip();
    long end = file.size();
    try {
      while (entry.hasRemaining()) {
        file.write(entry, end + entry.position());
      }
    } catch (IOException e) {
      // The disk may be full. Remove the partial entry, or it would hide all entries added after
      // it.
      file.truncate(end);
      throw e;
    }
    bytes += entry.limit();
    boolean dropped = false;
    while (bytes > maxBytes + maxBytes / FILES && files.size() > 1) {
      deleteOldest();
      dropped = true;
    }
    return dropped;
  }

  /** The oldest entry that is not done. */
  Optional<Entry> peek() throws IOException {
    while (!files.isEmpty()) {
      FileChannel file = files.firstEntry().getValue();
      if (readPosition >= file.size()) {
        if (files.firstKey() == writing) {
          break;
        }
        deleteOldest();
        continue;
      }
      ByteBuffer content = contentAt(file, readPosition);
      if (content == null) {
        long next = entryAfter(file, readPosition);
        LOG.warn("skipped {} damaged bytes in the spool {}", next - readPosition, folder);
        readPosition = next;
      } else if (read(file, readPosition, 1).get(0) == 1) {
        readPosition += HEADER_BYTES + content.limit();
      } else {
        return Optional.of(
            new Entry(files.firstKey(), readPosition, content, files.firstKey() < firstOwn));
      }
    }
    return Optional.empty();
  }

  /** Marks an entry as done. Does nothing if the entry has been dropped since it was read. */
  void done(Entry entry) throws IOException {
    FileChannel file = files.get(entry.file());
    if (file != null) {
      file.write(ByteBuffer.wrap(new byte[] {1}), entry.position());
      readPosition = entry.position() + HEADER_BYTES + entry.bytes().limit();
    }
  }

  /** Empties the queue, and returns the files that held what was not done. */
  List<Path> abandon() throws IOException {
    writing = -1;
    var unused = peek();
    List<Path> left = new ArrayList<>();
    for (var file = files.pollFirstEntry(); file != null; file = files.pollFirstEntry()) {
      file.getValue().close();
      left.add(folder.resolve(file.getKey() + SUFFIX));
    }
    bytes = 0;
    readPosition = 0;
    return left;
  }

  /** Deletes the data files if every entry is done, so that no EEG stays on disk needlessly. */
  @Override
  public void close() throws IOException {
    writing = -1;
    var unused = peek();
    for (FileChannel file : files.values()) {
      file.close();
    }
    lock.close();
  }

  /** Returns the content of the entry at a position, or null unless a whole one is there. */
  private static @Nullable ByteBuffer contentAt(FileChannel file, long position)
      throws IOException {
    ByteBuffer header = read(file, position, HEADER_BYTES);
    int length = header.limit() == HEADER_BYTES ? header.getInt(1) : -1;
    if (length <= 0
        || length > Math.min(16L * LIKELY_BYTES, file.size() - position - HEADER_BYTES)) {
      return null;
    }
    ByteBuffer content = read(file, position + HEADER_BYTES, length);
    return crc(content.duplicate()) == header.getInt(1 + Integer.BYTES) ? content : null;
  }

  /** Returns the position of the first whole entry after a position, or else the file's end. */
  private static long entryAfter(FileChannel file, long position) throws IOException {
    for (long from = position + 1; from < file.size(); from += SEARCH_BYTES) {
      ByteBuffer part = read(file, from, SEARCH_BYTES + HEADER_BYTES);
      for (int i = 0; i + HEADER_BYTES < part.limit(); i++) {
        int length = part.getInt(i + 1);
        if ((part.get(i) & ~1) == 0
            && length > 0
            && length <= LIKELY_BYTES
            && contentAt(file, from + i) != null) {
          return from + i;
        }
      }
    }
    return file.size();
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private FileChannel open(long number) throws IOException {
    FileChannel file =
        FileChannel.open(
            folder.resolve(number + SUFFIX),
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    files.put(number, file);
    return file;
  }

  private void deleteOldest() throws IOException {
    Map.Entry<Long, FileChannel> oldest = files.pollFirstEntry();
    bytes -= oldest.getValue().size();
    oldest.getValue().close();
    Files.delete(folder.resolve(oldest.getKey() + SUFFIX));
    readPosition = 0;
  }

  private static ByteBuffer read(FileChannel file, long position, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(length);
    int count = 0;
    while (buffer.hasRemaining() && count >= 0) {
      count = file.read(buffer, position + buffer.position());
    }
    return buffer.flip();
  }

  private static int crc(ByteBuffer content) {
    CRC32 crc = new CRC32();
    crc.update(content);
    return (int) crc.getValue();
  }
}
