package io.ictus.runtime;

import io.ictus.ingest.EegSource;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The simulator at another rate, in blocks of ten of its own, with a gap. */
public record AlteredSource(Simulator simulator, double rateHz, int gapAtSecond, long gapSamples)
    implements EegSource {
  @Override
  public SignalFormat format() {
    return new SignalFormat(simulator.format().channels(), rateHz);
  }

  @Override
  public Origin origin() {
    return simulator.origin();
  }

  @Override
  public Optional<Samples> read() {
    List<Samples> seconds =
        Stream.generate(simulator::read).limit(10).flatMap(Optional::stream).toList();
    return seconds.stream()
        .findFirst()
        .map(
            first -> {
              float[][] joined = new float[first.microvolts().length][256 * seconds.size()];
              for (int s = 0; s < seconds.size(); s++) {
                for (int c = 0; c < joined.length; c++) {
                  System.arraycopy(seconds.get(s).microvolts()[c], 0, joined[c], 256 * s, 256);
                }
              }
              return new Samples(
                  first.first() + (first.first() >= 256L * gapAtSecond ? gapSamples : 0), joined);
            });
  }
}
