package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.OtherChannels;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Selection;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.SessionNotes;
import io.ictus.signal.display.OtherSamples;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Publishes what sources have beside their EEG: other channels, annotations and the recorder's
 * start time. These bypass the spool and the EEG's producer, so they can neither delay the EEG nor
 * take its room. Any number of sessions and threads may share one instance.
 */
@API(status = INTERNAL)
public final class Supplements implements AutoCloseable {
  /** A session's annotations beyond this many are left out. */
  public static final int MAX_ANNOTATIONS = 5000;

  private final SupplementQueue queue;

  public Supplements(Cluster cluster) {
    this(cluster::promptProducer);
  }

  Supplements(Supplier<Producer<String, byte[]>> producers) {
    queue = new SupplementQueue(producers);
  }

  /**
   * Publishes a source's supplements as it is read. Only recordings and LSL streams have any.
   *
   * @param fromSample the EEG before this sample was published by an earlier process
   */
  public void follow(SessionRef session, EegSource source, long fromSample) {
    if (source instanceof ReaderSource reader) {
      long fromSecond = (long) (fromSample / source.format().rateHz());
      double valuesPerSecond =
          reader.onOtherChannels(
              block -> {
                if (block.first() / block.rateHz() >= fromSecond) {
                  publish(session, block);
                }
              });
      reader.onStart(() -> describe(session, reader.start().orElse(null), valuesPerSecond));
      reader.onAnnotations(new AnnotationPages(session.getId(), queue::addNote));
    }
  }

  /** Returns what takes a device's blocks and publishes the signals that are not selected. */
  public OtherChannels follow(SessionRef session, Selection selection) {
    OtherChannels others = selection.others(block -> publish(session, block));
    describe(session, null, others.valuesPerSecond());
    return others;
  }

  @Override
  public void close() {
    queue.close();
  }

  private void describe(SessionRef session, @Nullable LocalDateTime start, double valuesPerSecond) {
    if (start != null || valuesPerSecond > 0) {
      String text = start == null ? null : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(start);
      queue.addNote(
          Topic.NOTES.record(
              session.getId(),
              new SessionNotes(session.getId(), text, valuesPerSecond, List.of(), null)));
    }
  }

  private void publish(SessionRef session, OtherSamples block) {
    queue.addSamples(Topic.OTHER_CHANNELS.record(session.getBed(), OtherChunks.of(session, block)));
  }
}
