package io.ictus.gateway.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.Sessions;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import java.time.Instant;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The current state of a session.
 *
 * @param seconds where its latest window ended
 * @param seenMillis the wall-clock time of the latest record about it
 * @param scoredMillis when the signal of its latest score was published, or else when it was opened
 * @param latest null if it has had no score since shortly before the gateway started
 */
@API(status = INTERNAL)
public record SessionView(
    SessionRef ref,
    boolean ended,
    long seconds,
    long seenMillis,
    long scoredMillis,
    @Nullable Score latest) {
  private static final long SILENT_MILLIS = 5000;

  /** Returns how long a session may go without a score before it counts as silent. */
  static long longestPauseMillis(SessionRef ref) {
    return SILENT_MILLIS + Sessions.extraPauseMillis(ref);
  }

  /**
   * Whether the session is open but has had no recent score. The cause may be the source or the
   * pipeline.
   */
  public boolean isSilent(long nowMillis) {
    return !ended && nowMillis - scoredMillis > longestPauseMillis(ref);
  }

  SessionView withoutScore() {
    return new SessionView(ref, ended, seconds, seenMillis, scoredMillis, null);
  }

  public ObjectNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", ref.getId())
            .put("bed", ref.getBed())
            .put("origin", ref.getOrigin().name())
            .put("openedAt", Instant.ofEpochMilli(ref.getOpenedAtMillis()).toString())
            .put("realTime", Sessions.isRealTime(ref))
            .put("ended", ended)
            .put("seconds", seconds);
    ref.getRecording().ifPresent(path -> json.put("recording", path));
    return json;
  }
}
