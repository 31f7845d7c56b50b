package io.ictus.gateway.http;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeviceRateTest {
  private static final Optional<Caller> SOURCE =
      Optional.of(new Caller("carts", AccessRole.SOURCE));

  private final AccessControl access = new AccessControl(null);

  @Test
  void twoHundredDevicesShareATokenAndAFaultyOneIsRefusedAlone() {
    for (int i = 0; i < 20; i++) {
      assertThatThrownBy(() -> request(SOURCE, 100_000, unused -> samples(-1)))
          .hasMessageContaining("100 a second");
    }
    assertThatCode(
            () -> {
              request(SOURCE, 200, device -> "/api/v1/beds/bed-" + device + "/sessions");
              request(SOURCE, 200 * 20, i -> samples(i % 200));
            })
        .doesNotThrowAnyException();
  }

  @Test
  void inventedSessionsGainNothingWithoutTheRightToPublish() {
    for (Optional<Caller> caller :
        List.of(Optional.<Caller>empty(), Optional.of(new Caller("screen", AccessRole.VIEWER)))) {
      assertThatThrownBy(() -> request(caller, 100_000, DeviceRateTest::samples))
          .hasMessageContaining("100 a second");
    }
  }

  @Test
  void aSourcesInventedSessionsHaveACommonLimit() {
    assertThatThrownBy(() -> request(SOURCE, 1_000_000, DeviceRateTest::samples))
        .hasMessageContaining("5000 a second");
  }

  private void request(Optional<Caller> caller, int count, IntFunction<String> path) {
    IntStream.range(0, count).forEach(i -> access.limitRate("proxy", caller, path.apply(i)));
  }

  private static String samples(int session) {
    return "/api/v1/sessions/" + session + "/samples";
  }
}
