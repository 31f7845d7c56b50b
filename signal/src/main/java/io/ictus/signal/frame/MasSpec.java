package io.ictus.signal.frame;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.montage.Montage;
import io.ictus.signal.picture.Pixels;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The extended series of mean amplitude spectra of Wang et al. (2023): for each second, 23
 * derivations by 25 sub-bands. The paper takes three seconds.
 *
 * <p>An amplitude of {@code a} microvolts is packed as {@code 20 ln(a / 0.01)}, in steps of 5 %.
 */
@API(status = INTERNAL)
public record MasSpec(int seconds) implements FrameSpec {
  /**
   * CHB-MIT's 23 channels. It lists T8-P8 twice, and T7-P7 reversed, which has the same spectrum.
   */
  public static final List<String> ROWS =
      Stream.concat(
              Montage.DOUBLE_BANANA.stream(),
              Stream.of("T7-P7", "T7-FT9", "FT9-FT10", "FT10-T8", "T8-P8"))
          .toList();

  static final int BANDS = 25;

  public MasSpec {
    if (seconds < 1 || seconds > MAX_SECONDS) {
      throw new InvalidInputException(
          "a MAS frame spans 1 to " + MAX_SECONDS + " s, not " + seconds);
    }
  }

  @Override
  public String id() {
    return "mas-" + seconds + "s";
  }

  @Override
  public List<Integer> shape() {
    return List.of(seconds, ROWS.size(), BANDS);
  }

  @Override
  public boolean needsScalpMontage() {
    return true;
  }

  @Override
  public FrameBuilder newBuilder(Montage montage, double sourceRateHz) {
    return new MasBuilder(this, montage, sourceRateHz);
  }

  @Override
  public void unpack(ByteBuffer packed, float[] values, int offset) {
    Pixels.unpack(packed, packed.remaining(), 128, values, offset);
  }
}
