package io.ictus.gateway.api;

import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.Timeline;
import io.ictus.gateway.state.WardState;
import io.ictus.schemas.Topic;
import io.ictus.schemas.state.Export;
import io.ictus.schemas.state.ExportKind;
import io.ictus.schemas.stay.Stay;
import java.util.List;

/** Records for the audit who takes data out. */
record Exports(WardState ward, Follower follower) {
  /**
   * Records an export or a report of a timeline. Call it before sending any of the data: it refuses
   * with 503 if the entry cannot be stored. A timeline without EEG gives nothing away, and is not
   * recorded.
   *
   * @param by the caller's {@linkplain io.ictus.gateway.http.Caller#signature signature}
   */
  void record(ExportKind kind, Timeline timeline, String by) throws InterruptedException {
    List<Timeline.Part> parts = timeline.parts();
    if (parts.isEmpty()) {
      return;
    }
    String bed = parts.get(parts.size() - 1).session().ref().getBed();
    follower.write(
        Topic.EXPORTS,
        bed,
        new Export(
            kind,
            bed,
            parts.stream().map(part -> part.session().ref().getId()).distinct().toList(),
            parts.stream()
                .flatMap(part -> ward.occupancy().staysIn(part).stream())
                .map(Stay::id)
                .distinct()
                .toList(),
            by,
            System.currentTimeMillis()));
  }
}
