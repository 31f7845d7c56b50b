package io.ictus.training.data;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ictus.ingest.EegSource;
import io.ictus.signal.Samples;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Decoded samples of recordings whose own formats can only be read from the start. They share one
 * temporary file, which is deleted once nothing refers to them, or when the process ends for any
 * reason.
 */
final class SampleCopies {
  private @Nullable FileChannel file;

  /**
   * Consecutive samples, stored by sample and then by channel from {@code position} in the file.
   */
  private record StoredRange(long position, long endSample) {}

  /** One recording's samples. */
  static final class Copy {
    private final FileChannel file;
    private final int channels;
    private final NavigableMap<Long, StoredRange> byFirstSample = new TreeMap<>();

    private Copy(FileChannel file, int channels) {
      this.file = file;
      this.channels = channels;
    }

    /** Microvolts by channel and sample. What was not recorded is zero. */
    float[][] read(long first, int length) throws IOException {
      float[][] microvolts = new float[channels][length];
      long start = Optional.ofNullable(byFirstSample.floorKey(first)).orElse(first);
      for (Map.Entry<Long, StoredRange> entry :
          byFirstSample.subMap(start, first + length).entrySet()) {
        long from = Math.max(first, entry.getKey());
        int count =
            (int) Math.max(0, Math.min(first + length, entry.getValue().endSample()) - from);
        FloatBuffer values =
            floats(
                entry.getValue().position() + (from - entry.getKey()) * channels * Float.BYTES,
                count * channels);
        for (int i = 0; i < count; i++) {
          for (float[] channel : microvolts) {
            channel[(int) (from - first) + i] = values.get();
          }
        }
      }
      return microvolts;
    }

    private FloatBuffer floats(long position, int count) throws IOException {
      ByteBuffer bytes = ByteBuffer.allocate(count * Float.BYTES);
      while (bytes.hasRemaining()) {
        if (file.read(bytes, position + bytes.position()) < 0) {
          throw new EOFException("the temporary copy of a recording was cut short");
        }
      }
      return bytes.flip().asFloatBuffer();
    }

    private void append(Samples block) throws IOException {
      Map.Entry<Long, StoredRange> last = byFirstSample.lastEntry();
      if (last != null && last.getValue().endSample() == block.first()) {
        byFirstSample.put(last.getKey(), new StoredRange(last.getValue().position(), block.end()));
      } else {
        byFirstSample.put(block.first(), new StoredRange(file.position(), block.end()));
      }
      ByteBuffer bytes = ByteBuffer.allocate(block.length() * channels * Float.BYTES);
      for (int i = 0; i < block.length(); i++) {
        for (float[] channel : block.microvolts()) {
          bytes.putFloat(channel[i]);
        }
      }
      bytes.flip();
      while (bytes.hasRemaining()) {
        file.write(bytes);
      }
    }
  }

  /** Reads a source to its end, and appends its samples to the temporary file. */
  synchronized Copy add(EegSource source) throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("ictus-", ".samples"), READ, WRITE, DELETE_ON_CLOSE);
    }
    Copy copy = new Copy(file, source.format().channels().size());
    for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
      copy.append(block.get());
    }
    return copy;
  }
}
