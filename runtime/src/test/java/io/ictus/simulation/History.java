package io.ictus.simulation;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import java.util.ArrayList;
import java.util.List;

/**
 * All that the {@link Checker} may know of a run. Times are true milliseconds since the start of
 * the run, whatever any clock showed. Each list is in the order of time.
 */
final class History {
  /** The bed of a fault that concerns every bed. */
  static final String WARD = "";

  /** The end of something that lasts beyond the run. */
  static final long NEVER = Long.MAX_VALUE / 2;

  /** A time from one moment up to, but without, another. */
  record Span(long from, long to) {
    boolean holds(long millis) {
      return from <= millis && millis < to;
    }

    boolean overlaps(Span other) {
      return from < other.to && other.from < to;
    }
  }

  record Seizure(String bed, Span span) {}

  /** Samples that reached {@code eeg.chunks}, and when the patient produced them. */
  record Delivery(long millis, Span recorded) {}

  /** The checker uses only the place and the time of a fault. The text is for the story. */
  record Fault(String bed, Span span, String text) {}

  record Seen<T>(long millis, T value) {}

  /** What the source of one session did. */
  static final class Sent {
    final SessionRef session;
    final long startedMillis;

    /** Whether its samples are EEG that a model could score. */
    final boolean usable;

    final List<Delivery> deliveries = new ArrayList<>();
    long endedCleanlyMillis = NEVER;
    long diedMillis = NEVER;

    Sent(SessionRef session, long startedMillis, boolean usable) {
      this.usable = usable;
      this.session = session;
      this.startedMillis = startedMillis;
    }
  }

  final List<Seizure> seizures = new ArrayList<>();
  final List<Sent> sources = new ArrayList<>();
  final List<Fault> faults = new ArrayList<>();
  final List<Span> alertingDown = new ArrayList<>();
  final List<Seen<Alert>> alerts = new ArrayList<>();
  final List<Seen<Session>> sessions = new ArrayList<>();

  /** The ids whose record on {@code eeg.sessions} was deleted. */
  final List<Seen<String>> deletions = new ArrayList<>();

  long endMillis;
}
