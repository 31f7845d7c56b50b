package io.ictus.ingest.eeglab;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.binary.InterleavedReader;
import io.ictus.ingest.binary.Segments;
import io.ictus.ingest.binary.SideFiles;
import io.ictus.ingest.binary.ValueType;
import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.PatientKey;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Opens a continuous EEGLAB data set, whose samples are in microvolts. */
@API(status = INTERNAL)
public final class Eeglab {
  private static final Pattern OTHER_CHANNEL_TYPE =
      Pattern.compile("(?i)[HV]?EOG|E[CKM]G|MEG.*|MISC|STIM|TRIG.*|STATUS|RESP|GSR|TEMP|PPG|ACCEL");

  private Eeglab() {}

  /** Opens a data set, given its .set file under any name, or its .fdt file. */
  public static SignalReader open(Path given, Warnings warnings) throws IOException {
    Path file =
        SideFiles.extension(given).equals("fdt")
            ? SideFiles.withExtension(given, "set")
                .orElseThrow(() -> SideFiles.missing("its EEGLAB .set file"))
            : given;
    SetFile set = new SetFile(file);
    if (Stream.of("srate", "nbchan", "pnts")
        .anyMatch(name -> set.value(name).numbers().isEmpty())) {
      throw new InvalidInputException(
          "a MATLAB file that is no EEGLAB data set, as it lacks srate, nbchan or pnts; save its samples as CSV with writematrix, one column to a channel");
    }
    if (set.value("trials").number() > 1) {
      throw new InvalidInputException(
          "it is cut into %s epochs, and Ictus needs continuous EEG; use the data set from before epoching"
              .formatted(set.value("trials").text()));
    }
    int channels = Signal.checkCount((long) set.value("nbchan").number());
    long length = (long) set.value("pnts").number();
    MatVariable.check(length >= 0 && length < 1L << 40);
    return set.samples == null
        ? openFdt(file, set, channels, length, warnings)
        : openInside(file, set, set.samples, channels, length, warnings);
  }

  private static SignalReader openInside(
      Path file, SetFile set, SetFile.Samples samples, int channels, long length, Warnings warnings)
      throws IOException {
    List<Integer> shape = samples.shape();
    if (shape.get(0) != channels
        || shape.get(1) != length
        || shape.stream().skip(2).anyMatch(more -> more != 1)) {
      throw new InvalidInputException(
          "its samples have the shape %s, and not nbchan by pnts, [%s, %s]"
              .formatted(shape, channels, length));
    }
    InterleavedReader.Row row = InterleavedReader.Row.of(samples.type(), set.order, channels, 1);
    Segments segments = segments(set, samples.position(), row.bytes(), length, warnings);
    return new InterleavedReader(
        header(set, channels, segments, warnings),
        row,
        segments,
        new MatVariable(file, samples.variable(), set.order).stream());
  }

  private static SignalReader openFdt(
      Path file, SetFile set, int channels, long length, Warnings warnings) throws IOException {
    String named = set.value("data").text();
    if (!named.toLowerCase(Locale.ROOT).endsWith(".fdt")) {
      throw new InvalidInputException(
          "its samples are neither inside it nor in a .fdt file; save it again from EEGLAB");
    }
    // A file under another name, such as an upload, has nothing to do with the files beside it.
    if (!SideFiles.extension(file).equals("set")) {
      throw SideFiles.missing("its .fdt file of samples");
    }
    Path fdt = SideFiles.samples(file, named, "fdt", warnings);
    InterleavedReader.Row row =
        InterleavedReader.Row.of(ValueType.FLOAT32, ByteOrder.LITTLE_ENDIAN, channels, 1);
    long bytes = Files.size(fdt);
    if (bytes > length * row.bytes()) {
      throw new InvalidInputException(
          "the .fdt file holds more than %s channels of %s samples, so it is another data set's"
              .formatted(channels, length));
    }
    long stored = bytes / row.bytes();
    if (stored < length) {
      warnings.add(
          "the .fdt file is cut short or another data set's; its %s whole samples of %s are read"
              .formatted(stored, length));
    }
    Segments segments = segments(set, 0, row.bytes(), stored, warnings);
    return new InterleavedReader(
        header(set, channels, segments, warnings), row, segments, Files.newInputStream(fdt));
  }

  /**
   * A boundary event marks where samples were removed, and its duration is their number. It lies on
   * the first sample after them, or half a sample earlier.
   */
  private static Segments segments(
      SetFile set, long position, int rowBytes, long length, Warnings warnings) {
    Segments segments = new Segments(set.value("srate").number());
    NavigableMap<Long, Double> removedBefore = new TreeMap<>();
    for (SetFile.Event event : set.events) {
      long next = (long) Math.ceil(event.latency) - 1;
      boolean boundary = event.type.equalsIgnoreCase("boundary") || event.type.equals("-99");
      if (boundary && next > 0 && next < length) {
        if (event.duration >= 1) {
          removedBefore.merge(next, Math.rint(event.duration), Double::sum);
        } else {
          warnings.add("a boundary event has no duration, so the parts around it are joined");
        }
      }
    }
    long from = 0;
    for (long to : Stream.concat(removedBefore.keySet().stream(), Stream.of(length)).toList()) {
      double pause = removedBefore.getOrDefault(from, 0.0) / segments.rateHz();
      segments.add(position + from * rowBytes, to - from, pause);
      from = to;
    }
    return segments;
  }

  private static InterleavedReader.Header header(
      SetFile set, int channels, Segments segments, Warnings warnings) {
    if (!set.channels.isEmpty() && set.channels.size() != channels) {
      warnings.add(
          "chanlocs has %s entries for %s channels, so its labels are not used"
              .formatted(set.channels.size(), channels));
    }
    List<Signal> signals = new ArrayList<>();
    for (int c = 0; c < channels; c++) {
      SetFile.Channel channel =
          set.channels.size() == channels ? set.channels.get(c) : new SetFile.Channel();
      signals.add(
          new Signal(
              channel.label.isEmpty() ? null : channel.label,
              segments.rateHz(),
              "uV",
              !OTHER_CHANNEL_TYPE.matcher(channel.type).matches()));
    }
    List<Annotation> annotations = new ArrayList<>();
    for (SetFile.Event event : set.events) {
      double onset = segments.secondsAt(event.latency - 1);
      double seconds = event.duration / segments.rateHz();
      if (Double.isFinite(onset)) {
        annotations.add(
            new Annotation(
                onset, seconds > 0 && Double.isFinite(seconds) ? seconds : null, event.type));
      }
    }
    return new InterleavedReader.Header(
        signals,
        annotations,
        start(set.value("etc.T0").numbers()),
        PatientKey.of(set.value("subject").text()));
  }

  /** EEGLAB has no field for the start, but its import of EDF and BDF leaves one in etc.T0. */
  private static @Nullable LocalDateTime start(List<Double> fields) {
    if (fields.size() != 6 || !fields.stream().allMatch(field -> field >= 0 && field <= 9999)) {
      return null;
    }
    int[] whole = fields.stream().mapToInt(Double::intValue).toArray();
    try {
      return LocalDateTime.of(whole[0], whole[1], whole[2], whole[3], whole[4], whole[5])
          .plusNanos(1000 * Math.round(fields.get(5) % 1 * 1e6));
    } catch (DateTimeException e) {
      return null;
    }
  }
}
