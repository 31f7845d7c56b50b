package io.ictus.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Saves EEG as a Nihon Kohden recorder does, in steps of about 0.1 uV. It starts on 2 January 2020
 * at 23:59:58, and its log has "eyes shut, and breathing slowly" at 1.25 s.
 *
 * @param extended whether it has the EEG-1200's layout
 * @param pauses the seconds lost before a row, which must be on a whole second
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is freshly allocated.
public record SavedNihonKohden(Saved eeg, boolean extended, Map<Integer, Integer> pauses) {
  public static final LocalDateTime START = LocalDateTime.of(2020, 1, 2, 23, 59, 58);

  private static final int CONTROL = 0x400;
  private static final int FIRST_BLOCK = 0x17FE;

  /** Writes the .EEG, .21E, .LOG and .PNT files, and returns the first. */
  public Path write(Path folder, String name, String patient) throws IOException {
    Files.writeString(
        folder.resolve(name + ".21E"),
        IntStream.range(0, eeg.labels().size())
            .mapToObj(c -> String.format(Locale.ROOT, "%04d=%s\r\n", c, eeg.labels().get(c)))
            .collect(Collectors.joining("", "[ELECTRODE]\r\n", "[SD_DEF]\r\n0000=0,0\r\n")));
    ByteBuffer log = file(0x500, 8).putInt(0x92 + 22 * 20, 0x480);
    log.put(CONTROL + 0x12, (byte) 1).put(0x480 + 0x12, (byte) 1);
    log.put(CONTROL + 0x14, bytes("eyes shut, and breat000001(200102235959)"));
    log.put(0x480 + 0x14, bytes("hing slowly")).put(0x480 + 0x14 + 24, bytes("250000"));
    Files.write(folder.resolve(name + ".LOG"), log.array());
    Files.write(folder.resolve(name + ".PNT"), file(0x700, 3).put(0x62E, bytes(patient)).array());
    return Files.write(folder.resolve(name + ".EEG"), samples());
  }

  private byte[] samples() {
    int channels = eeg.labels().size();
    List<Integer> starts = Stream.concat(Stream.of(0), pauses.keySet().stream()).sorted().toList();
    ByteBuffer file =
        file(
            0x2000 + starts.size() * (72 + 10 * channels) + eeg.rows().size() * 2 * (channels + 1),
            0);
    file.put(CONTROL + 17, (byte) (extended ? 1 : starts.size())).position(FIRST_BLOCK);
    if (extended) {
      file.putInt(CONTROL + 18, FIRST_BLOCK).putShort(FIRST_BLOCK + 0x1A, (short) eeg.rateHz());
      file.putInt(0x3EE, 0x1900).putInt(0x1900 + 18, 0x1A00).putInt(0x1A00 + 20, 0x1B00);
      file.position(0x1B00);
    }
    long lost = 0;
    for (int b = 0; b < starts.size(); b++) {
      int from = starts.get(b);
      int to = b + 1 < starts.size() ? starts.get(b + 1) : eeg.rows().size();
      lost += pauses.getOrDefault(from, 0);
      if (!extended) {
        file.putInt(CONTROL + 18 + 20 * b, file.position());
      }
      header(file, START.plusSeconds(lost + from / eeg.rateHz()), to - from);
      for (float[] row : eeg.rows().subList(from, to)) {
        for (float microvolts : row) {
          file.putShort((short) (32_768 + Math.round(microvolts * 10.24)));
        }
        file.putShort((short) 0);
      }
    }
    return Arrays.copyOf(file.array(), file.position());
  }

  private void header(ByteBuffer file, LocalDateTime start, int rows) {
    int at = file.position();
    String time = start.format(DateTimeFormatter.ofPattern("uuuuMMddHHmmss"));
    file.put(bytes("\1TIME" + time.substring(8) + "000000"));
    if (extended) {
      file.put(at + 0x14, bytes(time)).position(at + 68).putInt(eeg.labels().size());
    } else {
      file.position(at + 0x14).put(HexFormat.of().parseHex(time.substring(2)));
      file.putShort((short) (0xC000 | eeg.rateHz())).putInt(rows * 10 / eeg.rateHz());
      file.position(at + 0x26).put((byte) eeg.labels().size());
    }
    for (int c = 0; c < eeg.labels().size(); c++) {
      file.putShort((short) c).putLong(0);
    }
  }

  private ByteBuffer file(int size, int kindOfBlock) {
    byte[] device = bytes(extended ? "EEG-1200A V01.00" : "EEG-1100C V01.00");
    ByteBuffer file = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    file.put(0, device).put(0x81, device).put(0x91, (byte) 1).putInt(0x92, CONTROL);
    return file.put(CONTROL, (byte) kindOfBlock).put(CONTROL + 1, device);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }
}
