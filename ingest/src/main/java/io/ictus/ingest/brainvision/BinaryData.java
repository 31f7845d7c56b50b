package io.ictus.ingest.brainvision;

import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.List;

/** A data file of integers or floats. */
final class BinaryData implements DataFile {
  private enum Encoding {
    INT_16(2),
    UINT_16(2),
    INT_32(4),
    IEEE_FLOAT_32(4);

    final int bytes;

    Encoding(int bytes) {
      this.bytes = bytes;
    }

    double read(ByteBuffer in) {
      return switch (this) {
        case INT_16 -> in.getShort();
        case UINT_16 -> in.getChar();
        case INT_32 -> in.getInt();
        case IEEE_FLOAT_32 -> in.getFloat();
      };
    }
  }

  private final FileChannel file;
  private final Encoding encoding;
  private final ByteOrder order;
  private final boolean multiplexed;
  private final long offset;
  private final long bytes;
  private final int sampleBytes;
  private long nextSample;

  BinaryData(FileChannel file, Ini header, int channels, boolean multiplexed) throws IOException {
    this.file = file;
    this.multiplexed = multiplexed;
    for (String key : List.of("ChannelOffset", "SegmentHeaderSize")) {
      Ini.requireOneOf(key, header.find("Binary", key).orElse("0"), "0");
    }
    encoding =
        Ini.requireOneOf("BinaryFormat", header.get("Binary", "BinaryFormat"), Encoding.values());
    String bigEndian = header.find("Binary", "UseBigEndianOrder").orElse("NO");
    order =
        Ini.requireOneOf("UseBigEndianOrder", bigEndian, "YES", "NO").equals("YES")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    offset = header.count("Binary", "DataOffset");
    bytes = file.size() - offset - header.count("Binary", "TrailerSize");
    if (bytes < 0) {
      throw new InvalidInputException("the data file is shorter than DataOffset and TrailerSize");
    }
    sampleBytes = channels * encoding.bytes;
  }

  @Override
  public long samples() {
    return bytes / sampleBytes;
  }

  @Override
  public boolean endsWithinSample() {
    return bytes % sampleBytes != 0;
  }

  @Override
  public void read(float[][] values, double[] resolutions) throws IOException {
    int length = values[0].length;
    if (multiplexed) {
      ByteBuffer in = load(nextSample * values.length, length * values.length);
      for (int i = 0; i < length; i++) {
        for (int c = 0; c < values.length; c++) {
          values[c][i] = (float) (encoding.read(in) * resolutions[c]);
        }
      }
    } else {
      for (int c = 0; c < values.length; c++) {
        ByteBuffer in = load(c * samples() + nextSample, length);
        for (int i = 0; i < length; i++) {
          values[c][i] = (float) (encoding.read(in) * resolutions[c]);
        }
      }
    }
    nextSample += length;
  }

  private ByteBuffer load(long firstValue, int count) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(count * encoding.bytes).order(order);
    while (buffer.hasRemaining()) {
      if (file.read(buffer, offset + firstValue * encoding.bytes + buffer.position()) < 0) {
        throw new InvalidInputException("its data file was cut short while it was being read");
      }
    }
    return buffer.flip();
  }
}
