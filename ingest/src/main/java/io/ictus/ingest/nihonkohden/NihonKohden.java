package io.ictus.ingest.nihonkohden;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.binary.InterleavedReader;
import io.ictus.ingest.binary.Segments;
import io.ictus.ingest.binary.SideFiles;
import io.ictus.ingest.binary.ValueType;
import io.ictus.ingest.nihonkohden.WaveformBlocks.WaveformBlock;
import io.ictus.ingest.read.PatientKey;
import io.ictus.ingest.read.SignalReader;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** Opens a Nihon Kohden recording. */
@API(status = INTERNAL)
public final class NihonKohden {
  private static final Pattern SIGNATURE =
      Pattern.compile("(EEG|QI|DAE)-\\d{3,4}[A-Z]? +V\\d\\d\\.\\d\\d");

  /** Blocks are stamped in whole seconds, and their lengths are in tenths. */
  private static final double STAMP_ERROR_SECONDS = 0.95;

  private NihonKohden() {}

  /** Whether a file's first bytes, one to a character, are those of a .EEG, .LOG or .PNT file. */
  public static boolean hasSignature(String head) {
    return SIGNATURE.matcher(head).lookingAt();
  }

  /** Opens a recording, given its .EEG file under any name, or one of its side files. */
  public static SignalReader open(Path given, Warnings warnings) throws IOException {
    Path file =
        SideFiles.extension(given).matches("21e|log|pnt")
            ? SideFiles.withExtension(given, "eeg")
                .orElseThrow(() -> SideFiles.missing("its Nihon Kohden .EEG file"))
            : given;
    List<WaveformBlock> blocks;
    try (NihonKohdenFile eeg = new NihonKohdenFile(file)) {
      if (isSideFile(eeg)) {
        throw new InvalidInputException(
            "it is a side file without samples; zip the .EEG file with its side files");
      }
      blocks = WaveformBlocks.of(eeg, warnings);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "a Nihon Kohden file that cannot be read, as "
              + e.getMessage()
              + "; convert it to EDF with Neuro Workbench's export or with EDFbrowser",
          e);
    }
    WaveformBlock first = blocks.get(0);
    Electrodes electrodes = new Electrodes(SideFiles.withExtension(file, "21E"), warnings);
    Optional<Path> log = SideFiles.withExtension(file, "LOG");
    return new InterleavedReader(
        new InterleavedReader.Header(
            first.electrodes().stream()
                .map(code -> electrodes.signal(code, first.rateHz()))
                .toList(),
            log.isEmpty() ? List.of() : EventLog.read(log.get(), first.start(), warnings),
            first.start(),
            patient(SideFiles.withExtension(file, "PNT"))),
        new InterleavedReader.Row(
            ValueType.OFFSET16,
            ByteOrder.LITTLE_ENDIAN,
            first.electrodes().stream().map(Electrodes::scale).toList(),
            first.rowBytes()),
        segments(blocks, warnings),
        Files.newInputStream(file));
  }

  /** A top-level block starts with its kind, which is 3 in a .PNT file and 8 in a .LOG file. */
  private static boolean isSideFile(NihonKohdenFile file) throws IOException {
    int kind = file.uint8(file.blockAddress(0));
    return kind == 3 || kind == 8;
  }

  private static Segments segments(List<WaveformBlock> blocks, Warnings warnings) {
    Segments segments = new Segments(blocks.get(0).rateHz());
    for (int b = 0; b < blocks.size(); b++) {
      WaveformBlock block = blocks.get(b);
      segments.add(
          block.position(),
          block.samples(),
          b == 0 ? 0 : pauseBetween(blocks.get(b - 1), block, warnings));
    }
    return segments;
  }

  private static double pauseBetween(
      WaveformBlock earlier, WaveformBlock later, Warnings warnings) {
    if (earlier.start() == null || later.start() == null) {
      warnings.add("a waveform block has no valid time, so a pause there is not known");
      return 0;
    }
    double late =
        Duration.between(earlier.start(), later.start()).toSeconds()
            - (double) earlier.samples() / earlier.rateHz();
    return Segments.pause(late, STAMP_ERROR_SECONDS, warnings);
  }

  /** The fields are the patient's number, name and birth date. */
  private static PatientKey patient(Optional<Path> pnt) throws IOException {
    if (pnt.isEmpty()) {
      return PatientKey.UNKNOWN;
    }
    try (NihonKohdenFile file = new NihonKohdenFile(pnt.get())) {
      return PatientKey.of(
          String.join(" ", file.text(0x604, 10), file.text(0x62E, 20), file.text(0x660, 10))
              .replace("\0", ""));
    } catch (InvalidInputException e) {
      return PatientKey.UNKNOWN;
    }
  }
}
