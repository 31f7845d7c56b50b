package io.ictus.gateway.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.gateway.state.SessionView;
import io.ictus.ingest.OtherChunks;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.KeptStretch;
import io.ictus.schemas.state.SessionNotes;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The copy of one stretch of a session's signal, on its way to Kafka. The note that says where it
 * lies is written last, so a copy counts only when it is whole.
 */
final class StretchCopy {
  private static final Logger LOG = LoggerFactory.getLogger(StretchCopy.class);

  /** Short chunks are joined up to this size, since each repeats all the labels. */
  private static final int CHUNK_BYTES = 128 << 10;

  private final SessionRef session;
  private final KeptStretch stretch;
  private final Queue<Chunk> unsent = new ArrayDeque<>();
  private final List<Samples> run = new ArrayList<>();
  private @Nullable SignalFormat format;

  /** Reads the stretch into memory. */
  StretchCopy(StoredSignal signal, SessionView view, SeizureSpan.Range range)
      throws IOException, InterruptedException {
    session = view.ref();
    stretch = new KeptStretch(range.from(), range.to(), 0, 0L, 0L);
    signal.eeg(view, range.from(), range.to(), this::add);
    endChunk();
    signal.others(
        view,
        range.from(),
        range.to(),
        block -> {
          if (block.first() >= range.from() * block.rateHz()) {
            unsent.add(OtherChunks.of(session, block));
          }
        });
  }

  /**
   * Kafka bounds the size of each partition apart. So replays and simulations, which can bring any
   * number of seizures in an hour, get the last partition, and live beds share the others.
   */
  static int partitionOf(SessionRef session, int partitions) {
    int last = partitions - 1;
    return session.getOrigin() == Origin.LIVE && last > 0
        ? Utils.toPositive(Utils.murmur2(session.getBed().getBytes(UTF_8))) % last
        : last;
  }

  /** Sends what is left. After a failure it may be called again, and repeats at most one record. */
  void send(Producer<String, byte[]> producer) throws ExecutionException, InterruptedException {
    String topic = Topic.SEIZURE_CHUNKS.name();
    if (stretch.getEndOffset() == 0) {
      stretch.setPartition(partitionOf(session, producer.partitionsFor(topic).size()));
    }
    for (; !unsent.isEmpty(); unsent.remove()) {
      try {
        byte[] value = Topic.SEIZURE_CHUNKS.codec().encode(unsent.element());
        RecordMetadata stored =
            producer
                .send(new ProducerRecord<>(topic, stretch.getPartition(), session.getBed(), value))
                .get();
        if (stretch.getEndOffset() == 0) {
          stretch.setFirstOffset(stored.offset());
        }
        stretch.setEndOffset(stored.offset() + 1);
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof RecordTooLargeException)) {
          throw e;
        }
        LOG.warn("some EEG of a seizure on {} is not kept: {}", session.getBed(), e.getMessage());
      }
    }
    SessionNotes note = new SessionNotes(session.getId(), null, 0.0, List.of(), stretch);
    producer
        .send(Topic.NOTES.record(session.getId() + "/kept/" + stretch.getFromSecond(), note))
        .get();
  }

  private void add(SignalFormat blockFormat, Samples block) {
    if (!run.isEmpty()) {
      long bytes = (block.end() - run.get(0).first()) * block.microvolts().length * Float.BYTES;
      if (block.first() != run.get(run.size() - 1).end() || bytes > CHUNK_BYTES) {
        endChunk();
      }
    }
    format = blockFormat;
    run.add(block);
  }

  private void endChunk() {
    if (format == null || run.isEmpty()) {
      return;
    }
    long first = run.get(0).first();
    float[][] joined =
        new float[format.channels().size()][(int) (run.get(run.size() - 1).end() - first)];
    for (Samples block : run) {
      for (int c = 0; c < joined.length; c++) {
        System.arraycopy(
            block.microvolts()[c], 0, joined[c], (int) (block.first() - first), block.length());
      }
    }
    unsent.add(
        new Chunk(
            session, format.channels(), format.rateHz(), first, Microvolts.pack(joined), false));
    run.clear();
  }
}
