package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Spells out EDF files field by field from the specification, independently of {@link EdfWriter}.
 */
final class EdfBytes {
  private record Signal(String label, String unit, int physicalMin, int physicalMax, int samples) {}

  String date = "07.11.76";
  String reserved = "";
  String recordSeconds = "1";
  String declaredRecords;

  private final List<Signal> signals = new ArrayList<>();
  private final ByteArrayOutputStream data = new ByteArrayOutputStream();
  private int records;

  /** The digital range is -1000 to 1000. */
  EdfBytes signal(String label, String unit, int physicalMin, int physicalMax, int samples) {
    signals.add(new Signal(label, unit, physicalMin, physicalMax, samples));
    return this;
  }

  EdfBytes annotations() {
    return signal("EDF Annotations", "", -1, 1, 40);
  }

  /** Every sample has the digital value. In the annotations, | stands for byte 20 and ~ for 21. */
  EdfBytes record(int digital, String annotations) {
    for (Signal signal : signals) {
      ByteBuffer bytes = ByteBuffer.allocate(2 * signal.samples()).order(ByteOrder.LITTLE_ENDIAN);
      if (signal.label().equals("EDF Annotations")) {
        bytes.put(annotations.replace('|', (char) 20).replace('~', (char) 21).getBytes(UTF_8));
      } else {
        IntStream.range(0, signal.samples()).forEach(i -> bytes.putShort((short) digital));
      }
      data.writeBytes(bytes.array());
    }
    records++;
    return this;
  }

  byte[] toBytes() {
    String header =
        pad("0", 8)
            + pad("X X X Private_Name", 80)
            + pad("", 80)
            + date
            + "13.43.04"
            + pad(256 * (signals.size() + 1), 8)
            + pad(reserved, 44)
            + pad(declaredRecords == null ? records : declaredRecords, 8)
            + pad(recordSeconds, 8)
            + pad(signals.size(), 4)
            + each(Signal::label, 16)
            + each(s -> "", 80)
            + each(Signal::unit, 8)
            + each(Signal::physicalMin, 8)
            + each(Signal::physicalMax, 8)
            + each(s -> -1000, 8)
            + each(s -> 1000, 8)
            + each(s -> "", 80)
            + each(Signal::samples, 8)
            + each(s -> "", 32);
    return ByteBuffer.allocate(header.length() + data.size())
        .put(header.getBytes(ISO_8859_1))
        .put(data.toByteArray())
        .array();
  }

  Path writeIn(Path folder) throws IOException {
    return Files.write(folder.resolve("test.edf"), toBytes());
  }

  private String each(Function<Signal, Object> field, int width) {
    return signals.stream()
        .map(signal -> pad(field.apply(signal), width))
        .collect(Collectors.joining());
  }

  private static String pad(Object value, int width) {
    return value + " ".repeat(width - value.toString().length());
  }
}
