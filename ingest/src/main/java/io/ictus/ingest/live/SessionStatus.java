package io.ictus.ingest.live;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Follows the latest record of one session on {@code eeg.sessions}. One thread uses it. */
@API(status = INTERNAL)
public final class SessionStatus implements AutoCloseable {
  private final RenewingReader<Session> reader;
  private @Nullable Session latest;

  public SessionStatus(Cluster cluster, SessionRef session) {
    reader =
        new RenewingReader<>(
            cluster,
            Topic.SESSIONS,
            TopicReader.From.BEGINNING,
            one -> latest = one.getRef().getId().equals(session.getId()) ? one : latest);
  }

  /** Reads for a moment, and returns the latest record so far if it says that all is scored. */
  public Optional<Session> pollScored() {
    reader.poll();
    return Optional.ofNullable(latest).filter(one -> one.getState() == SessionState.SCORED);
  }

  boolean isCaughtUp() {
    return reader.isCaughtUp();
  }

  @Override
  public void close() {
    reader.close();
  }
}
