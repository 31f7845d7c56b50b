package io.ictus.signal.frame;

import io.ictus.signal.filter.Resampler;
import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Scrolls each derivation's plane up by a row each second, and measures the new one. */
final class ProfileBuilder implements FrameBuilder {
  private final int planeSize;
  private final int[] derivations;
  private final Resampler decimator;
  private final List<ProfileMeasures> measures;
  private final byte[] image;

  ProfileBuilder(ProfileSpec spec, Montage montage) {
    List<Derivation> shown =
        montage.scalpDerivations().stream().filter(montage.derivations()::contains).toList();
    planeSize = spec.planeSize();
    derivations = shown.stream().mapToInt(montage.derivations()::indexOf).toArray();
    decimator = new Resampler(Epoch.RATE_HZ, WaveShape.RATE_HZ, derivations.length, 0);
    measures = Stream.generate(ProfileMeasures::new).limit(derivations.length).toList();
    image = spec.blank(shown.stream().map(Derivation::name).toList());
  }

  @Override
  public void add(Epoch epoch) {
    if (derivations.length == 0) {
      return;
    }
    float[][] waves =
        decimator.process(
            Arrays.stream(derivations)
                .mapToObj(d -> epoch.microvolts()[d])
                .toArray(float[][]::new));
    int kept = planeSize - ProfileMeasures.COUNT;
    for (int d = 0; d < waves.length; d++) {
      int start = 1 + d * planeSize;
      System.arraycopy(image, start + ProfileMeasures.COUNT, image, start, kept);
      double[] fresh = measures.get(d).next(waves[d]);
      for (int m = 0; m < fresh.length; m++) {
        image[start + kept + m] =
            (byte) Math.max(-127, Math.min(127, Math.round(ProfileSpec.STEPS * fresh[m])));
      }
    }
  }

  @Override
  public byte[] image() {
    return image.clone();
  }
}
