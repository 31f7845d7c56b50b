package io.ictus.gateway.api;

import io.ictus.gateway.state.Follower;
import io.ictus.ingest.EegSource;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.Upload;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An upload as a source that records in Kafka how its reading went.
 *
 * <p>The record says from the start that the replay was interrupted, and is corrected just before
 * the session ends. So even a replay whose gateway is killed never looks complete.
 */
final class UploadSource implements EegSource {
  private final UploadedFile file;
  private final SessionRef session;
  private final Follower follower;
  private long samplesRead;

  UploadSource(UploadedFile file, SessionRef session, Follower follower)
      throws InterruptedException {
    this.file = file;
    this.session = session;
    this.follower = follower;
    store(
        "the replay was stopped before the end of its %s s"
            .formatted(Math.round(file.source().durationSeconds())));
  }

  @Override
  public SignalFormat format() {
    return file.source().format();
  }

  @Override
  public Origin origin() {
    return session.getOrigin();
  }

  @Override
  public Optional<Samples> read() throws IOException {
    try {
      Optional<Samples> block = readOrStoreFailure();
      if (block.isEmpty()) {
        store(null);
      }
      return block;
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }

  private Optional<Samples> readOrStoreFailure() throws IOException, InterruptedException {
    try {
      Optional<Samples> block = file.source().read();
      samplesRead += block.map(Samples::length).orElse(0);
      return block;
    } catch (ClosedByInterruptException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      store(
          "the replay failed after %s of %s s: %s"
              .formatted(
                  (long) (samplesRead / format().rateHz()),
                  Math.round(file.source().durationSeconds()),
                  file.forUploader(String.valueOf(e.getMessage()))));
      throw e;
    }
  }

  private void store(@Nullable String failure) throws InterruptedException {
    follower.write(
        Topic.UPLOADS,
        session.getId(),
        new Upload(
            file.warnings().stream().map(UploadSource::shortened).toList(),
            failure == null ? null : shortened(failure)));
  }

  /** A message can quote the file at any length, and a Kafka record is limited. */
  private static String shortened(String message) {
    return message.substring(0, Math.min(message.length(), 2000));
  }
}
