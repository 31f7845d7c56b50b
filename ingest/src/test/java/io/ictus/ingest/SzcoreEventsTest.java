package io.ictus.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Older versions of SzCORE's loader fail unless every dateTime is {@code %Y-%m-%d %H:%M:%S}. */
class SzcoreEventsTest {

  @ParameterizedTest
  @CsvSource({
    ", 1985-01-01 00:00:00",
    "+10000-01-01T00:00, 1985-01-01 00:00:00",
    "0000-06-01T00:00, 1985-01-01 00:00:00",
    "0001-06-01T00:00, 0001-06-01 00:00:00",
    "2076-11-06T13:43:04.5, 2076-11-06 13:43:04"
  })
  void everyRowHasADateThatTheLoaderReads(@Nullable LocalDateTime start, String written) {
    for (List<SzcoreEvents.Event> events :
        List.of(List.<SzcoreEvents.Event>of(), List.of(new SzcoreEvents.Event(10, 20)))) {
      assertThat(SzcoreEvents.text(events, Optional.ofNullable(start), 60).lines().skip(1))
          .extracting(row -> row.split("\t", -1)[5])
          .containsExactly(written);
    }
  }
}
