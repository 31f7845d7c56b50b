package io.ictus.ingest.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.ingest.read.Block;
import io.ictus.ingest.read.Warnings;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/** Writes files at scripted moments of a simulated clock, and keeps what a follower reads. */
final class ScriptedRecorder implements PollClock {
  static final int HEADER_BYTES = 768;
  static final int RECORD_BYTES = 80;
  static final int NEW_SESSION = -1;

  interface Step {
    void run() throws IOException;
  }

  final List<String> notes = new ArrayList<>();

  /** The number of each record that was read, or 0 for a flat one, or {@link #NEW_SESSION}. */
  final List<Integer> read = new ArrayList<>();

  final List<Double> onsets = new ArrayList<>();
  final List<Double> readAt = new ArrayList<>();

  private final TreeMap<Long, List<Step>> steps = new TreeMap<>();
  private long tenths;
  private double until;

  /** Two signals of 20 samples in records of 1 s, starting some seconds after 10:00. */
  static byte[] header(String patient, int startSeconds, int count) {
    EdfBytes edf =
        new EdfBytes().signal("C3", "uV", -1000, 1000, 20).signal("P3", "uV", -1000, 1000, 20);
    edf.declaredRecords = "" + count;
    byte[] bytes = edf.toBytes();
    String time =
        LocalTime.of(10, 0)
            .plusSeconds(startSeconds)
            .format(DateTimeFormatter.ofPattern("HH.mm.ss"));
    System.arraycopy("%-80s".formatted(patient).getBytes(ISO_8859_1), 0, bytes, 8, 80);
    System.arraycopy(time.getBytes(ISO_8859_1), 0, bytes, 176, 8);
    return bytes;
  }

  /** Samples that count up from the record's number, or zeros for number 0. */
  static byte[] record(int number) {
    byte[] bytes = new byte[RECORD_BYTES];
    for (int i = 0; number > 0 && i < RECORD_BYTES / 2; i++) {
      bytes[2 * i] = (byte) (number + i);
      bytes[2 * i + 1] = (byte) ((number + i) >> 8);
    }
    return bytes;
  }

  static void write(Path file, long position, byte[] bytes) throws IOException {
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.seek(position);
      out.write(bytes);
    }
  }

  static void put(Path file, int index, int number) throws IOException {
    write(file, HEADER_BYTES + (long) index * RECORD_BYTES, record(number));
  }

  static Path writeFile(Path file, String patient, int startSeconds, int... numbers)
      throws IOException {
    write(file, 0, header(patient, startSeconds, -1));
    for (int i = 0; i < numbers.length; i++) {
      put(file, i, numbers[i]);
    }
    return file;
  }

  static void allocate(Path file, int from, int records, int fill) throws IOException {
    byte[] bytes = new byte[records * RECORD_BYTES];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (fill >> (8 * (i % 2)));
    }
    write(file, HEADER_BYTES + (long) from * RECORD_BYTES, bytes);
  }

  void at(double second, Step step) {
    steps.computeIfAbsent(Math.round(second * 10), key -> new ArrayList<>()).add(step);
  }

  /** Writes a header at a second that is also its start, and then a record each second. */
  void records(Path file, String patient, int second, int firstNumber, int count) {
    at(second, () -> writeFile(file, patient, second));
    appends(file, second + 1, 0, firstNumber, count);
  }

  void appends(Path file, double second, int firstIndex, int firstNumber, int count) {
    for (int i = 0; i < count; i++) {
      int n = i;
      at(second + n, () -> put(file, firstIndex + n, firstNumber == 0 ? 0 : firstNumber + n));
    }
  }

  EdfFollower follower(Path path, boolean fromStart) throws IOException {
    runSteps();
    return new EdfFollower(path, fromStart, new Warnings(), notes::add, this);
  }

  void follow(Path path, boolean fromStart, double seconds) throws IOException {
    try (EdfFollower follower = follower(path, fromStart)) {
      readUntil(follower, seconds);
    }
  }

  void readUntil(EdfFollower follower, double seconds) throws IOException {
    until = seconds;
    try {
      while (!follower.hasFile()) {
        awaitNextPoll();
      }
      while (true) {
        Optional<Block> block = follower.next();
        read.add(block.map(ScriptedRecorder::numberOf).orElse(NEW_SESSION));
        block.ifPresent(one -> onsets.add(one.onsetSeconds()));
        readAt.add(seconds());
      }
    } catch (InterruptedIOException expected) {
      // The script's time is over.
    }
  }

  @Override
  public double seconds() {
    return tenths / 10.0;
  }

  @Override
  public void awaitNextPoll() throws IOException {
    if (seconds() >= until) {
      throw new InterruptedIOException();
    }
    tenths++;
    runSteps();
  }

  private void runSteps() throws IOException {
    while (!steps.isEmpty() && steps.firstKey() <= tenths) {
      for (Step step : steps.pollFirstEntry().getValue()) {
        step.run();
      }
    }
  }

  /** Fails for a record that was read before all of it was written. */
  private static int numberOf(Block block) {
    float[][] values = block.values();
    int number = Math.round(values[0][0]);
    if (Math.round(values[1][19]) != (number == 0 ? 0 : number + 39)) {
      throw new AssertionError("half a record: " + Arrays.deepToString(values));
    }
    return number;
  }
}
