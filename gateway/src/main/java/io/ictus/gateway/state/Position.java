package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * How far a subscriber has read in {@code eeg.alerts}. A position is valid on every gateway, before
 * and after a restart.
 *
 * @param topicId tells this topic from an earlier one of the same name
 * @param offsets the next offset to read in each partition. An absent partition is read from 0.
 */
@API(status = INTERNAL)
public record Position(long topicId, Map<Integer, Long> offsets) {
  private static final Pattern TEXT = Pattern.compile("[0-9a-f]{1,16}(-\\d{1,5}\\.\\d{1,18})*+");

  /** The inverse of {@link #toString}. */
  public static Position parse(String text) {
    if (!TEXT.matcher(text).matches()) {
      throw new InvalidInputException(
          "\"" + text + "\" is not the id of an event from this stream");
    }
    String[] fields = text.split("[-.]", -1);
    Map<Integer, Long> offsets = new TreeMap<>();
    for (int i = 1; i < fields.length; i += 2) {
      offsets.put(Integer.valueOf(fields[i]), Long.valueOf(fields[i + 1]));
    }
    return new Position(Long.parseUnsignedLong(fields[0], 16), offsets);
  }

  /** Whether a subscriber at this position has yet to read a record. */
  public boolean isBefore(AlertRecord record) {
    return offsets.getOrDefault(record.partition(), 0L) <= record.offset();
  }

  public Position after(AlertRecord record) {
    Map<Integer, Long> moved = new TreeMap<>(offsets);
    moved.put(record.partition(), record.offset() + 1);
    return new Position(topicId, moved);
  }

  @Override
  public String toString() {
    return Long.toHexString(topicId)
        + offsets.entrySet().stream()
            .map(entry -> "-" + entry.getKey() + "." + entry.getValue())
            .collect(Collectors.joining());
  }
}
