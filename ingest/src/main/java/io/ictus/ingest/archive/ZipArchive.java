package io.ictus.ingest.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apiguardian.api.API;

/** A zip file whose entries all stay within its folder. */
@API(status = INTERNAL)
public final class ZipArchive implements Archive {
  private static final int MAX_ENTRIES = 1000;
  private static final int MAX_DIRECTORY_BYTES = 4 << 20;

  /** The end records and the longest comment fit in this. */
  private static final int TAIL_BYTES = 66_000;

  private static final Pattern LEAVES_FOLDER = Pattern.compile("^/|^[A-Za-z]:|(^|/)\\.\\.(/|$)");
  private static final Pattern HIDDEN = Pattern.compile("(^|/)(\\.(?!/)|__MACOSX/)");

  private final ZipFile zip;
  private final Map<Entry, ZipEntry> entries = new TreeMap<>(Comparator.comparing(Entry::name));

  public ZipArchive(Path file) throws IOException {
    requireSmallDirectory(file);
    zip = openZip(file);
    try {
      requireFew(zip.size(), 0);
      zip.stream().forEach(this::add);
    } catch (InvalidInputException | IllegalArgumentException e) {
      zip.close();
      throw e instanceof InvalidInputException refusal ? refusal : unreadable(e);
    }
  }

  @Override
  public List<Entry> entries() {
    return List.copyOf(entries.keySet());
  }

  /** Verifies the checksum and the size, which {@link ZipFile} does not. */
  @Override
  public InputStream open(Entry entry) throws IOException {
    ZipEntry stored = requireNonNull(entries.get(entry));
    return new CheckedInputStream(zip.getInputStream(stored), new CRC32()) {
      private long total;

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = super.read(bytes, offset, length);
        total += Math.max(0, count);
        if (total > stored.getSize()
            || (count < 0 && getChecksum().getValue() != stored.getCrc())) {
          throw new ZipException("wrong size or checksum");
        }
        return count;
      }
    };
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private void add(ZipEntry stored) {
    String name = stored.getName().replace('\\', '/').replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "_");
    if (LEAVES_FOLDER.matcher(name).find()) {
      throw new InvalidInputException("the zip file has an entry outside its own folder: " + name);
    }
    if (!name.isEmpty()
        && !name.endsWith("/")
        && !HIDDEN.matcher(name).find()
        && entries.put(new Entry(name, Math.max(0, stored.getSize())), stored) != null) {
      throw new InvalidInputException("the zip file holds " + name + " twice");
    }
  }

  /** Names that are not marked as UTF-8 usually are, except in zip files from Windows. */
  private static ZipFile openZip(Path file) throws IOException {
    try {
      try {
        return new ZipFile(file.toFile(), UTF_8);
      } catch (ZipException e) {
        return new ZipFile(file.toFile(), Charset.forName("IBM437"));
      }
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw unreadable(e);
    }
  }

  private static InvalidInputException unreadable(Exception cause) {
    return new InvalidInputException(
        "a zip file that is cut short, damaged, encrypted or not compressed by Deflate; unpack it first",
        cause);
  }

  /** {@link ZipFile} allocates what the end records claim, so they are checked first. */
  private static void requireSmallDirectory(Path file) throws IOException {
    byte[] tail;
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(Math.max(0, Files.size(file) - TAIL_BYTES));
      tail = in.readNBytes(TAIL_BYTES);
    }
    String text = new String(tail, ISO_8859_1);
    ByteBuffer bytes = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN);
    int end = text.lastIndexOf("PK\5\6", tail.length - 22);
    int end64 = text.lastIndexOf("PK\6\6", end - 56);
    if (end64 >= 0 && text.startsWith("PK\6\7", end - 20)) {
      requireFew(bytes.getLong(end64 + 32), bytes.getLong(end64 + 40));
    } else if (end >= 0) {
      requireFew(bytes.getChar(end + 10), bytes.getInt(end + 12));
    }
  }

  private static void requireFew(long count, long directoryBytes) {
    if (Long.compareUnsigned(count, MAX_ENTRIES) > 0
        || Long.compareUnsigned(directoryBytes, MAX_DIRECTORY_BYTES) > 0) {
      throw new InvalidInputException(
          "the zip file has more than the limit of " + MAX_ENTRIES + " entries");
    }
  }
}
