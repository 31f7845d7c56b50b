package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.EegSource;
import io.ictus.ingest.OutputFile;
import io.ictus.ingest.read.Annotation;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.apiguardian.api.API;

/** Writes continuous EDF+, a record at a time. */
@API(status = INTERNAL)
public final class EdfWriter {
  /** This range gives a resolution of 0.1 microvolts. */
  private static final EdfPlan.Range USUAL_RANGE = new EdfPlan.Range(-3276, 3276);

  private final OutputStream out;
  private final EdfPlan plan;
  private final ByteBuffer record;
  private long written;

  /** Writes the header. The caller closes the stream. */
  public EdfWriter(OutputStream out, EdfPlan plan) throws IOException {
    this.out = out;
    this.plan = plan;
    record =
        ByteBuffer.allocate(plan.ranges().size() * plan.recordLength() * Short.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    out.write(plan.header());
  }

  /** Writes a source without gaps to a new file, clipping it at 3.2 millivolts. */
  public static void write(
      EegSource source, LocalDateTime start, Path path, DoubleConsumer secondsWritten)
      throws IOException {
    if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      throw new FileAlreadyExistsException(path.toString());
    }
    OutputFile.write(path, draft -> writeRecords(source, start, draft, secondsWritten));
  }

  private static void writeRecords(
      EegSource source, LocalDateTime start, Path path, DoubleConsumer secondsWritten)
      throws IOException {
    SignalFormat format = source.format();
    EdfPlan plan =
        new EdfPlan(
            format,
            -1,
            start,
            source.origin() == Origin.SIMULATED,
            Collections.nCopies(format.channels().size(), USUAL_RANGE),
            List.of());
    long end = 0;
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(path, StandardOpenOption.CREATE_NEW))) {
      EdfWriter writer = new EdfWriter(out, plan);
      for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
        if (block.get().first() != end) {
          throw new IllegalArgumentException("cannot write a gap, as at sample " + end);
        }
        writer.append(block.get());
        end = block.get().end();
        secondsWritten.accept(end / format.rateHz());
      }
    }
    try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
      file.write(
          US_ASCII.encode(EdfPlan.field(end / plan.recordLength(), 8)),
          EdfPlan.RECORD_COUNT_POSITION);
    }
  }

  /** Appends a block after the previous one, ignoring its sample index. */
  public void append(Samples block) throws IOException {
    int length = plan.recordLength();
    float[][] microvolts = block.microvolts();
    for (int i = 0; i < block.length(); i++) {
      for (int c = 0; c < microvolts.length; c++) {
        record.putShort(
            (c * length + (int) (written % length)) * Short.BYTES,
            digital(microvolts[c][i], plan.ranges().get(c)));
      }
      if (++written % length == 0) {
        out.write(record.array());
        out.write(annotations(written / length - 1));
      }
    }
  }

  private static short digital(float microvolts, EdfPlan.Range range) {
    double share = ((double) microvolts - range.low()) / (range.high() - range.low());
    return (short) Math.round((2 * Math.max(0, Math.min(1, share)) - 1) * EdfPlan.DIGITAL_MAX);
  }

  /**
   * Encodes a record's time stamp, followed by the annotation with the record's index, if there is
   * one. EDF+ allows an annotation in any record, whatever its onset.
   */
  private byte[] annotations(long index) {
    String lists =
        "+"
            + plan.recordSeconds().multiply(BigDecimal.valueOf(index)).toPlainString()
            + "\u0014\u0014\0";
    if (index < plan.annotations().size()) {
      Annotation note = plan.annotations().get((int) index);
      lists +=
          String.format(
              Locale.ROOT,
              "+%.2f\u0015%.2f\u0014%s\u0014",
              note.onsetSeconds(),
              requireNonNullElse(note.durationSeconds(), 0.0),
              EdfPlan.field(note.text(), 60).strip());
    }
    return Arrays.copyOf(lists.getBytes(US_ASCII), EdfPlan.ANNOTATION_BYTES);
  }
}
