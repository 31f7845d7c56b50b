package io.ictus.runtime;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import io.ictus.schemas.TopicReader.Stored;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.SessionRef;
import java.util.ArrayList;
import java.util.List;

/** Collects the chunks that Kafka stores from now on. */
public final class StoredChunks implements AutoCloseable {
  private final TopicReader reader;
  private final List<Stored<Chunk>> all = new ArrayList<>();

  public StoredChunks(Cluster cluster) {
    reader = new TopicReader(cluster, TopicReader.From.NOW);
    reader.onStored(Topic.CHUNKS, all::add);
  }

  /** Waits for a session's last chunk, and returns all of them. */
  public List<Stored<Chunk>> awaitEnd(SessionRef session) {
    while (of(session).stream().noneMatch(stored -> stored.value().getLast())) {
      reader.poll();
    }
    return of(session);
  }

  /** Returns those of a session's chunks that have been read. */
  public List<Stored<Chunk>> of(SessionRef session) {
    return all.stream()
        .filter(stored -> stored.value().getSession().getId().equals(session.getId()))
        .toList();
  }

  @Override
  public void close() {
    reader.close();
  }
}
