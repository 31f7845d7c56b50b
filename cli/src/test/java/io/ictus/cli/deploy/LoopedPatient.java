package io.ictus.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.edf.EdfSource;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.model.Detector;
import io.ictus.model.Ward;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** Five minutes of simulated EEG that repeat for ever. All patients seize at the same seconds. */
final class LoopedPatient {
  static final int SECONDS = 300;
  static final int RATE_HZ = 256;
  private static final int FIRST_ONSET = 35;
  private static final int SEIZURE_SECONDS = 25;
  private static final int INTERVAL_SECONDS = 100;

  /** Enough signal for an alert that was open before a gap to clear. */
  private static final int LEAD_SECONDS = 30;

  final Path file;
  final SignalFormat format;
  private final List<float[][]> seconds = new ArrayList<>();

  LoopedPatient(Path folder, long seed) throws IOException {
    file = folder.resolve("simulated-" + seed + ".edf");
    EdfWriter.write(
        new Simulator(new Scenario(seed, SECONDS, FIRST_ONSET, SEIZURE_SECONDS, INTERVAL_SECONDS)),
        LocalDateTime.of(1985, 1, 1, 0, 0),
        file,
        done -> {});
    try (EdfSource source = EdfSource.open(file)) {
      format = source.format();
      for (long second = 0; second < SECONDS; second++) {
        seconds.add(source.read(RATE_HZ * second, RATE_HZ));
      }
    }
  }

  /** The onsets of the seizures that lie, with the signal before them, within these seconds. */
  static IntStream wholeSeizures(BitSet sent) {
    return IntStream.iterate(FIRST_ONSET, at -> at < sent.length(), at -> at + INTERVAL_SECONDS)
        .filter(onset -> sent.nextClearBit(onset - LEAD_SECONDS) >= onset + SEIZURE_SECONDS);
  }

  static boolean isAlerted(int onset, Collection<Alert> ofItsSession) {
    return ofItsSession.stream()
        .anyMatch(
            alert ->
                alert.getKind() == AlertKind.ICTAL
                    && alert.getPhase() == AlertPhase.RAISED
                    && alert.getAtSeconds() >= onset
                    && alert.getAtSeconds() <= onset + SEIZURE_SECONDS);
  }

  Samples at(int second) {
    return new Samples((long) RATE_HZ * second, seconds.get(second % SECONDS));
  }

  /** Fails unless the offline detector finds every seizure in a session of this length. */
  void requireDetectable(Ward ward, int length) {
    List<Alert> alerts = new ArrayList<>();
    Detector detector =
        new Detector(
            Acquisition.newSession("offline", Origin.SIMULATED, null),
            format,
            ward,
            score -> {},
            alerts::add);
    IntStream.range(0, length).forEach(second -> detector.accept(at(second)));
    detector.finish();
    BitSet all = new BitSet();
    all.set(0, length);
    assertThat(wholeSeizures(all))
        .as("the seizures of %s, offline", file)
        .allMatch(onset -> isAlerted(onset, alerts));
  }
}
