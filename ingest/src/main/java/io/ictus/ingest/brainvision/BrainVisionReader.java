package io.ictus.ingest.brainvision;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Reads a BrainVision recording of time-domain samples, binary or ASCII, stored multiplexed or
 * channel after channel.
 */
@API(status = INTERNAL)
public final class BrainVisionReader implements SignalReader {
  private static final int BLOCK_SAMPLES = 512;

  private final ChannelInfos channels;
  private final double rateHz;
  private final Markers markers;
  private final FileChannel file;
  private final DataFile data;
  private long nextSample;

  /** Opens a recording, given the path of any of its three files. */
  public BrainVisionReader(Path path, Warnings warnings) throws IOException {
    Path headerFile =
        sibling(path, stem(path) + ".vhdr")
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "no BrainVision header " + stem(path) + ".vhdr lies beside it"));
    Ini header = new Ini(headerFile);
    boolean binary =
        Ini.requireOneOf("DataFormat", header.get("Common", "DataFormat"), "BINARY", "ASCII")
            .equals("BINARY");
    Ini.requireOneOf(
        "DataType", header.find("Common", "DataType").orElse("TIMEDOMAIN"), "TIMEDOMAIN");
    boolean multiplexed =
        Ini.requireOneOf(
                "DataOrientation",
                header.get("Common", "DataOrientation"),
                "MULTIPLEXED",
                "VECTORIZED")
            .equals("MULTIPLEXED");
    double interval = header.number("Common", "SamplingInterval");
    if (!(interval >= 1 && interval <= 1e9)) {
      throw new InvalidInputException(
          "the header gives a SamplingInterval of " + interval + " microseconds");
    }
    rateHz = 1e6 / interval;
    channels = new ChannelInfos(header, rateHz);
    markers = new Markers(markerEntries(headerFile, header, warnings), rateHz, warnings);
    Path dataFile =
        referencedFile(headerFile, header.find("Common", "DataFile"), warnings, ".eeg", ".dat")
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "its data file " + header.get("Common", "DataFile") + " is not beside it"));
    file = FileChannel.open(dataFile);
    try {
      data =
          binary
              ? new BinaryData(file, header, signals().size(), multiplexed)
              : new AsciiData(file, header, signals(), multiplexed);
      checkLength(header.count("Common", "DataPoints"), binary && !multiplexed, warnings);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public List<Signal> signals() {
    return channels.signals();
  }

  @Override
  public double durationSeconds() {
    return data.samples() / rateHz;
  }

  @Override
  public Optional<LocalDateTime> start() {
    return markers.start();
  }

  @Override
  public Optional<Block> next() throws IOException {
    long first = nextSample;
    nextSample =
        Math.min(Math.min(data.samples(), first + BLOCK_SAMPLES), markers.nextPauseAfter(first));
    if (first == nextSample) {
      return Optional.empty();
    }
    float[][] values = new float[signals().size()][(int) (nextSample - first)];
    data.read(values, channels.resolutions());
    return Optional.of(
        new Block(
            markers.secondsAt(first), values, first == 0 ? markers.annotations() : List.of()));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** A header that states no length, or a length of 0, leaves it to the data file. */
  private void checkLength(long stated, boolean lengthPlacesChannels, Warnings warnings) {
    if (!data.endsWithinSample() && (stated == 0 || stated == data.samples())) {
      return;
    }
    if (lengthPlacesChannels) {
      throw new InvalidInputException(
          "the data file is not as long as the header implies, so its channels cannot be told apart");
    }
    warnings.add(
        "the data file is not as long as the header implies; its "
            + data.samples()
            + " whole samples are read");
  }

  private static List<String> markerEntries(Path headerFile, Ini header, Warnings warnings)
      throws IOException {
    Optional<Path> markerFile =
        referencedFile(headerFile, header.find("Common", "MarkerFile"), warnings, ".vmrk");
    if (markerFile.isEmpty() || Files.size(markerFile.get()) == 0) {
      warnings.add(
          (markerFile.isEmpty() ? "there is no marker file" : "the marker file is empty")
              + ", so pauses in the recording are not known");
      return List.of();
    }
    return new Ini(markerFile.get()).markers();
  }

  /**
   * Finds a file that the header names. It falls back on the header's own base name, since people
   * often rename the three files without updating the names inside them.
   */
  private static Optional<Path> referencedFile(
      Path header, Optional<String> name, Warnings warnings, String... extensions)
      throws IOException {
    Optional<Path> stated =
        sibling(header, name.orElse("").replaceFirst(".*[/\\\\]", "").replace("$b", stem(header)));
    if (stated.isPresent()) {
      return stated;
    }
    Optional<Path> sameStem = Optional.empty();
    for (int e = 0; e < extensions.length && sameStem.isEmpty(); e++) {
      sameStem = sibling(header, stem(header) + extensions[e]);
    }
    if (sameStem.isPresent() && name.isPresent()) {
      // Files are often named after the patient, and an upload's warnings are stored.
      warnings.add(
          "the %s file that the header names is not there, so the one named like the header is read"
              .formatted(extensions[0]));
    }
    return sameStem;
  }

  /** Finds a file in the same folder, ignoring case but preferring an exact match. */
  private static Optional<Path> sibling(Path file, String name) throws IOException {
    try (Stream<Path> all = Files.list(requireNonNull(file.toAbsolutePath().getParent()))) {
      return all.filter(
              one ->
                  String.valueOf(one.getFileName()).equalsIgnoreCase(name)
                      && Files.isRegularFile(one))
          .max(Comparator.comparing(one -> String.valueOf(one.getFileName()).equals(name)));
    }
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
  }
}
