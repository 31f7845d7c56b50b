package io.ictus.cli.options;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.text.TextFile;
import io.ictus.schemas.Cluster;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to reach a cluster that asks for TLS or SASL. */
@API(status = INTERNAL)
public final class KafkaSecurity {
  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description =
          "Kafka's security.*, ssl.* and sasl.* client properties for the cluster of --bootstrap.")
  private @Nullable Path file;

  /** Adds the file's settings to the cluster of {@code --bootstrap}, which is null if not given. */
  public @Nullable Cluster applyTo(@Nullable Cluster address) throws IOException {
    if (file == null) {
      return address;
    }
    if (address == null) {
      throw new InvalidInputException(
          "--kafka-config is for the cluster of --bootstrap, which is not given");
    }
    Properties properties = new Properties();
    String text = String.join("\n", TextFile.lines(file));
    try {
      properties.load(new StringReader(text));
      return new Cluster(
          address.bootstrap(),
          properties.stringPropertyNames().stream()
              .collect(Collectors.toMap(key -> key, key -> properties.getProperty(key).strip())));
    } catch (IllegalArgumentException e) {
      // A key that does not look like Kafka's is hidden: it may be the second line of a password.
      throw new InvalidInputException(
          file
              + ": "
              + String.valueOf(e.getMessage())
                  .replaceFirst("^\"(?![a-z0-9]+\\.[a-z0-9.]+\").*\"", "a key"),
          e);
    }
  }
}
