package io.ictus.gateway.api;

import static java.util.Objects.requireNonNull;

import io.ictus.gateway.http.Query;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.FrameSpec;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/**
 * An uploaded recording, open for reading. It lies alone in a folder, so that it cannot name
 * another upload as a side file, and is deleted when it is closed.
 */
final class UploadedFile implements Closeable {
  /** The body of a request. */
  interface Content {
    void copyTo(OutputStream out) throws IOException;
  }

  private final Path file;
  private final ReaderSource source;

  /** Receives the file, and refuses it unless the models can score it. */
  UploadedFile(Path uploads, Content content, ReadOptions options, List<FrameSpec> frames)
      throws IOException {
    file = Files.createTempDirectory(uploads, "upload").resolve("upload");
    ReaderSource opened = null;
    try {
      try (OutputStream out = Files.newOutputStream(file)) {
        content.copyTo(out);
      }
      opened = Recordings.open(file, options);
      var unused = new SignalPath(opened.format(), frames);
    } catch (IOException | RuntimeException e) {
      Utils.closeQuietly(opened, "an upload");
      delete();
      if (e instanceof InvalidInputException) {
        throw new InvalidInputException(forUploader(String.valueOf(e.getMessage())), e);
      }
      throw e;
    }
    source = opened;
  }

  /**
   * Takes what the commands take as {@code --rate}, {@code --unit}, {@code --channel-map} and
   * {@code --stream}.
   */
  static ReadOptions optionsOf(Query query) {
    return new ReadOptions(
        query.text("rate").map(UploadedFile::rateOf).orElse(null),
        query.text("unit").orElse(null),
        query.text("channelMap").map(UploadedFile::mapOf).orElse(ChannelMap.NONE),
        query.text("stream").orElse(null));
  }

  ReaderSource source() {
    return source;
  }

  /** The warnings so far. */
  List<String> warnings() {
    return source.warnings().all().stream().map(this::forUploader).toList();
  }

  /** Leaves the server's path out of a reader's message, and names parameters in place of flags. */
  String forUploader(String message) {
    return message
        .replace(file + ": ", "")
        .replace(file.getParent() + File.separator, "")
        .replace("--channel-map", "the channelMap option")
        .replaceAll("--(rate|unit|stream)\\b", "the $1 option");
  }

  @Override
  public void close() throws IOException {
    try {
      source.close();
    } finally {
      delete();
    }
  }

  private void delete() throws IOException {
    Utils.delete(requireNonNull(file.getParent()).toFile());
  }

  private static double rateOf(String text) {
    if (!text.matches("\\d{1,9}(\\.\\d{1,17})?") || Double.parseDouble(text) == 0) {
      throw new InvalidInputException("rate is \"" + text + "\", not a positive number of Hz");
    }
    return Double.parseDouble(text);
  }

  /**
   * Unlike {@link ChannelMap#of}, this never takes the text for the name of a file on the server.
   */
  private static ChannelMap mapOf(String pairs) {
    Map<String, String> names = new HashMap<>();
    for (String pair : pairs.split(",", -1)) {
      String[] sides = pair.split("=", -1);
      if (sides.length != 2
          || sides[0].isBlank()
          || sides[1].isBlank()
          || names.put(sides[0].strip(), sides[1].strip()) != null) {
        throw new InvalidInputException(
            "channelMap has \"" + pair + "\"; it names each channel once, as in 1=C3,2=P3");
      }
    }
    return new ChannelMap(names);
  }
}
