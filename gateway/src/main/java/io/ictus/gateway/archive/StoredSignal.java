package io.ictus.gateway.archive;

import io.ictus.gateway.state.SessionView;
import io.ictus.ingest.OtherChunks;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.state.KeptStretch;
import io.ictus.signal.display.OtherSamples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a session's chunks from their own topics or, where they have expired there, from the copies
 * that are kept round seizures. Any thread may use it.
 */
final class StoredSignal {
  private final Readers readers;
  private final SessionLog log;
  private final NoteIndex notes;

  StoredSignal(Readers readers, SessionLog log, NoteIndex notes) {
    this.readers = readers;
    this.log = log;
    this.notes = notes;
  }

  void eeg(SessionView session, long fromSecond, long toSecond, Archive.SampleSink sink)
      throws IOException, InterruptedException {
    read(
        SignalTopic.CHUNKS,
        session,
        fromSecond,
        toSecond,
        new ChunkSamples(session, fromSecond, toSecond, sink));
  }

  /** Blocks may be repeated. */
  void others(SessionView session, long fromSecond, long toSecond, Consumer<OtherSamples> sink)
      throws IOException, InterruptedException {
    if (hasOthers(session)) {
      read(SignalTopic.OTHER_CHANNELS, session, fromSecond, toSecond, otherSamples(toSecond, sink));
    }
  }

  /** Searching for records that do not exist would read those of all other beds. */
  boolean hasOthers(SessionView session) {
    return notes.otherValuesPerSecond(session.ref().getId()) > 0;
  }

  /** The first chunk that ends after a second and has not expired from its own topic. */
  Optional<Chunk> first(SignalTopic<Chunk> track, SessionView session, long second)
      throws IOException, InterruptedException {
    List<Chunk> first = new ArrayList<>();
    log.read(track, session, (double) second, chunk -> !first.add(chunk));
    return first.stream().findAny();
  }

  /** Topics expire from their oldest end, so copies are needed only before the first original. */
  private void read(
      SignalTopic<Chunk> track,
      SessionView session,
      long fromSecond,
      long toSecond,
      Readers.Visitor<Chunk> visitor)
      throws IOException, InterruptedException {
    List<KeptStretch> kept = notes.kept(session.ref().getId(), fromSecond, toSecond);
    double originalsFrom =
        kept.isEmpty()
            ? fromSecond
            : first(track, session, fromSecond)
                .map(StoredSignal::startOf)
                .orElse((double) toSecond);
    boolean others = track.equals(SignalTopic.OTHER_CHANNELS);
    for (KeptStretch stretch : kept) {
      if (Math.max(fromSecond, stretch.getFromSecond()) < originalsFrom) {
        readCopies(
            session,
            stretch,
            chunk ->
                OtherChunks.isOther(chunk) != others
                    || (startOf(chunk) < originalsFrom && visitor.visit(chunk)));
      }
    }
    if (originalsFrom < toSecond) {
      log.read(track, session, (double) fromSecond, visitor);
    }
  }

  private void readCopies(SessionView session, KeptStretch stretch, Readers.Visitor<Chunk> visitor)
      throws IOException, InterruptedException {
    TopicPartition partition =
        new TopicPartition(Topic.SEIZURE_CHUNKS.name(), stretch.getPartition());
    readers.use(
        Topic.SEIZURE_CHUNKS,
        consumer -> {
          consumer.assign(List.of(partition));
          Readers.scan(
              consumer,
              partition,
              stretch.getFirstOffset(),
              Math.min(stretch.getEndOffset(), Readers.endOf(consumer, partition)),
              record -> {
                Optional<Chunk> chunk = SignalTopic.SEIZURE_CHUNKS.valueOf(record, session.ref());
                return chunk.isEmpty() || visitor.visit(chunk.get());
              });
        });
  }

  private static Readers.Visitor<Chunk> otherSamples(long toSecond, Consumer<OtherSamples> sink) {
    return chunk -> {
      Optional<OtherSamples> block = OtherChunks.read(chunk);
      if (block.isPresent() && SignalTopic.secondAfter(chunk) > toSecond) {
        return false;
      }
      block.ifPresent(sink);
      return true;
    };
  }

  private static double startOf(Chunk chunk) {
    return chunk.getFirstSample() / chunk.getRateHz();
  }
}
