package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ictus.ingest.EegSource;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;

/**
 * Writes a source as EDF, in records of one second and steps of 0.1 microvolts. Values beyond 3.2
 * millivolts are clipped. A simulated source is marked as such in the header.
 */
public final class EdfWriter {
  private static final int STEPS_PER_MICROVOLT = 10;
  private static final int DIGITAL_MAX = 32_760;
  private static final int RECORD_COUNT_POSITION = 236;

  private EdfWriter() {}

  /**
   * Writes a new file. The source must have a whole rate and no gaps; a last part second is
   * dropped.
   */
  public static void write(
      EegSource source, LocalDateTime start, Path path, DoubleConsumer secondsWritten)
      throws IOException {
    int rate = (int) source.format().rateHz();
    if (rate != source.format().rateHz()) {
      throw new IllegalArgumentException(
          "cannot write a rate of " + source.format().rateHz() + " Hz");
    }
    ByteBuffer record =
        ByteBuffer.allocate(source.format().channels().size() * rate * Short.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    long written = 0;
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(path, StandardOpenOption.CREATE_NEW))) {
      out.write(header(source, start, rate).getBytes(US_ASCII));
      for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
        if (block.get().first() != written) {
          throw new IllegalArgumentException("cannot write a gap, as at sample " + written);
        }
        float[][] microvolts = block.get().microvolts();
        for (int i = 0; i < block.get().length(); i++) {
          for (int c = 0; c < microvolts.length; c++) {
            int digital =
                Math.max(
                    -DIGITAL_MAX,
                    Math.min(DIGITAL_MAX, Math.round(microvolts[c][i] * STEPS_PER_MICROVOLT)));
            record.putShort((c * rate + (int) (written % rate)) * Short.BYTES, (short) digital);
          }
          if (++written % rate == 0) {
            out.write(record.array());
            secondsWritten.accept((double) written / rate);
          }
        }
      }
    }
    try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
      file.write(US_ASCII.encode(field(written / rate, 8)), RECORD_COUNT_POSITION);
    }
  }

  private static String header(EegSource source, LocalDateTime start, int rate) {
    List<String> labels = source.format().channels();
    int n = labels.size();
    boolean simulated = source.origin() == Origin.SIMULATED;
    return field(0, 8)
        + field(simulated ? "X X X SIMULATED" : "X X X X", 80)
        + field("Startdate X X X " + (simulated ? EdfHeader.SIMULATOR_EQUIPMENT : "X"), 80)
        + DateTimeFormatter.ofPattern("dd.MM.yyHH.mm.ss", Locale.ROOT).format(start)
        + field((n + 1) * EdfHeader.BLOCK_BYTES, 8)
        + field("", 44)
        + field(-1, 8)
        + field(1, 8)
        + field(n, 4)
        + labels.stream().map(label -> field(label, 16)).collect(Collectors.joining())
        + field("", 80).repeat(n)
        + field("uV", 8).repeat(n)
        + field(-DIGITAL_MAX / STEPS_PER_MICROVOLT, 8).repeat(n)
        + field(DIGITAL_MAX / STEPS_PER_MICROVOLT, 8).repeat(n)
        + field(-DIGITAL_MAX, 8).repeat(n)
        + field(DIGITAL_MAX, 8).repeat(n)
        + field("", 80).repeat(n)
        + field(rate, 8).repeat(n)
        + field("", 32).repeat(n);
  }

  private static String field(Object value, int width) {
    return (value + " ".repeat(width)).substring(0, width);
  }
}
