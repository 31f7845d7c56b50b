package io.ictus.report;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * Colours for values from 0 to 1. Each palette changes steadily in lightness, so a picture stays
 * readable in greyscale.
 */
@API(status = INTERNAL)
public enum Palette {
  HEAT(0x14112e, 0x3b4a8f, 0x23908c, 0x6cc85a, 0xfbe83a),
  GREY(0x000000, 0xffffff),
  INK(0xffffff, 0x10204a);

  @SuppressWarnings("ImmutableEnumChecker") // Never changed.
  private final int[] stops;

  Palette(int... stops) {
    this.stops = stops;
  }

  public int rgb(float value) {
    double place = Math.max(0, Math.min(1, value)) * (stops.length - 1);
    int below = Math.min(stops.length - 2, (int) place);
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int low = (stops[below] >> shift) & 0xff;
      int high = (stops[below + 1] >> shift) & 0xff;
      rgb |= (int) Math.round(low + (place - below) * (high - low)) << shift;
    }
    return rgb;
  }
}
