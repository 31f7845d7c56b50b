package io.ictus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.signal.SignalPath;
import io.ictus.signal.trend.Hemisphere;
import io.ictus.signal.trend.TrendGrid;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedWard.class)
class TrendsIT {
  private static final Scenario SEIZURE = new Scenario(31, 61, 24, 30, Scenario.FOREVER);

  @Test
  void theServiceShowsWhatTheSignalPathMeasures(TestWard ward) {
    String session = ward.play("trends", new Simulator(SEIZURE));
    String path = "/api/v1/sessions/" + session + "/trends";
    JsonNode trends = ward.awaitJson(path, json -> json.at("/probability/15").isNumber());

    TrendGrid expected = offline();
    for (int column = 0; column < 15; column++) {
      for (Hemisphere side : Hemisphere.values()) {
        String name = side.name().toLowerCase(Locale.ROOT);
        assertThat(trends.at("/spectrogram/%s/%s/9".formatted(name, column)).asDouble())
            .isCloseTo(expected.power(side, column, 9), within(0.06));
        assertThat(trends.at("/aeeg/%s/upper/%s".formatted(name, column)).asDouble())
            .isCloseTo(expected.upper(side, column), within(0.06));
      }
    }
    assertThat(trends.at("/spectrogram/left/15").isNull()).isTrue();
    assertThat(trends.at("/probability/3").asDouble()).isLessThan(0.5);
    assertThat(ward.get(path + "?columns=1").at("/probability/0").asDouble()).isGreaterThan(0.7);
    assertThat(trends.get("complete").asBoolean()).isTrue();

    JsonNode tile = ward.get("/api/v1/beds/trends/trends?last=14400&columns=120&measures=brief");
    assertThat(tile.has("spectrogram")).isFalse();
    assertThat(tile.get("asymmetry").size()).isBetween(110, 120);
    assertThat(tile.get("asymmetry").valueStream()).anyMatch(JsonNode::isNumber);
    assertThat(tile.at("/parts/0/toSeconds")).isEqualTo(tile.get("toSeconds"));
    assertThat(ward.get(path + "?measures=none").get("probability")).allMatch(JsonNode::isNull);
    assertThat(ward.get(path + "?from=999999999999").get("probability")).isEmpty();
    assertThat(ward.get(path + "?to=999999999999&columns=3").get("probability")).hasSize(3);
    for (String bad : List.of("from=9&to=9", "from=1&last=5", "columns=0", "measures=x", "a=1")) {
      assertThat(ward.call("GET", path + "?" + bad, "").status()).as(bad).isEqualTo(400);
    }
  }

  private static TrendGrid offline() {
    TrendGrid grid = new TrendGrid(0, 61, 1000);
    Simulator source = new Simulator(SEIZURE);
    SignalPath path = new SignalPath(source.format(), List.of());
    for (var block = source.read(); block.isPresent(); block = source.read()) {
      path.accept(block.get(), window -> window.trends().ifPresent(step -> grid.add(0, step)));
    }
    return grid;
  }
}
