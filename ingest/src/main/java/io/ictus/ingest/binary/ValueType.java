package io.ictus.ingest.binary;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import org.apiguardian.api.API;

/** How one value is stored. */
@API(status = INTERNAL)
public enum ValueType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  /** Unsigned, with 32,768 standing for zero. */
  OFFSET16(2),
  INT32(4),
  UINT32(4),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  ValueType(int bytes) {
    this.bytes = bytes;
  }

  public int bytes() {
    return bytes;
  }

  double read(ByteBuffer in) {
    return switch (this) {
      case INT8 -> in.get();
      case UINT8 -> Byte.toUnsignedInt(in.get());
      case INT16 -> in.getShort();
      case UINT16 -> in.getChar();
      case OFFSET16 -> in.getChar() - 32_768;
      case INT32 -> in.getInt();
      case UINT32 -> Integer.toUnsignedLong(in.getInt());
      case FLOAT32 -> in.getFloat();
      case FLOAT64 -> in.getDouble();
    };
  }
}
