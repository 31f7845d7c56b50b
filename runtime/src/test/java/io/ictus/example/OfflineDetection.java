package io.ictus.example;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.model.Detector;
import io.ictus.model.Ward;
import io.ictus.model.alert.Sensitivity;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the seizures in a file, without a broker. It needs ictus-ingest and ictus-model-server. */
public final class OfflineDetection {
  private OfflineDetection() {}

  /** A file that cannot be used ends in an {@link InvalidInputException} that says why. */
  public static List<Alert> detect(Path file, ChannelMap names, Sensitivity sensitivity)
      throws IOException {
    ModelBundle bundle = ModelBundle.open(ModelBundle.DEFAULT).at(sensitivity);
    List<Alert> alerts = new ArrayList<>();
    try (Ward ward = new Ward(Scorer.load(bundle, List.of(Provider.CPU)));
        ReaderSource source = Recordings.open(file, new ReadOptions(null, null, names, null))) {
      source.warnings().reportTo(System.err::println);
      SessionRef session = Acquisition.newSession("archive", source.origin(), file);
      Detector detector = new Detector(session, source.format(), ward, score -> {}, alerts::add);
      for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
        detector.accept(block.get());
      }
      detector.finish();
    }
    return alerts;
  }
}
