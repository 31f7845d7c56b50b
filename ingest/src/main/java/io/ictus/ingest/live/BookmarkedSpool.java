package io.ictus.ingest.live;

import io.ictus.ingest.Outbox;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongFunction;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Updates the bookmark after each chunk is spooled. A crash between the two writes therefore
 * repeats a chunk, and never skips one.
 */
final class BookmarkedSpool implements Outbox {
  private final Spool spool;
  private final Path file;
  private final LongFunction<List<String>> sourceAt;
  private Bookmark stored;
  private FileChannel mark;

  BookmarkedSpool(Spool spool, Path file, Bookmark first, LongFunction<List<String>> sourceAt)
      throws IOException {
    this.spool = spool;
    this.file = file;
    this.sourceAt = sourceAt;
    stored = first;
    mark = first.store(file);
  }

  @Override
  public void send(ProducerRecord<String, byte[]> record) {
    spool.send(record);
    if (!record.topic().equals(Topic.CHUNKS.name())) {
      return;
    }
    Chunk chunk = Topic.CHUNKS.codec().decode(record.value());
    long length = chunk.getMicrovolts().remaining() / Float.BYTES / chunk.getChannels().size();
    try {
      if (chunk.getLast()) {
        Files.deleteIfExists(file);
        return;
      }
      long next = chunk.getFirstSample() + length;
      List<String> source = sourceAt.apply(chunk.getFirstSample());
      if (source.equals(stored.source())) {
        mark.write(ByteBuffer.allocate(Long.BYTES).putLong(0, next), 1);
      } else {
        mark.close();
        stored = new Bookmark(stored.session(), source, next);
        mark = stored.store(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try (FileChannel last = mark) {
      spool.close();
      if (spool.wasRefused()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
