package io.ictus.signal.picture;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.phase.Embedding;
import io.ictus.signal.phase.Recurrences;
import java.nio.ByteBuffer;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The single-channel modified recurrence plot of Huang et al. (2023), in the embedding that is
 * estimated from the window itself. Distances are divided by the root of the dimension, so that
 * they keep the signal's amplitude, and packed in steps of 3 %.
 */
@API(status = INTERNAL)
public record RecurrencePlot(int samples, int side) implements Picture {
  private static final double LINEAR_MICROVOLTS = 8;
  private static final int STEPS = 36;

  public RecurrencePlot {
    Pixels.checkSamples(samples);
    Pixels.checkSide(side);
  }

  @Override
  public String id() {
    return "recurrence-" + samples + "-" + side;
  }

  @Override
  public List<Integer> shape() {
    return List.of(1, side, side);
  }

  @Override
  public int packedSize() {
    return side * (side + 1) / 2;
  }

  @Override
  public byte[] draw(float[] microvolts) {
    Embedding embedding = Embedding.estimate(microvolts);
    float[] distances = Recurrences.distances(microvolts, embedding, side);
    double unit = LINEAR_MICROVOLTS * Math.sqrt(embedding.dimension());
    byte[] packed = new byte[distances.length];
    for (int i = 0; i < packed.length; i++) {
      packed[i] = Pixels.pack(STEPS * Pixels.asinh(distances[i] / unit));
    }
    return packed;
  }

  @Override
  public void unpack(ByteBuffer packed, float[] values, int offset) {
    Pixels.unpackTriangle(packed, side, 128, values, offset);
  }
}
