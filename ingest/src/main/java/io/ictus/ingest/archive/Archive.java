package io.ictus.ingest.archive;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apiguardian.api.API;

/** Compressed files, which can be read one at a time. */
@API(status = INTERNAL)
public interface Archive extends Closeable {
  /**
   * A file in an archive.
   *
   * @param name its path, with forward slashes
   * @param bytes its unpacked size as the archive declares it, or 0 if it declares none
   */
  record Entry(String name, long bytes) {
    /** The path of its folder with a final slash, or "" at the top. */
    public String folder() {
      return name.substring(0, name.lastIndexOf('/') + 1);
    }

    public String fileName() {
      return name.substring(folder().length());
    }
  }

  /** Returns the files that are not hidden. */
  List<Entry> entries();

  /** Opens an entry. Its stream throws a {@link java.util.zip.ZipException} if it is damaged. */
  InputStream open(Entry entry) throws IOException;
}
