package io.ictus.model.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.kafka.common.utils.Utils;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What sources have published, as seen on {@code eeg.sessions} and {@code eeg.chunks}. From this
 * the alerting stage knows which sessions are owed scores, whatever happens in the stages before
 * it. Any thread may use it.
 */
@API(status = INTERNAL)
public final class Arrivals {
  /** A few chunks that arrive at once may be repeats, so a source must be heard for this long. */
  private static final long SENDING_MILLIS = 3000;

  private static final long STOPPED_MILLIS = 30_000;

  /** EEG that has waited this long was probably refused. */
  private static final long WAITING_MILLIS = 3_600_000;

  private static final class Arrival {
    final SessionRef session;
    final int partition;
    final Lag lag;
    boolean opened;
    boolean abandoned;
    boolean heard;
    long firstHeardMillis;
    long lastHeardMillis;

    Arrival(SessionRef session, int partition) {
      this.session = session;
      this.partition = partition;
      lag = new Lag(session);
    }

    boolean isHeardWithin(long span, long nowMillis) {
      return heard && nowMillis - lastHeardMillis < span + Sessions.extraPauseMillis(session);
    }

    boolean isHeard(long nowMillis) {
      return isHeardWithin(STOPPED_MILLIS, nowMillis);
    }

    boolean isSending(long nowMillis) {
      return isHeard(nowMillis) && lastHeardMillis - firstHeardMillis >= SENDING_MILLIS;
    }
  }

  private final int partitions;
  private final LongSupplier millis;
  private final Map<String, Arrival> arrivals = new HashMap<>();

  /**
   * Starts with no session.
   *
   * @param partitions how many each topic that is keyed by bed has
   * @param millis a clock that is never set
   */
  public Arrivals(int partitions, LongSupplier millis) {
    this.partitions = partitions;
    this.millis = millis;
  }

  /** Takes a record of {@code eeg.sessions}. A null value deletes its session. */
  public synchronized void add(String id, @Nullable Session session) {
    if (session == null || session.getState() == SessionState.SCORED) {
      arrivals.remove(id);
    } else if (id.equals(session.getRef().getId()) && Sessions.hasShortNames(session.getRef())) {
      of(session.getRef()).opened = true;
    }
  }

  /** Takes a record of {@code eeg.chunks}, whether or not its samples can be used. */
  public synchronized void add(Chunk chunk) {
    if (!Sessions.hasShortNames(chunk.getSession())) {
      return;
    }
    Arrival arrival = of(chunk.getSession());
    long now = millis.getAsLong();
    if (!arrival.isHeard(now)) {
      arrival.firstHeardMillis = now;
    }
    arrival.heard = !chunk.getLast();
    arrival.lastHeardMillis = now;
    arrival.abandoned = false;
    arrival.lag.sent(chunk.getFirstSample() / chunk.getRateHz(), now);
  }

  /** The sessions that are open or sending, and whose scores go to this partition. */
  synchronized List<SessionRef> expected(int partition) {
    long now = millis.getAsLong();
    arrivals.values().removeIf(arrival -> !arrival.opened && !arrival.isHeard(now));
    return arrivals.values().stream()
        .filter(one -> one.partition == partition && (one.opened || one.isSending(now)))
        .map(arrival -> arrival.session)
        .toList();
  }

  /** Whether the session's latest record on {@code eeg.sessions} says that it is open. */
  synchronized boolean isOpened(String id) {
    Arrival arrival = arrivals.get(id);
    return arrival != null && arrival.opened;
  }

  synchronized boolean isSending(String id) {
    Arrival arrival = arrivals.get(id);
    return arrival != null && arrival.isSending(millis.getAsLong());
  }

  /** Whether a chunk came within the last few seconds, or the last burst. */
  synchronized boolean wasJustHeard(String id) {
    Arrival arrival = arrivals.get(id);
    return arrival != null && arrival.isHeardWithin(SENDING_MILLIS, millis.getAsLong());
  }

  long nowMillis() {
    return millis.getAsLong();
  }

  /** Whether windows after this second are still to be scored. */
  synchronized boolean hasSentBeyond(String id, long second) {
    Arrival arrival = arrivals.get(id);
    return arrival != null
        && arrival.lag.hasSentBeyond(second)
        && millis.getAsLong() - arrival.lastHeardMillis < WAITING_MILLIS;
  }

  /** Notes a session's newest score, and returns whether its scores have long been far behind. */
  synchronized boolean isLateAt(String id, long second) {
    Arrival arrival = arrivals.get(id);
    if (arrival == null || !Sessions.isRealTime(arrival.session)) {
      return false;
    }
    long now = millis.getAsLong();
    arrival.lag.scored(second, now);
    return arrival.lag.isLate(now);
  }

  /**
   * Marks a session that was opened long before this process started. Its next chunk undoes that.
   */
  synchronized void markAbandoned(String id) {
    Arrival arrival = arrivals.get(id);
    if (arrival != null) {
      arrival.abandoned = !arrival.heard;
    }
  }

  synchronized boolean isAbandoned(String id) {
    Arrival arrival = arrivals.get(id);
    return arrival != null && arrival.abandoned;
  }

  private Arrival of(SessionRef session) {
    return arrivals.computeIfAbsent(
        session.getId(), id -> new Arrival(session, partitionOf(session.getBed())));
  }

  /** The partition that Kafka's producer chooses for this key. */
  private int partitionOf(String bed) {
    return Utils.toPositive(Utils.murmur2(bed.getBytes(UTF_8))) % partitions;
  }
}
