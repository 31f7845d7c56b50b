package io.ictus.ingest.edf;

import io.ictus.ingest.EegSource;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The EEG channels of an EDF file, a data record at a time. Gaps in EDF+D keep their length. */
public final class EdfSource implements EegSource {
  private final Path path;
  private final EdfFile file;
  private final EegSelection eeg;
  private final SignalFormat format;
  private final int recordLength;
  private long nextRecord;
  private long nextSample;

  private EdfSource(Path path, EdfFile file) {
    this.path = path;
    this.file = file;
    eeg = EegSelection.of(file.header());
    if (eeg.signals().isEmpty()) {
      throw new InvalidInputException(
          "no EEG among its signals "
              + file.header().signals().stream().map(EdfSignal::label).toList());
    }
    if (file.header().records() == 0) {
      throw new InvalidInputException("the file has a header but no samples");
    }
    recordLength = eeg.signals().get(0).samplesPerRecord();
    format = new SignalFormat(eeg.labels(), recordLength / file.header().recordSeconds());
  }

  /** Throws {@link InvalidInputException}, naming the file, if it is not EDF or holds no EEG. */
  public static EdfSource open(Path path) throws IOException {
    EdfFile file = EdfFile.open(path);
    try {
      return new EdfSource(path, file);
    } catch (InvalidInputException e) {
      file.close();
      throw e.about(path);
    }
  }

  /** The EDF and BDF files under a folder, sorted. Hidden files are passed over. */
  public static List<Path> find(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> files =
          all.filter(
                  file ->
                      String.valueOf(file.getFileName()).matches("(?is)[^.].*\\.[eb]df")
                          && !Files.isDirectory(file))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new InvalidInputException(folder + " holds no EDF file");
      }
      return files;
    }
  }

  @Override
  public SignalFormat format() {
    return format;
  }

  @Override
  public Origin origin() {
    return file.header().simulated() ? Origin.SIMULATED : Origin.REPLAY;
  }

  /** The time of the first sample, if the header's is valid. */
  public Optional<LocalDateTime> start() {
    return file.start();
  }

  /** The length of the recorded signal, gaps excluded. */
  public double durationSeconds() {
    return file.header().records() * file.header().recordSeconds();
  }

  /** Whether the file is EDF+D, and so may have gaps. */
  public boolean mayHaveGaps() {
    return file.header().discontinuous();
  }

  /** What is odd about the file but does not keep it from being read. */
  public List<String> warnings() {
    return Stream.concat(file.header().warnings().stream(), eeg.warnings().stream()).toList();
  }

  /** Reads from anywhere in a file without gaps, by channel and sample. Past the end are zeros. */
  public float[][] read(long firstSample, int length) throws IOException {
    float[][] microvolts = new float[eeg.signals().size()][length];
    for (int done = 0;
        done < length && (firstSample + done) / recordLength < file.header().records(); ) {
      file.load((firstSample + done) / recordLength);
      int from = (int) ((firstSample + done) % recordLength);
      int count = Math.min(recordLength - from, length - done);
      for (int c = 0; c < microvolts.length; c++) {
        EdfSignal signal = eeg.signals().get(c);
        double scale = signal.microvoltsPerUnit().orElse(1);
        for (int i = 0; i < count; i++) {
          microvolts[c][done + i] = (float) (file.value(signal, from + i) * scale);
        }
      }
      done += count;
    }
    return microvolts;
  }

  @Override
  public Optional<Samples> read() throws IOException {
    if (nextRecord >= file.header().records()) {
      return Optional.empty();
    }
    float[][] microvolts = read(nextRecord++ * recordLength, recordLength);
    double stamped = file.onsetSeconds() * format.rateHz();
    try {
      Samples samples = new Samples(place(stamped), microvolts);
      nextSample = samples.end();
      return Optional.of(samples);
    } catch (InvalidInputException e) {
      throw e.about(path);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Time stamps are rounded decimals: one within a sample of the expected time is no gap. */
  private long place(double stamped) {
    if (stamped <= nextSample - 1) {
      throw new InvalidInputException(
          "record " + (nextRecord - 1) + " starts before the one ahead of it ends");
    }
    return stamped < nextSample + 1 ? nextSample : Math.round(stamped);
  }
}
