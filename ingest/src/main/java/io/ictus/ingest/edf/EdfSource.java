package io.ictus.ingest.edf;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.read.Selection;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apiguardian.api.API;

/** An EDF or BDF file as a source that also offers random access, which training needs. */
@API(status = INTERNAL)
public final class EdfSource extends ReaderSource {
  private final EdfFile file;

  /** Wraps an open file. Closing the source closes the file. */
  public EdfSource(Path path, EdfFile file, ReadOptions options, Warnings warnings)
      throws IOException {
    super(path, file, options, warnings);
    this.file = file;
  }

  /**
   * Opens a file with the default options.
   *
   * @throws InvalidInputException if the file is not EDF or BDF, or holds no EEG
   */
  public static EdfSource open(Path path) throws IOException {
    Warnings warnings = new Warnings();
    EdfFile file;
    try {
      file = EdfFile.open(path, warnings);
    } catch (InvalidInputException e) {
      throw e.about(path);
    }
    return new EdfSource(path, file, ReadOptions.NONE, warnings);
  }

  /** Whether the file may have gaps: it is EDF+D, or its time stamps contradict EDF+C. */
  public boolean mayHaveGaps() {
    return file.mayHaveGaps();
  }

  /**
   * Reads from any position in a file without gaps. The result is in microvolts, indexed by channel
   * and then by sample. Samples past the end of the file are zero.
   */
  public float[][] read(long firstSample, int length) throws IOException {
    List<Selection.Channel> channels = selection().channels();
    int recordLength = file.dataSignal(channels.get(0).index()).samplesPerRecord();
    float[][] microvolts = new float[channels.size()][length];
    for (int done = 0;
        done < length && (firstSample + done) / recordLength < file.header().records(); ) {
      file.load((firstSample + done) / recordLength);
      int from = (int) ((firstSample + done) % recordLength);
      int count = Math.min(recordLength - from, length - done);
      for (int c = 0; c < microvolts.length; c++) {
        EdfSignal signal = file.dataSignal(channels.get(c).index());
        double scale = channels.get(c).microvoltsPerUnit().orElse(1);
        for (int i = 0; i < count; i++) {
          microvolts[c][done + i] = (float) (file.value(signal, from + i) * scale);
        }
      }
      done += count;
    }
    return microvolts;
  }
}
