package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The newest entries on who admitted, moved, discharged, exported or reviewed. */
@API(status = INTERNAL)
public final class Audit {
  static final int MAX_ENTRIES = 50_000;

  /**
   * One thing that someone did.
   *
   * @param stay the id of the stay that it concerned, if any
   * @param subject the id of the alert or missed seizure, for a review
   */
  public record Entry(
      long atMillis,
      String by,
      String action,
      String bed,
      @Nullable String stay,
      @Nullable String subject) {}

  private record Numbered(long number, Entry entry) {}

  private final int maxEntries;
  private final NavigableSet<Numbered> entries =
      new TreeSet<>(
          Comparator.comparingLong((Numbered one) -> one.entry.atMillis)
              .thenComparingLong(Numbered::number));
  private long count;

  Audit(int maxEntries) {
    this.maxEntries = maxEntries;
  }

  /** Returns matching entries, newest first. */
  public synchronized List<Entry> find(Predicate<Entry> filter, long limit) {
    return entries.descendingSet().stream()
        .map(Numbered::entry)
        .filter(filter)
        .limit(limit)
        .toList();
  }

  synchronized void add(
      long atMillis,
      String by,
      String action,
      String bed,
      @Nullable String stay,
      @Nullable String subject) {
    entries.add(
        new Numbered(
            count++, new Entry(RecordChecks.clamped(atMillis), by, action, bed, stay, subject)));
    if (entries.size() > maxEntries) {
      entries.pollFirst();
    }
  }
}
