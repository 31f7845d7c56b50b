package io.ictus.cli.detect;

import io.ictus.signal.trend.Step;
import io.ictus.signal.trend.TrendGrid;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/**
 * Keeps a session's trends and scores in a temporary file. They can be pooled into columns only
 * once the session's length is known, and with gaps only its end shows that.
 */
final class TrendSpool implements Closeable {
  private final FileChannel file;
  private DataOutputStream out;
  private long entries;

  TrendSpool() throws IOException {
    file =
        FileChannel.open(
            Files.createTempFile("ictus-trends", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    out = newOutput();
  }

  void clear() throws IOException {
    file.truncate(0);
    out = newOutput();
    entries = 0;
  }

  void add(Step step) {
    byte[] bytes = new byte[Step.BYTES];
    step.packed().get(bytes);
    add(step.endSecond(), bytes);
  }

  void addScore(long endSecond, float probability) {
    add(endSecond, ByteBuffer.allocate(Float.BYTES).putFloat(probability).array());
  }

  /** Adds all that is kept to a grid. Nothing more may be added before {@link #clear}. */
  void pool(TrendGrid grid) throws IOException {
    out.flush();
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
    for (long i = 0; i < entries; i++) {
      long endSecond = in.readLong();
      ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(in.readShort()));
      if (bytes.remaining() == Float.BYTES) {
        grid.addScore(endSecond, bytes.getFloat());
      } else {
        grid.add(0, Step.unpack(endSecond, bytes).orElseThrow());
      }
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void add(long endSecond, byte[] bytes) {
    try {
      out.writeLong(endSecond);
      out.writeShort(bytes.length);
      out.write(bytes);
      entries++;
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("cannot keep the trends in the temporary folder: " + e.getMessage(), e));
    }
  }

  private DataOutputStream newOutput() {
    return new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
  }
}
