package io.ictus.cli.bench;

import io.ictus.ingest.EegSource;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.montage.ChannelLabel;
import io.ictus.signal.montage.Montage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * Two minutes of simulated EEG with one seizure, in CHB-MIT's 23 channels, repeated endlessly. It
 * is computed once, so that generating the load takes almost no CPU time.
 */
final class LoopedEeg {
  static final SignalFormat FORMAT =
      new SignalFormat(
          Stream.concat(
                  Montage.DOUBLE_BANANA.stream(),
                  Stream.of("P7-T7", "T7-FT9", "FT9-FT10", "FT10-T8", "T8-P8"))
              .toList(),
          Epoch.RATE_HZ);

  private static final int SECONDS = 120;

  /** The simulator has no FT9 or FT10, so neighbouring electrodes are used instead. */
  private static final Map<String, String> SUBSTITUTES = Map.of("FT9", "F7", "FT10", "F8");

  private final List<float[][]> seconds = new ArrayList<>();

  LoopedEeg() {
    Simulator simulator = new Simulator(Scenario.background(1, SECONDS).withSeizure(30, 40));
    List<String> electrodes =
        simulator.format().channels().stream()
            .map(label -> ChannelLabel.parse(label).electrode())
            .toList();
    ToIntFunction<String> index = name -> electrodes.indexOf(SUBSTITUTES.getOrDefault(name, name));
    for (Optional<Samples> next = simulator.read(); next.isPresent(); next = simulator.read()) {
      float[][] referential = next.get().microvolts();
      float[][] bipolar = new float[FORMAT.channels().size()][Epoch.RATE_HZ];
      for (int c = 0; c < bipolar.length; c++) {
        ChannelLabel pair = ChannelLabel.parse(FORMAT.channels().get(c));
        float[] electrode = referential[index.applyAsInt(pair.electrode())];
        float[] reference = referential[index.applyAsInt(pair.reference())];
        for (int i = 0; i < Epoch.RATE_HZ; i++) {
          bipolar[c][i] = electrode[i] - reference[i];
        }
      }
      seconds.add(bipolar);
    }
  }

  /**
   * Returns one second of a bed's EEG. Beds start at different places in the loop, so that their
   * seizures do not coincide.
   */
  Samples at(int bed, long second) {
    return new Samples(second * Epoch.RATE_HZ, seconds.get((int) ((second + 37L * bed) % SECONDS)));
  }

  /** Returns the loop as a source, which ends when {@code goOn} returns false. */
  EegSource source(BooleanSupplier goOn) {
    return new EegSource() {
      private long second;

      @Override
      public SignalFormat format() {
        return FORMAT;
      }

      @Override
      public Origin origin() {
        return Origin.SIMULATED;
      }

      @Override
      public Optional<Samples> read() {
        return goOn.getAsBoolean() ? Optional.of(at(0, second++)) : Optional.empty();
      }
    };
  }
}
