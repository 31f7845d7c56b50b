package io.ictus.gateway.archive;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import io.ictus.ingest.Supplements;
import io.ictus.schemas.Topic;
import io.ictus.schemas.state.KeptStretch;
import io.ictus.schemas.state.Note;
import io.ictus.schemas.state.SessionNotes;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * What {@code eeg.notes} says of each session. Of annotations it holds only where they lie, and
 * reads them when they are asked for. It has no thread, and is as fresh as the last call of {@link
 * #refresh}. Any thread may use it.
 */
final class NoteIndex {
  /** Beyond this many records, the sessions whose records are oldest are forgotten. */
  private static final int MAX_RECORDS = 400_000;

  private static final int MAX_PAGES_OF_SESSION = 200;

  private record Place(int partition, long offset) {}

  private static final class Entry {
    @Nullable String start;
    double otherValuesPerSecond;
    final Map<String, Place> pages = new TreeMap<>();
    final NavigableMap<Long, KeptStretch> kept = new TreeMap<>();

    int records() {
      return 1 + pages.size() + kept.size();
    }
  }

  private final Readers readers;
  private final ReentrantLock refreshing = new ReentrantLock(true);
  private final Map<TopicPartition, Long> positions = new HashMap<>();
  private final Map<String, Entry> sessions = new LinkedHashMap<>();
  private int records;

  NoteIndex(Readers readers) {
    this.readers = readers;
  }

  /** Reads the topic to its end. Returns false if another thread takes long over that. */
  boolean refresh() throws IOException, InterruptedException {
    if (!refreshing.tryLock(1, TimeUnit.SECONDS)) {
      return false;
    }
    try {
      readers.use(Topic.NOTES, this::readToEnd);
      return true;
    } finally {
      refreshing.unlock();
    }
  }

  synchronized Optional<String> start(String session) {
    return Optional.ofNullable(entry(session).start);
  }

  /** Zero if the session has no channels on {@code eeg.other-channels}. */
  synchronized double otherValuesPerSecond(String session) {
    return entry(session).otherValuesPerSecond;
  }

  /** The kept stretches that overlap a span, in order of their start. */
  synchronized List<KeptStretch> kept(String session, long fromSecond, long toSecond) {
    return entry(session).kept.headMap(toSecond).values().stream()
        .filter(stretch -> stretch.getToSecond() > fromSecond)
        .toList();
  }

  /** A session's annotations in order of onset. */
  List<Note> annotations(String session) throws IOException, InterruptedException {
    Set<Note> found = new LinkedHashSet<>();
    for (Map.Entry<String, Place> page : pages(session).entrySet()) {
      TopicPartition partition =
          new TopicPartition(Topic.NOTES.name(), page.getValue().partition());
      long offset = page.getValue().offset();
      readers.use(
          Topic.NOTES,
          consumer -> {
            consumer.assign(List.of(partition));
            Readers.scan(
                consumer,
                partition,
                offset,
                offset + 1,
                record -> {
                  Readers.decode(Topic.NOTES, record)
                      .filter(notes -> page.getKey().equals(record.key()))
                      .ifPresent(notes -> found.addAll(notes.getNotes()));
                  return false;
                });
          });
    }
    return found.stream()
        .filter(note -> Double.isFinite(note.getOnsetSeconds() + note.getDurationSeconds()))
        .sorted(Comparator.comparingDouble(Note::getOnsetSeconds))
        .limit(Supplements.MAX_ANNOTATIONS)
        .toList();
  }

  private synchronized Map<String, Place> pages(String session) {
    return new TreeMap<>(entry(session).pages);
  }

  private Entry entry(String session) {
    return requireNonNullElseGet(sessions.get(session), Entry::new);
  }

  private void readToEnd(KafkaConsumer<String, byte[]> consumer) throws IOException {
    for (PartitionInfo info : consumer.partitionsFor(Topic.NOTES.name(), Readers.TIMEOUT)) {
      TopicPartition partition = new TopicPartition(info.topic(), info.partition());
      consumer.assign(List.of(partition));
      long end = Readers.endOf(consumer, partition);
      long position = positions.getOrDefault(partition, 0L);
      // An end before the position means that the topic was made anew.
      Readers.scan(
          consumer,
          partition,
          position > end ? 0 : position,
          end,
          record -> {
            Readers.decode(Topic.NOTES, record).ifPresent(notes -> add(record, notes));
            positions.put(partition, record.offset() + 1);
            return true;
          });
      positions.put(partition, end);
    }
  }

  private synchronized void add(ConsumerRecord<String, byte[]> record, SessionNotes notes) {
    Entry before = sessions.remove(notes.getSession());
    records -= before == null ? 0 : before.records();
    Entry entry = requireNonNullElseGet(before, Entry::new);
    String key = requireNonNullElse(record.key(), "");
    if (key.equals(notes.getSession())) {
      entry.start = notes.getStart().orElse(null);
      entry.otherValuesPerSecond = notes.getOtherValuesPerSecond();
    }
    notes.getKept().ifPresent(stretch -> entry.kept.put(stretch.getFromSecond(), stretch));
    if (!notes.getNotes().isEmpty()
        && (entry.pages.size() < MAX_PAGES_OF_SESSION || entry.pages.containsKey(key))) {
      entry.pages.put(key, new Place(record.partition(), record.offset()));
    }
    sessions.put(notes.getSession(), entry);
    records += entry.records();
    for (Iterator<Entry> oldest = sessions.values().iterator(); records > MAX_RECORDS; ) {
      records -= oldest.next().records();
      oldest.remove();
    }
  }
}
