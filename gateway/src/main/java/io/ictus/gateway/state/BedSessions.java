package io.ictus.gateway.state;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Origin;
import java.util.Comparator;
import java.util.HashSet;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One bed's sessions, indexed so that showing the bed does not visit its past ones. A session is
 * removed before it changes, and added again afterwards.
 */
final class BedSessions {
  private static final Comparator<SessionEntry> BY_OPENING =
      Comparator.comparingLong(SessionEntry::openedMillis)
          .thenComparing(entry -> entry.ref.getId());

  private final NavigableSet<SessionEntry> byOpening = new TreeSet<>(BY_OPENING);
  private final NavigableSet<SessionEntry> realTimeByEnd =
      new TreeSet<>(Comparator.comparingLong(SessionEntry::endMillis).thenComparing(BY_OPENING));
  private final Set<SessionEntry> openInRealTime = new HashSet<>();
  private @Nullable SessionEntry lastScored;

  void add(SessionEntry entry) {
    byOpening.add(entry);
    if (Sessions.isRealTime(entry.ref)) {
      realTimeByEnd.add(entry);
    }
    if (entry.isOpenInRealTime()) {
      openInRealTime.add(entry);
    }
  }

  void remove(SessionEntry entry) {
    byOpening.remove(entry);
    realTimeByEnd.remove(entry);
    openInRealTime.remove(entry);
  }

  void scored(SessionEntry entry) {
    lastScored = entry;
  }

  boolean isEmpty() {
    return byOpening.isEmpty();
  }

  Stream<SessionEntry> all() {
    return byOpening.stream();
  }

  /** Returns the real-time sessions that reach a wall-clock time or a later one. */
  Stream<SessionEntry> realTimeSince(long millis) {
    return realTimeByEnd.descendingSet().stream().takeWhile(entry -> entry.endMillis() >= millis);
  }

  /**
   * Returns the session to show: an open live one, or else an open real-time one, or else the
   * newest. A replay therefore never hides a monitored patient. Among open sessions, one that is
   * being scored comes before a newer one, because a source's clock may have stepped back.
   */
  SessionEntry shown() {
    return openInRealTime.stream()
        .max(
            Comparator.comparing((SessionEntry entry) -> entry.ref.getOrigin() == Origin.LIVE)
                .thenComparing(entry -> lastScored != null && entry.isScoredAlongside(lastScored))
                .thenComparing(BY_OPENING))
        .orElseGet(byOpening::last);
  }
}
