package io.ictus.ingest.brainvision;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.ingest.text.Decimals;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Reads a BrainVision recording of binary, time-domain samples, stored multiplexed or channel after
 * channel.
 */
@API(status = INTERNAL)
public final class BrainVisionReader implements SignalReader {
  private static final int BLOCK_SAMPLES = 512;

  private enum Encoding {
    INT_16(2),
    UINT_16(2),
    INT_32(4),
    IEEE_FLOAT_32(4);

    final int bytes;

    Encoding(int bytes) {
      this.bytes = bytes;
    }

    double read(ByteBuffer in) {
      return switch (this) {
        case INT_16 -> in.getShort();
        case UINT_16 -> in.getChar();
        case INT_32 -> in.getInt();
        case IEEE_FLOAT_32 -> in.getFloat();
      };
    }
  }

  private final List<Signal> signals = new ArrayList<>();
  private final double[] resolutions;
  private final Encoding encoding;
  private final ByteOrder order;
  private final boolean multiplexed;
  private final Markers markers;
  private final long samples;
  private final FileChannel data;
  private long nextSample;

  /** Opens a recording, given the path of any of its three files. */
  public BrainVisionReader(Path file, Warnings warnings) throws IOException {
    Path headerFile =
        sibling(file, stem(file) + ".vhdr")
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "no BrainVision header " + stem(file) + ".vhdr lies beside it"));
    Ini header = new Ini(headerFile);
    requireOneOf("DataFormat", header.get("Common", "DataFormat"), "BINARY");
    requireOneOf("DataType", header.find("Common", "DataType").orElse("TIMEDOMAIN"), "TIMEDOMAIN");
    for (String key : List.of("DataOffset", "TrailerSize", "SegmentHeaderSize")) {
      requireOneOf(key, header.find("Binary", key).orElse("0"), "0");
    }
    multiplexed =
        requireOneOf(
                "DataOrientation",
                header.get("Common", "DataOrientation"),
                "MULTIPLEXED",
                "VECTORIZED")
            .equals("MULTIPLEXED");
    encoding =
        requireOneOf("BinaryFormat", header.get("Binary", "BinaryFormat"), Encoding.values());
    order =
        header.find("Binary", "UseBigEndianOrder").filter("yes"::equalsIgnoreCase).isPresent()
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    double interval = header.number("Common", "SamplingInterval");
    if (!(interval >= 1 && interval <= 1e9)) {
      throw new InvalidInputException(
          "the header gives a SamplingInterval of " + interval + " microseconds");
    }
    resolutions = new double[Signal.checkCount((long) header.number("Common", "NumberOfChannels"))];
    readChannels(header, 1e6 / interval);

    Optional<Path> markerFile =
        referencedFile(headerFile, header.find("Common", "MarkerFile"), ".vmrk", warnings);
    if (markerFile.isEmpty()) {
      warnings.add("there is no marker file, so pauses in the recording are not known");
    }
    markers =
        new Markers(
            markerFile.isEmpty() ? List.of() : new Ini(markerFile.get()).markers(),
            1e6 / interval,
            warnings);
    Path dataFile =
        referencedFile(headerFile, header.find("Common", "DataFile"), ".eeg", warnings)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "its data file " + header.get("Common", "DataFile") + " is not beside it"));
    samples = countSamples(header, Files.size(dataFile), warnings);
    data = FileChannel.open(dataFile);
  }

  @Override
  public List<Signal> signals() {
    return signals;
  }

  @Override
  public double durationSeconds() {
    return samples / signals.get(0).rateHz();
  }

  @Override
  public Optional<LocalDateTime> start() {
    return markers.start();
  }

  @Override
  public Optional<Block> next() throws IOException {
    long first = nextSample;
    nextSample = Math.min(Math.min(samples, first + BLOCK_SAMPLES), markers.nextPauseAfter(first));
    if (first == nextSample) {
      return Optional.empty();
    }
    float[][] values = new float[signals.size()][(int) (nextSample - first)];
    int length = values[0].length;
    if (multiplexed) {
      ByteBuffer in = read(first * values.length, length * values.length);
      for (int i = 0; i < length * values.length; i++) {
        values[i % values.length][i / values.length] =
            (float) (encoding.read(in) * resolutions[i % values.length]);
      }
    } else {
      for (int s = 0; s < values.length; s++) {
        ByteBuffer in = read(s * samples + first, length);
        for (int i = 0; i < length; i++) {
          values[s][i] = (float) (encoding.read(in) * resolutions[s]);
        }
      }
    }
    return Optional.of(
        new Block(
            markers.secondsAt(first), values, first == 0 ? markers.annotations() : List.of()));
  }

  @Override
  public void close() throws IOException {
    data.close();
  }

  /**
   * Adds each channel's reference to its label only if the channels' references differ, since a
   * common reference does not affect the montage.
   */
  private void readChannels(Ini header, double rateHz) {
    List<List<String>> entries =
        IntStream.rangeClosed(1, resolutions.length)
            .mapToObj(n -> Ini.fields(header.get("Channel", "Ch" + n), 4))
            .toList();
    boolean sameReference = entries.stream().map(fields -> fields.get(1)).distinct().count() == 1;
    for (List<String> fields : entries) {
      String label =
          fields.get(0) + (sameReference || fields.get(1).isEmpty() ? "" : "-" + fields.get(1));
      if (fields.get(3).matches("\\d.*")) {
        throw new InvalidInputException(
            "the resolution of "
                + label
                + " has a decimal comma, which BrainVision does not allow");
      }
      resolutions[signals.size()] =
          fields.get(2).isEmpty()
              ? 1
              : InvalidInputException.about(
                  "the resolution of " + label, () -> new Decimals().parse(fields.get(2)));
      signals.add(
          new Signal(
              label.isEmpty() ? null : label,
              rateHz,
              fields.get(3).isEmpty() ? "µV" : fields.get(3),
              true));
    }
  }

  private long countSamples(Ini header, long bytes, Warnings warnings) {
    int rowBytes = signals.size() * encoding.bytes;
    long stored = bytes / rowBytes;
    if (bytes % rowBytes != 0
        || (header.find("Common", "DataPoints").isPresent()
            && (long) header.number("Common", "DataPoints") != stored)) {
      if (!multiplexed) {
        throw new InvalidInputException(
            "the data file is not as long as the header implies, so its channels cannot be told apart");
      }
      warnings.add(
          "the data file is not as long as the header implies; its "
              + stored
              + " whole samples are read");
    }
    return stored;
  }

  private ByteBuffer read(long firstValue, int count) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(count * encoding.bytes).order(order);
    while (buffer.hasRemaining()) {
      if (data.read(buffer, firstValue * encoding.bytes + buffer.position()) < 0) {
        throw new InvalidInputException("its data file was cut short while it was being read");
      }
    }
    return buffer.flip();
  }

  @SafeVarargs
  private static <T> T requireOneOf(String key, String value, T... known) {
    List<String> names = new ArrayList<>();
    for (T one : known) {
      if (one.toString().equalsIgnoreCase(value)) {
        return one;
      }
      names.add(one.toString());
    }
    throw new InvalidInputException(
        key + " is " + value + "; Ictus reads " + String.join(", ", names));
  }

  /**
   * Finds a file that the header names. It falls back on the header's own base name, since people
   * often rename the three files without updating the names inside them.
   */
  private static Optional<Path> referencedFile(
      Path header, Optional<String> name, String extension, Warnings warnings) throws IOException {
    Optional<Path> stated =
        sibling(header, name.orElse("").replaceFirst(".*[/\\\\]", "").replace("$b", stem(header)));
    if (stated.isPresent()) {
      return stated;
    }
    Optional<Path> sameStem = sibling(header, stem(header) + extension);
    if (sameStem.isPresent() && name.isPresent()) {
      warnings.add(name.get() + " is not there, so " + sameStem.get().getFileName() + " is read");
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
