package io.ictus.gateway.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.gateway.Refusal;
import io.ictus.signal.InvalidInputException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No test here opens a connection. */
class AllowListTest {
  private final AllowList list =
      new AllowList(List.of("https://pager.example/hooks", "http://127.0.0.1:7000"));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://pager.example/hooks",
        "https://PAGER.example:443/hooks/icu?key=1",
        "http://127.0.0.1:7000",
        "http://127.0.0.1:7000/a/b"
      })
  void allowsAnEntryAndWhatLiesBelowIt(String url) {
    assertThat(list.check(url)).hasToString(url);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://pager.example/hooks",
        "https://pager.example:8443/hooks",
        "https://pager.example/",
        "https://pager.example/hooks-old",
        "https://pager.example.other.example/hooks",
        "https://other.example/pager.example/hooks",
        "http://127.0.0.1:70",
        "http://localhost:7000",
        "http://127.0.0.1"
      })
  void refusesAnyOtherSchemeHostPortOrPath(String url) {
    assertThatThrownBy(() -> list.check(url))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("--webhook-allow");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://pager.example@other.example/hooks",
        "https://pager.example/hooks/../admin",
        "https://pager.example/hooks/%2E%2E/admin",
        "https://pager.example/hooks/..;/admin",
        "https://pager.example/hooks/..%2fadmin",
        "https://pager.example\\@other.example/hooks",
        "https://pager.example/hooks#x",
        "file:///hooks",
        "mailto:a@pager.example",
        "pager.example/hooks",
        ""
      })
  void refusesWhatCouldBeReadInTwoWays(String url) {
    assertThatThrownBy(() -> list.check(url)).isInstanceOf(InvalidInputException.class);
  }

  @Test
  void anEmptyListAllowsNothing() {
    assertThatThrownBy(() -> new AllowList(List.of()).check("http://127.0.0.1:7000"))
        .isInstanceOf(Refusal.class);
  }
}
