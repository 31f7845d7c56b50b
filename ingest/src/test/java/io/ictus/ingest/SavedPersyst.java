package io.ictus.ingest;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Saves EEG as Persyst does, starting on 2 January 2020 at 23:59:58.
 *
 * @param wide whether a sample has 32 bits and not 16
 * @param moreSections text for the end of the .lay file
 */
@SuppressWarnings("ByteBufferBackingArray") // The buffer is freshly allocated.
public record SavedPersyst(Saved eeg, boolean wide, String moreSections) {
  /** Writes the .lay and .dat files, and returns the first. */
  public Path write(Path folder, String name, String patient) throws IOException {
    ByteBuffer data =
        ByteBuffer.allocate(eeg.rows().size() * eeg.labels().size() * (wide ? 4 : 2))
            .order(ByteOrder.LITTLE_ENDIAN);
    for (float[] row : eeg.rows()) {
      for (float microvolts : row) {
        if (wide) {
          data.putInt((int) (2 * microvolts));
        } else {
          data.putShort((short) (2 * microvolts));
        }
      }
    }
    Files.write(folder.resolve(name + ".dat"), data.array());
    return Files.writeString(
        folder.resolve(name + ".lay"),
        """
        [FileInfo]
        File=D:\\Archive\\%s\\%s.dat
        FileType=Interleaved
        SamplingRate=%s
        HeaderLength=0
        Calibration=0.5
        WaveformCount=%s
        DataType=%s
        [Patient]
        Last=%1$s
        BirthDate=07/08/61
        TestDate=01/02/2020
        TestTime=23:59:58
        [ChannelMap]
        """
                .formatted(patient, name, eeg.rateHz(), eeg.labels().size(), wide ? 7 : 0)
            + IntStream.range(0, eeg.labels().size())
                .mapToObj(c -> eeg.labels().get(c) + "=" + (c + 1) + "\n")
                .collect(Collectors.joining())
            + moreSections);
  }
}
