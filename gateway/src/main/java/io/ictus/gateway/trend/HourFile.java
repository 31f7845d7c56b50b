package io.ictus.gateway.trend;

import io.ictus.schemas.state.TrendStep;
import io.ictus.signal.trend.Step;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * One hour of a session's trends. The file starts with the place in Kafka of its newest record.
 * Each step then has a slot: its probability, and its packed measures. Zeros mean that there are
 * none, so the file may have holes and may end early.
 */
record HourFile(Path path, long hour) {
  static final int SECONDS = 3600;

  private static final int HEAD_BYTES = Integer.BYTES + Long.BYTES;
  private static final int SLOT_BYTES = 1 + Step.BYTES;
  private static final int SLOTS = SECONDS / Step.SECONDS;
  private static final int PROBABILITY_LEVELS = 200;

  /** A record's place in the topic. */
  record Place(int partition, long offset) {}

  /** Receives a step's measures, if it has any, and its probability or NaN. */
  interface Visitor {
    void visit(long endSecond, Optional<Step> measures, double probability);
  }

  /** Slots that have been read, of which the first is for the step that ends at that second. */
  record Slots(long firstEndSecond, ByteBuffer bytes) {
    void forEach(Visitor visitor) {
      for (int slot = 0; slot < bytes.limit() / SLOT_BYTES; slot++) {
        long end = firstEndSecond + (long) slot * Step.SECONDS;
        int level = bytes.get(slot * SLOT_BYTES) & 0xff;
        visitor.visit(
            end,
            Step.unpack(end, bytes.slice(slot * SLOT_BYTES + 1, Step.BYTES)),
            level == 0 ? Double.NaN : Math.min(1, (level - 1.0) / PROBABILITY_LEVELS));
      }
    }
  }

  static long hourOf(TrendStep step) {
    return (step.getEndSecond() - 1) / SECONDS;
  }

  /** Adds records of this hour. Adding one again changes nothing. */
  void merge(List<TrendStep> steps, Place newest) throws IOException {
    int first = SLOTS;
    int last = 0;
    for (TrendStep step : steps) {
      first = Math.min(first, slotOf(step));
      last = Math.max(last, slotOf(step));
    }
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      byte[] bytes = read(file, first, last + 1);
      ByteBuffer slots = ByteBuffer.wrap(bytes);
      for (TrendStep step : steps) {
        int at = (slotOf(step) - first) * SLOT_BYTES;
        Step.unpack(step.getEndSecond(), step.getMeasures())
            .ifPresent(known -> slots.put(at + 1, known.packed(), 0, Step.BYTES));
        int level =
            step.getProbability()
                .filter(value -> value >= 0 && value <= 1)
                .map(value -> 1 + Math.round(value * PROBABILITY_LEVELS))
                .orElse(0);
        slots.put(at, (byte) Math.max(level, slots.get(at) & 0xff));
      }
      file.seek(0);
      file.write(
          ByteBuffer.allocate(HEAD_BYTES)
              .putInt(newest.partition())
              .putLong(newest.offset())
              .array());
      file.seek(positionOf(first));
      file.write(bytes);
    }
  }

  /** Reads the slots of the steps that overlap a span of the session. */
  Slots read(long fromSecond, long toSecond) throws IOException {
    long start = hour * SECONDS;
    int first = (int) (Math.max(0, fromSecond - start) / Step.SECONDS);
    int end = (int) Math.min(SLOTS, (toSecond - start + Step.SECONDS - 1) / Step.SECONDS);
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      return new Slots(
          start + (first + 1L) * Step.SECONDS, ByteBuffer.wrap(read(file, first, end)));
    }
  }

  /** Empty if the file was cut off before it got one. */
  Optional<Place> newest() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      if (file.length() < HEAD_BYTES) {
        return Optional.empty();
      }
      ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES);
      file.readFully(head.array());
      return Optional.of(new Place(head.getInt(), head.getLong()));
    }
  }

  private static byte[] read(RandomAccessFile file, int first, int end) throws IOException {
    byte[] bytes = new byte[Math.max(0, end - first) * SLOT_BYTES];
    long stored = Math.max(0, file.length() - positionOf(first));
    file.seek(positionOf(first));
    file.readFully(bytes, 0, (int) Math.min(bytes.length, stored));
    return bytes;
  }

  private static int slotOf(TrendStep step) {
    return (int) ((step.getEndSecond() - 1) % SECONDS / Step.SECONDS);
  }

  private static long positionOf(int slot) {
    return HEAD_BYTES + (long) slot * SLOT_BYTES;
  }
}
