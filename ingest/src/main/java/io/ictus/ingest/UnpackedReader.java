package io.ictus.ingest;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.PatientKey;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;

/** Reads the temporary copy of a packed recording, and deletes it when it is closed. */
record UnpackedReader(SignalReader reader, PackedRecording packed) implements SignalReader {
  @Override
  public List<Signal> signals() {
    return reader.signals();
  }

  @Override
  public Optional<Block> next() throws IOException {
    try {
      return reader.next();
    } catch (InvalidInputException e) {
      throw packed.withoutTemporaryPath(e);
    }
  }

  @Override
  public double durationSeconds() {
    return reader.durationSeconds();
  }

  @Override
  public Origin origin() {
    return reader.origin();
  }

  @Override
  public Optional<LocalDateTime> start() {
    return reader.start();
  }

  @Override
  public PatientKey patient() {
    return reader.patient();
  }

  @Override
  public void close() throws IOException {
    try (packed) {
      reader.close();
    }
  }
}
