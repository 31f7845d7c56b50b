package io.ictus.ingest.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Warnings;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apiguardian.api.API;

/** The files of one recording, any of which may be gzipped on its own. */
@API(status = INTERNAL)
public final class GzipFiles implements Archive {
  /** The first bytes of a gzip file, one to a character. */
  public static final String MAGIC = "\u001f\u008b\b";

  private final Map<Entry, Path> files = new LinkedHashMap<>();
  private final Warnings warnings;

  /** The entries are in the order of the files, and named like them but without ".gz". */
  public GzipFiles(List<Path> parts, Warnings warnings) {
    this.warnings = warnings;
    parts.forEach(file -> files.put(new Entry(unpackedName(file), 0), file));
  }

  public static String unpackedName(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?i)(?<=[^.])\\.gz(ip)?$", "");
  }

  @Override
  public List<Entry> entries() {
    return List.copyOf(files.keySet());
  }

  /** A file that is cut short ends early, with a warning. */
  @Override
  public InputStream open(Entry entry) throws IOException {
    InputStream in =
        new BufferedInputStream(Files.newInputStream(requireNonNull(files.get(entry))));
    try {
      in.mark(MAGIC.length());
      boolean gzipped = new String(in.readNBytes(MAGIC.length()), ISO_8859_1).equals(MAGIC);
      in.reset();
      return !gzipped
          ? in
          : new GZIPInputStream(in, 1 << 16) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
              try {
                return super.read(bytes, offset, length);
              } catch (EOFException e) {
                warnings.add("the gzip file is cut short, and is read as far as it goes");
                return -1;
              }
            }
          };
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public void close() {}
}
