package io.ictus.signal.montage;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * A signed sum of a source's channels.
 *
 * @param name such as {@code F7-T7}
 */
@API(status = INTERNAL)
public record Derivation(String name, List<Term> terms) {
  /** One channel, by its index in the source, to add ({@code sign} 1) or subtract (-1). */
  public record Term(int channel, int sign) {}

  public Derivation {
    terms = List.copyOf(terms);
  }

  float[] apply(float[][] channels) {
    float[] sum = new float[channels[0].length];
    for (Term term : terms) {
      float[] channel = channels[term.channel()];
      float sign = term.sign();
      for (int i = 0; i < sum.length; i++) {
        sum[i] += sign * channel[i];
      }
    }
    return sum;
  }
}
