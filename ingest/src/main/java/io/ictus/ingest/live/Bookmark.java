package io.ictus.ingest.live;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.EegSource;
import io.ictus.ingest.Outbox;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records the progress of a bed's live session. It is stored in the bed's spool folder until the
 * session ends, so that a restarted process can continue with the same session, windows and open
 * alerts.
 *
 * <p>The file holds a version byte, the next sample index, the session's Avro record and the
 * strings that identify the source.
 *
 * @param source strings by which a restarted process recognises the same source
 * @param nextSample the index of the first sample that has not been spooled
 */
@API(status = INTERNAL)
public record Bookmark(SessionRef session, List<String> source, long nextSample) {
  private static final Logger LOG = LoggerFactory.getLogger(Bookmark.class);
  static final String FILE = "bookmark";
  private static final byte VERSION = 1;
  private static final Duration READ_TIMEOUT = Duration.ofSeconds(15);

  /**
   * Reads the bookmark that an earlier process left for a bed. Empty if there is none, or if it is
   * unreadable or older than the time that a spool holds.
   */
  public static Optional<Bookmark> leftOn(String bed, Spool.Settings spools) throws IOException {
    return read(spools.of(bed).resolve(FILE), spools);
  }

  /** Reads the bookmarks of all beds, as {@link #leftOn} does for one. */
  public static List<Bookmark> leftIn(Spool.Settings spools) throws IOException {
    List<Bookmark> all = new ArrayList<>();
    try (Stream<Path> beds = Files.list(Files.createDirectories(spools.folder()))) {
      for (Path bed : beds.toList()) {
        read(bed.resolve(FILE), spools).ifPresent(all::add);
      }
    }
    return all;
  }

  /**
   * Whether the session has not been ended. If Kafka cannot say, it counts as open, since a session
   * that was ended opens again when its EEG arrives.
   */
  public boolean isOpen(Cluster cluster) {
    try (SessionStatus status = new SessionStatus(cluster, session)) {
      long start = System.nanoTime();
      while (System.nanoTime() - start < READ_TIMEOUT.toNanos()) {
        boolean open = status.pollScored().isEmpty();
        if (status.isCaughtUp()) {
          return open;
        }
      }
      return true;
    } catch (KafkaException e) {
      return true;
    }
  }

  /** Opens the bed's spool, which from then on keeps this bookmark up to date. */
  public Outbox open(Spool.Settings spools, SignalFormat format, Producer<String, byte[]> producer)
      throws IOException {
    return open(spools, format, producer, sample -> source);
  }

  /**
   * Opens the bed's spool for a source that changes in the course of its session.
   *
   * @param sourceAt gives the strings for the source of a sample. It is called on the thread that
   *     spools, with indices that never fall.
   */
  public Outbox open(
      Spool.Settings spools,
      SignalFormat format,
      Producer<String, byte[]> producer,
      LongFunction<List<String>> sourceAt)
      throws IOException {
    return keepIn(new Spool(spools, session.getBed(), format, producer), sourceAt);
  }

  /** Takes over the bed's spool, which from then on keeps this bookmark up to date. */
  public Outbox keepIn(Spool spool, LongFunction<List<String>> sourceAt) throws IOException {
    try {
      return new BookmarkedSpool(spool, spool.folder().path().resolve(FILE), this, sourceAt);
    } catch (IOException | RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  /**
   * Wraps a source that starts again from the beginning of the session, and skips the blocks that
   * are already spooled.
   */
  public EegSource restOf(EegSource whole) {
    return new EegSource() {
      @Override
      public SignalFormat format() {
        return whole.format();
      }

      @Override
      public Origin origin() {
        return whole.origin();
      }

      @Override
      public Optional<Samples> read() throws IOException {
        Optional<Samples> block = whole.read();
        while (block.isPresent() && block.get().end() <= nextSample) {
          block = whole.read();
        }
        return block;
      }
    };
  }

  /** Replaces the file in one step, and returns it open for updates. */
  FileChannel store(Path file) throws IOException {
    Files.move(
        Files.write(file.resolveSibling(FILE + ".part"), toBytes()),
        file,
        StandardCopyOption.ATOMIC_MOVE);
    return FileChannel.open(file, StandardOpenOption.WRITE);
  }

  private byte[] toBytes() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    byte[] record =
        Topic.SESSIONS.codec().encode(new Session(session, SessionState.OPEN, 0L, 0L, 0L));
    out.writeByte(VERSION);
    out.writeLong(nextSample);
    out.writeInt(record.length);
    out.write(record);
    for (String text : source) {
      out.writeUTF(text);
    }
    return bytes.toByteArray();
  }

  private static Optional<Bookmark> read(Path file, Spool.Settings spools) throws IOException {
    if (!Files.isRegularFile(file)
        || System.currentTimeMillis() - Files.getLastModifiedTime(file).toMillis()
            > spools.minutes() * 60_000) {
      return Optional.empty();
    }
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)));
    try {
      if (in.readByte() != VERSION) {
        throw new IOException("its version is unknown");
      }
      long next = in.readLong();
      SessionRef session =
          Topic.SESSIONS.codec().decode(in.readNBytes(Math.max(0, in.readInt()))).getRef();
      List<String> source = new ArrayList<>();
      while (in.available() > 0) {
        source.add(in.readUTF());
      }
      return Optional.of(new Bookmark(session, List.copyOf(source), next));
    } catch (IOException | SerializationException e) {
      LOG.warn("{} is unreadable, so its bed starts a new session: {}", file, e.toString());
      return Optional.empty();
    }
  }
}
