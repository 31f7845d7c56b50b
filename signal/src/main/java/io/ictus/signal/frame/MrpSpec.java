package io.ictus.signal.frame;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.montage.Montage;
import io.ictus.signal.picture.Pixels;
import java.nio.ByteBuffer;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The multichannel modified recurrence plot of Huang et al. (2023), equations 17 and 18: the
 * Euclidean distance between the vectors of all channels at every two instants, at 64 Hz.
 *
 * <p>Only the lower triangle is packed, row by row, scaled so that the mean distance is 64. That
 * makes the image the same at any gain and for any number of copies of a channel.
 *
 * @param side pixels along an edge. The paper has one per sample: 640 for 10 s. On a smaller side,
 *     a pixel is the mean of a square of distances.
 */
@API(status = INTERNAL)
public record MrpSpec(int seconds, int side) implements FrameSpec {
  static final int RATE_HZ = 64;
  static final int PACKED_MEAN = 64;

  /** The packed triangle must fit a Kafka record. */
  private static final int MAX_SIDE = 1280;

  public MrpSpec {
    if (seconds < 1
        || seconds > MAX_SECONDS
        || side < seconds
        || side > MAX_SIDE
        || side % seconds != 0
        || RATE_HZ % (side / seconds) != 0) {
      throw new InvalidInputException(
          "an MRP frame spans 1 to %s s at 1, 2, 4, ... or 64 pixels a second, up to %s pixels; not %s s on %s"
              .formatted(MAX_SECONDS, MAX_SIDE, seconds, side));
    }
  }

  @Override
  public String id() {
    return "mrp-" + seconds + "s-" + side;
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
  public boolean needsScalpMontage() {
    return false;
  }

  @Override
  public FrameBuilder newBuilder(Montage montage, double sourceRateHz) {
    return new MrpBuilder(this, montage.derivations().size());
  }

  @Override
  public void unpack(ByteBuffer packed, float[] values, int offset) {
    Pixels.unpackTriangle(packed, side, PACKED_MEAN, values, offset);
  }
}
