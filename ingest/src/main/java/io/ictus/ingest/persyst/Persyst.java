package io.ictus.ingest.persyst;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.binary.InterleavedReader;
import io.ictus.ingest.binary.Segments;
import io.ictus.ingest.binary.SideFiles;
import io.ictus.ingest.binary.ValueType;
import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.PatientKey;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Summary;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Opens a Persyst recording of interleaved 16-bit or 32-bit samples. */
@API(status = INTERNAL)
public final class Persyst {
  private static final List<String> PATIENT_KEYS =
      List.of("ID", "MedicalRecordN", "FullName", "First", "Middle", "Last", "BirthDate");

  private Persyst() {}

  /** Opens a recording, given its .lay or its .dat file. */
  public static SignalReader open(Path file, Warnings warnings) throws IOException {
    Path header =
        SideFiles.withExtension(file, "lay")
            .orElseThrow(() -> SideFiles.missing("its Persyst .lay file"));
    LayFile lay = new LayFile(header);
    InterleavedReader.Row row = row(lay);
    Path data = SideFiles.samples(header, lay.text("FileInfo", "File"), "dat", warnings);
    long position =
        lay.text("FileInfo", "HeaderLength").isEmpty() ? 0 : (long) lay.number("HeaderLength");
    long bytes = Files.size(data) - position;
    if (position < 0 || bytes < 0) {
      throw new InvalidInputException("HeaderLength is " + position + ", outside the .dat file");
    }
    if (bytes % row.bytes() != 0) {
      warnings.add(
          "the .dat file ends within a sample, so it is cut short or WaveformCount is wrong; its "
              + bytes / row.bytes()
              + " whole samples are read");
    }
    SampleTimes times = new SampleTimes(lay, warnings);
    Segments segments =
        times.segments(lay.number("SamplingRate"), position, row.bytes(), bytes / row.bytes());
    return new InterleavedReader(
        new InterleavedReader.Header(
            signals(lay, row.scales().size(), segments.rateHz(), warnings),
            comments(lay, segments, warnings),
            times.start().orElse(null),
            PatientKey.of(
                PATIENT_KEYS.stream()
                    .map(key -> lay.text("Patient", key))
                    .collect(Collectors.joining("\n")))),
        row,
        segments,
        Files.newInputStream(data));
  }

  private static InterleavedReader.Row row(LayFile lay) {
    if (!lay.text("FileInfo", "FileType").equalsIgnoreCase("Interleaved")) {
      throw new InvalidInputException(
          "a Persyst layout whose FileType is not Interleaved, so its samples are in another format; open that file, or export the recording from Persyst as EDF");
    }
    double type = lay.number("DataType");
    if (type != 0 && type != 7) {
      throw new InvalidInputException(
          "DataType is %s; Ictus reads 0 (16 bits) and 7 (32 bits)"
              .formatted(lay.text("FileInfo", "DataType")));
    }
    double microvoltsPerStep = lay.number("Calibration");
    if (microvoltsPerStep == 0) {
      throw new InvalidInputException("Calibration is 0");
    }
    return InterleavedReader.Row.of(
        type == 0 ? ValueType.INT16 : ValueType.INT32,
        ByteOrder.LITTLE_ENDIAN,
        Signal.checkCount((long) lay.number("WaveformCount")),
        microvoltsPerStep);
  }

  /** An entry's number, and not its place in the list, says which channel it labels. */
  private static List<Signal> signals(LayFile lay, int count, double rateHz, Warnings warnings) {
    Map<Integer, String> labels = new HashMap<>();
    for (LayFile.Entry entry : lay.entries("ChannelMap").toList()) {
      double number = LayFile.parse(entry.value());
      if (!(number >= 1 && number <= count && number % 1 == 0)) {
        throw new InvalidInputException(
            "[ChannelMap] has a channel that is not numbered from 1 to WaveformCount, " + count);
      }
      if (labels.putIfAbsent((int) number, entry.key()) != null) {
        warnings.add("[ChannelMap] labels channel " + (int) number + " twice; the first is used");
      }
    }
    return IntStream.rangeClosed(1, count)
        .mapToObj(number -> new Signal(labels.get(number), rateHz, "uV", true))
        .toList();
  }

  /** A comment has an onset in recorded time, a duration, two codes and its text. */
  private static List<Annotation> comments(LayFile lay, Segments segments, Warnings warnings) {
    List<Annotation> annotations = new ArrayList<>();
    for (String line : lay.lines("Comments")) {
      String[] fields = line.split(",", 5);
      double sample = LayFile.parse(fields[0]) * segments.rateHz();
      if (fields.length < 5 || !Double.isFinite(segments.secondsAt(sample))) {
        warnings.add("a line of [Comments] is not understood, and is left out");
      } else if (annotations.size() < Summary.MAX_LISTED) {
        double duration = LayFile.parse(fields[1]);
        annotations.add(
            new Annotation(
                segments.secondsAt(sample), duration > 0 ? duration : null, fields[4].strip()));
      }
    }
    return annotations;
  }
}
