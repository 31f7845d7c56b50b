package io.ictus.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.signal.Samples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Saves the same EEG in each format, spelt out from the specifications. Values must be multiples of
 * 0.5 uV.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is freshly allocated.
public record Saved(List<String> labels, int rateHz, List<float[]> rows) {
  /** The simulator's, rounded. */
  public static Saved simulated(Scenario scenario) {
    Simulator source = new Simulator(scenario);
    List<float[]> rows = new ArrayList<>();
    for (Optional<Samples> block = source.read(); block.isPresent(); block = source.read()) {
      float[][] microvolts = block.get().microvolts();
      for (int i = 0; i < block.get().length(); i++) {
        float[] row = new float[microvolts.length];
        for (int c = 0; c < row.length; c++) {
          row[c] = Math.round(2 * microvolts[c][i]) / 2f;
        }
        rows.add(row);
      }
    }
    return new Saved(source.format().channels(), 256, rows);
  }

  /** One file of each kind. */
  public List<Path> inEveryFormat(Path folder) throws IOException {
    return List.of(
        edf(folder.resolve("a.edf"), 2),
        edf(folder.resolve("b.bdf"), 3),
        brainVision(folder, "c", true, ""),
        brainVision(folder, "d", false, ""),
        Files.write(folder.resolve("e.xdf"), xdf(i -> 5000 + 1.001 * i / rateHz)),
        Files.writeString(folder.resolve("f.csv"), csv(",")),
        Files.writeString(
            folder.resolve("g.txt"),
            "Ward export\r\n\r\n"
                + csv(";").replace('.', ',').replace("\n", "\r\n").toUpperCase(Locale.ROOT),
            StandardCharsets.UTF_16));
  }

  public String csv(String delimiter) {
    StringBuilder text =
        new StringBuilder(
            "time"
                + delimiter
                + labels.stream()
                    .map(label -> label + " (uV)")
                    .collect(Collectors.joining(delimiter))
                + "\n");
    for (int i = 0; i < rows.size(); i++) {
      text.append(Math.round(1000.0 * i / rateHz) / 1000.0);
      for (float value : rows.get(i)) {
        text.append(delimiter).append(value);
      }
      text.append('\n');
    }
    return text.toString();
  }

  /** As 16-bit samples one after another, or else as floats of 0.001 mV, channel after channel. */
  public Path brainVision(Path folder, String name, boolean multiplexed, String moreMarkers)
      throws IOException {
    ByteBuffer data = buffer(rows.size() * labels.size() * (multiplexed ? 2 : 4));
    for (int i = 0; i < rows.size(); i++) {
      for (int c = 0; c < labels.size(); c++) {
        if (multiplexed) {
          data.putShort((short) (2 * rows.get(i)[c]));
        } else {
          data.putFloat(4 * (c * rows.size() + i), rows.get(i)[c]);
        }
      }
    }
    Files.write(folder.resolve(name + ".eeg"), data.array());
    Files.writeString(
        folder.resolve(name + ".vmrk"),
        "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\nMk1=New Segment,,1,1,0,20200102030405000000\n"
            + moreMarkers);
    return Files.writeString(
        folder.resolve(name + ".vhdr"),
        """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=$b.eeg
        MarkerFile=%s.vmrk
        DataFormat=BINARY
        DataOrientation=%s
        NumberOfChannels=%s
        SamplingInterval=%s
        [Binary Infos]
        BinaryFormat=%s
        [Channel Infos]
        """
                .formatted(
                    name,
                    multiplexed ? "MULTIPLEXED" : "VECTORIZED",
                    labels.size(),
                    1e6 / rateHz,
                    multiplexed ? "INT_16" : "IEEE_FLOAT_32")
            + IntStream.range(0, labels.size())
                .mapToObj(
                    c ->
                        "Ch"
                            + (c + 1)
                            + "="
                            + labels.get(c)
                            + (multiplexed ? ",,0.5,µV\n" : ",,0.001,mV\n"))
                .collect(Collectors.joining()),
        ISO_8859_1);
  }

