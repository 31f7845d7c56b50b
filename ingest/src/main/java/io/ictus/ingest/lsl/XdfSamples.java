package io.ictus.ingest.lsl;

import io.ictus.ingest.read.Warnings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** One pass over the samples of one stream of an XDF file whose streams are already known. */
final class XdfSamples implements Closeable {
  private final Map<Integer, XdfStream> all;

  /** The streams whose headers have been passed, so that each pass skips the same damage. */
  private final Map<Integer, XdfStream> met = new HashMap<>();

  private final XdfStream stream;
  private final XdfChunks chunks;
  private long leftInChunk;

  /** The current sample's time stamp on the stream's clock, or NaN if it has none. */
  double stamp;

  float[] values = new float[0];

  XdfSamples(Path file, Map<Integer, XdfStream> all, XdfStream stream) throws IOException {
    this.all = all;
    this.stream = stream;
    // The first pass over the file has reported its damage.
    chunks = new XdfChunks(file, met, new Warnings());
  }

  /** Returns false at the end. */
  boolean advance() throws IOException {
    while (leftInChunk == 0) {
      if (!chunks.advance()) {
        return false;
      }
      ByteBuffer content = chunks.content();
      int id = content.getInt();
      XdfStream owner = all.get(id);
      if (chunks.tag() == XdfChunks.STREAM_HEADER && owner != null) {
        met.put(id, owner);
      } else if (chunks.tag() == XdfChunks.SAMPLES && stream.equals(owner)) {
        leftInChunk = XdfChunks.count(content);
      }
    }
    leftInChunk--;
    stamp = XdfStream.readStamp(chunks.content());
    values = stream.readNumbers(chunks.content());
    return true;
  }

  @Override
  public void close() throws IOException {
    chunks.close();
  }
}
