package io.ictus.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Summary;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.montage.Montage;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Reads damaged recordings, each of which must give a result or a refusal that names it. {@link
 * MutatedRecordingsIT} calls it with seeded mutations, and the script {@code ingest/fuzz} with
 * Jazzer's.
 */
public final class RecordingFuzzer {
  /** All that reading one small file may allocate, garbage included. */
  private static final long MAX_ALLOCATED_BYTES = 400_000_000;

  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** A file to damage, and the recording that it is part of. */
  record Target(Path file, Path recording) {
    @Override
    public String toString() {
      return file.getFileName().toString();
    }
  }

  private static List<Target> jazzerTargets;

  private RecordingFuzzer() {}

  /**
   * Writes two simulated seconds of four channels in every format, and lists each of their files.
   */
  static List<Target> writeTargets(Path folder) throws IOException {
    Saved all = Saved.simulated(Scenario.background(1, 1));
    Saved eeg =
        new Saved(
            List.of("F3", "C3", "P3", "O1"),
            20,
            all.rows().stream().limit(40).map(row -> Arrays.copyOf(row, 4)).toList());
    List<Path> recordings = new ArrayList<>(eeg.inEveryFormat(folder));
    recordings.addAll(SavedFormats.inNativeFormats(eeg, folder));
    Path packed = Files.createDirectory(folder.resolve("packed"));
    recordings.add(SavedFormats.gzip(folder.resolve("a.edf"), packed));
    recordings.add(SavedFormats.zip(folder.resolve("p16.lay"), packed));
    List<Target> targets = new ArrayList<>();
    for (Path recording : recordings) {
      SavedFormats.partsOf(recording).forEach(part -> targets.add(new Target(part, recording)));
    }
    return targets;
  }

  /** Reads a recording with other bytes in one of its files. Returns false if it is refused. */
  static boolean read(Target target, byte[] content) throws IOException {
    byte[] original = Files.readAllBytes(target.file());
    Files.write(target.file(), content);
    long classes = ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount();
    long allocated = THREADS.getCurrentThreadAllocatedBytes();
    try {
      Summary summary = Recordings.summarise(target.recording(), ReadOptions.NONE, done -> {});
      assertThat(summary.durationSeconds()).isFinite().isNotNegative();
      try (ReaderSource source = Recordings.open(target.recording(), ReadOptions.NONE)) {
        var unused = Montage.resolve(source.format().channels()).extended();
        long end = 0;
        long samples = 0;
        for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
          assertThat(block.get().first()).isGreaterThanOrEqualTo(end);
          end = block.get().end();
          samples += block.get().length();
        }
        assertThat(samples / source.format().rateHz())
            .isLessThanOrEqualTo(source.durationSeconds() + 1e-6);
      }
      return true;
    } catch (InvalidInputException e) {
      assertThat(e).hasMessageStartingWith(target.recording().toString());
      return false;
    } finally {
      Files.write(target.file(), original);
      // Jazzer instruments a class when it is first used, which must not count against an input.
      if (jazzerTargets == null
          || ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount() == classes) {
        assertThat(THREADS.getCurrentThreadAllocatedBytes() - allocated)
            .as("bytes allocated")
            .isLessThan(MAX_ALLOCATED_BYTES);
      }
    }
  }

  /** Jazzer calls this with a folder for the targets, and one for its first inputs. */
  public static void fuzzerInitialize(String[] folders) throws IOException {
    jazzerTargets = writeTargets(Files.createTempDirectory(Path.of(folders[0]), "targets"));
    for (int t = 0; t < jazzerTargets.size(); t++) {
      byte[] content = Files.readAllBytes(jazzerTargets.get(t).file());
      Files.write(
          Path.of(folders[1], "seed-" + t),
          ByteBuffer.allocate(1 + content.length).put((byte) t).put(content).array());
    }
  }

  /** The first byte chooses the target, and the rest is its content. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length > 0) {
      var unused =
          read(
              jazzerTargets.get((input[0] & 0xff) % jazzerTargets.size()),
              Arrays.copyOfRange(input, 1, input.length));
    }
  }
}
