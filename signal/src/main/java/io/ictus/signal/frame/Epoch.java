package io.ictus.signal.frame;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apiguardian.api.API;

/** One second of every derivation, filtered and at the common rate. Do not change its arrays. */
@API(status = INTERNAL)
public final class Epoch {
  public static final int RATE_HZ = 256;

  /**
   * Both mains frequencies are always removed, so there is no setting to get wrong, and a network
   * cannot learn which country a recording is from.
   */
  public static final List<Integer> MAINS_HZ = List.of(50, 60);

  /** The centre of each mains notch, divided by its width. */
  public static final double NOTCH_QUALITY = 20;

  private final long second;
  private final float[][] microvolts;
  private final BitSet faulty;

  public Epoch(long second, float[][] microvolts) {
    this(second, microvolts, new BitSet());
  }

  private Epoch(long second, float[][] microvolts, BitSet faulty) {
    this.second = second;
    this.microvolts = microvolts;
    this.faulty = faulty;
  }

  /** Returns the same signal, with the derivations at these indices marked as faulty. */
  public Epoch withFaults(BitSet derivations) {
    return new Epoch(second, microvolts, (BitSet) derivations.clone());
  }

  /** Whether a channel of the derivation was flat, railed or noisy in this second. */
  public boolean isFaulty(int derivation) {
    return faulty.get(derivation);
  }

  /** Reads what {@link #toBytes} wrote. */
  public static Epoch fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long second = in.getLong();
    FloatBuffer values = in.asFloatBuffer();
    float[][] microvolts = new float[values.remaining() / RATE_HZ][RATE_HZ];
    Arrays.stream(microvolts).forEach(values::get);
    in.position(Long.BYTES + values.position() * Float.BYTES);
    return new Epoch(second, microvolts, BitSet.valueOf(in));
  }

  /** Where the epoch starts, in seconds from the start of the session. */
  public long second() {
    return second;
  }

  /** By derivation, then by sample. */
  public float[][] microvolts() {
    return microvolts;
  }

  /**
   * The faults come last. They are shorter than a derivation, so readers that do not know of them
   * ignore them.
   */
  public byte[] toBytes() {
    byte[] faults = faulty.toByteArray();
    int length = Long.BYTES + microvolts.length * RATE_HZ * Float.BYTES;
    ByteBuffer out = ByteBuffer.allocate(length + faults.length).order(ByteOrder.LITTLE_ENDIAN);
    out.put(length, faults);
    FloatBuffer values = out.putLong(second).asFloatBuffer();
    Arrays.stream(microvolts).forEach(values::put);
    return out.array();
  }
}