  /** The stream's description, as XDF and LSL have it. */
  public String streamXml(String name) {
    return "<?xml version=\"1.0\"?><info><name>%s</name><type>EEG</type><channel_count>%s</channel_count><nominal_srate>%s</nominal_srate><channel_format>float32</channel_format><desc><channels>%s</channels></desc></info>"
        .formatted(
            name,
            labels.size(),
            rateHz,
            labels.stream()
                .map(
                    label ->
                        "<channel><label>" + label + "</label><unit>microvolts</unit></channel>")
                .collect(Collectors.joining()));
  }

  /** With a marker "go" at the 20th sample, from a clock that is 100 s ahead. */
  public byte[] xdf(IntToDoubleFunction stampOfRow) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes("XDF:".getBytes(UTF_8));
    chunk(file, 2, 1, streamXml("amp").getBytes(UTF_8));
    chunk(
        file,
        2,
        2,
        "<info><name>marks</name><channel_count>1</channel_count><nominal_srate>0</nominal_srate><channel_format>string</channel_format></info>"
            .getBytes(UTF_8));
    chunk(file, 4, 2, buffer(16).putDouble(0).putDouble(-100).array());
    for (int from = 0; from < rows.size(); from += 100) {
      int count = Math.min(100, rows.size() - from);
      ByteBuffer samples =
          buffer(2 + count * (9 + 4 * labels.size())).put((byte) 1).put((byte) count);
      for (int i = from; i < from + count; i++) {
        samples.put((byte) 8).putDouble(stampOfRow.applyAsDouble(i));
        for (float value : rows.get(i)) {
          samples.putFloat(value);
        }
      }
      chunk(file, 3, 1, samples.array());
    }
    chunk(
        file,
        3,
        2,
        buffer(15)
            .put(new byte[] {1, 1, 8})
            .putDouble(stampOfRow.applyAsDouble(20) + 100)
            .put(new byte[] {1, 2, 'g', 'o'})
            .array());
    return file.toByteArray();
  }

  /** As EDF if a sample has 2 bytes, or as BDF if it has 3. */
  public Path edf(Path file, int bytes) throws IOException {
    int n = labels.size();
    String header =
        (bytes == 2 ? pad("0", 8) : "\u00ffBIOSEMI")
            + pad("", 160)
            + "02.01.2003.04.05"
            + pad(256 * (n + 1), 8)
            + pad("", 44)
            + pad(rows.size() / rateHz, 8)
            + pad(1, 8)
            + pad(n, 4)
            + labels.stream().map(label -> pad(label, 16)).collect(Collectors.joining())
            + pad("", 80 * n)
            + Stream.of("uV", -16000, 16000, -32000, 32000)
                .map(field -> pad(field, 8).repeat(n))
                .collect(Collectors.joining())
            + pad("", 80 * n)
            + pad(rateHz, 8).repeat(n)
            + pad("", 32 * n);
    ByteBuffer all =
        buffer(header.length() + rows.size() * n * bytes).put(header.getBytes(ISO_8859_1));
    for (int record = 0; record < rows.size(); record += rateHz) {
      for (int c = 0; c < n; c++) {
        for (float[] row : rows.subList(record, record + rateHz)) {
          all.put(buffer(4).putInt((int) (2 * row[c])).array(), 0, bytes);
        }
      }
    }
    return Files.write(file, all.array());
  }

  private static void chunk(ByteArrayOutputStream file, int tag, int stream, byte[] content) {
    file.writeBytes(
        buffer(11)
            .put((byte) 4)
            .putInt(6 + content.length)
            .putShort((short) tag)
            .putInt(stream)
            .array());
    file.writeBytes(content);
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static String pad(Object value, int width) {
    return value + " ".repeat(width - value.toString().length());
  }

  /** A simulated seizure from 40 s to 70 s in T3-M2 and T4-M1, which make no standard pair. */
  public static Saved sleepMontage() {
    Saved all = simulated(Scenario.background(41, 80).withSeizure(40, 30));
    int left = all.labels().indexOf("T7-Ref");
    int right = all.labels().indexOf("T8-Ref");
    return new Saved(
        List.of("T3-M2", "T4-M1"),
        256,
        all.rows().stream().map(row -> new float[] {row[left], row[right]}).toList());
  }
}
