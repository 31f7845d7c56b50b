package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.Sessions;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedWard.class)
class ReopenedOnGatewayIT {
  private final SessionRef session =
      new SessionRef(
          "reopened", "reopened-1", Origin.SIMULATED, System.currentTimeMillis(), null, true, 60.0);

  @Test
  void theScoresAfterAnEndAreShownAndCanBeFetched(TestWard ward) {
    String path = "/api/v1/sessions/" + session.getId();
    score(ward, 1, 40);
    send(ward, Sessions.endMarker(session));
    ward.awaitEnd(session.getId());

    score(ward, 41, 80);
    ward.awaitJson(
        path, json -> json.get("seconds").asInt() == 80 && !json.get("ended").asBoolean());
    assertThat(ward.get(path + "/scores?from=0&to=80").get("scores")).hasSize(80);
    assertThat(ward.get(path + "/scores?from=70&to=80").get("scores")).hasSize(10);

    send(ward, Sessions.endMarker(session));
    ward.awaitEnd(session.getId());
  }

  private void score(TestWard ward, long first, long last) {
    LongStream.rangeClosed(first, last)
        .forEach(
            second -> send(ward, new Score(session, second, "m", 0f, Map.of(), false, null, null)));
  }

  private void send(TestWard ward, Score score) {
    var unused = ward.producer.send(Topic.SCORES.record(session.getBed(), score));
  }
}
