package io.ictus.cli.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.RecordingSeries.Part;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.Summary;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Priority;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertAnnotationsTest {
  private static final LocalDateTime START = LocalDateTime.parse("2031-03-04T23:59:58.250");
  private static final Path A = Path.of("a.edf");
  private static final Path B = Path.of("b.edf.gz");
  private static final String MARK = "Ictus (automatic): ";

  @TempDir Path out;

  @Test
  void theHeaderHoldsTheWholeSecondAndEveryOnsetAddsTheFraction() throws IOException {
    write(List.of(new Part(A, 0, 100, START)), List.of(alert(AlertKind.ICTAL, 10, 40, "F7-T7")));
    String file = Files.readString(out.resolve("a_ictus.edf"), ISO_8859_1);

    assertThat(file.substring(88, 256).replaceAll(" +", " "))
        .isEqualTo("Startdate 04-MAR-2031 X X Ictus-findings 04.03.3123.59.58512 EDF+C 1 0 1 ");
    assertThat(file.substring(512).replaceFirst("\0+$", ""))
        .isEqualTo(
            "+0.25\24\24%1$sunreviewed findings of model m\24\0+10.25\025%2$s\24%1$s%3$s\24"
                .formatted(MARK, 30, "seizure, confidence 0.90, in F7-T7"));
    assertThat(read("a").start()).isEqualTo(START);
  }

  @Test
  void eachFileOfASeriesGetsItsOwnStartAndItsPartOfTheAlerts() throws IOException {
    write(
        List.of(
            new Part(A, 0, 100, START), new Part(B, 103.5, 50, START.plusNanos(103_500_000_000L))),
        List.of(
            alert(AlertKind.ICTAL, 90, 110),
            alert(AlertKind.NO_SIGNAL, 100, 103.5),
            alert(AlertKind.POOR_SIGNAL, 120, 200, "C3")));

    assertThat(findings("a"))
        .containsExactly(new Annotation(90, 10.0, MARK + "seizure, confidence 0.90"));
    assertThat(read("b").start()).isEqualTo(LocalDateTime.parse("2031-03-05T00:01:41.750"));
    assertThat(findings("b"))
        .containsExactly(
            new Annotation(0, 6.5, MARK + "seizure, began in an earlier file, confidence 0.90"),
            new Annotation(16.5, 33.5, MARK + "poor signal, in C3"));
  }

  @Test
  void manyAlertsWithOddLabelsFillSeveralRecordsOfTheAllowedSize() throws IOException {
    write(
        List.of(new Part(A, 0, 9000, null)),
        IntStream.range(0, 2000)
            .mapToObj(i -> alert(AlertKind.POOR_SIGNAL, i, i + 1, "\u00E9\24\0@@", "x".repeat(i)))
            .toList());
    String file = Files.readString(out.resolve("a_ictus.edf"), ISO_8859_1);

    assertThat(file).contains("Startdate X X X", "01.01.8500.00.00");
    assertThat(2 * Integer.parseInt(file.substring(472, 480).strip())).isLessThanOrEqualTo(61_440);
    assertThat(findings("a"))
        .hasSize(2000)
        .allMatch(one -> one.text().startsWith(MARK + "poor signal, in \u00E9___@"))
        .allMatch(one -> one.text().length() <= 160);
  }

  @Test
  void onlyAnEarlierFileOfAnnotationsIsReplaced() throws IOException {
    List<Part> parts = List.of(new Part(A, 0, 100, START));
    write(parts, List.of(alert(AlertKind.ICTAL, 10, 40)));
    write(parts, List.of());
    assertThat(findings("a")).isEmpty();

    AlertAnnotations planned = new AlertAnnotations(Map.of(A, A), out);
    Path recording = Files.writeString(out.resolve("a_ictus.edf"), "0" + " ".repeat(600));
    assertThatThrownBy(() -> new AlertAnnotations(Map.of(A, A), out))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("a_ictus.edf exists");
    assertThatThrownBy(() -> planned.write(parts, List.of(), "m", false))
        .isInstanceOf(InvalidInputException.class);
    assertThat(recording).hasSize(601);
  }

  @Test
  void twoRecordingsOfOneNameAreRefused() {
    Path twin = Path.of("a.bdf");

    assertThatThrownBy(() -> new AlertAnnotations(Map.of(A, A, twin, twin), out))
        .hasMessageContaining("would both be written to");
  }

  private void write(List<Part> parts, List<Alert> alerts) throws IOException {
    new AlertAnnotations(Map.of(A, A, B, B), out).write(parts, alerts, "m", false);
  }

  private Summary read(String name) throws IOException {
    return Recordings.summarise(out.resolve(name + "_ictus.edf"), ReadOptions.NONE, done -> {});
  }

  private List<Annotation> findings(String name) throws IOException {
    return read(name).annotations().stream().filter(one -> one.durationSeconds() != null).toList();
  }

  private static Alert alert(AlertKind kind, double onset, double end, String... channels) {
    return Alert.newBuilder()
        .setId(kind + ":" + onset)
        .setSession(Acquisition.newSession("bed", Origin.REPLAY, null))
        .setKind(kind)
        .setPhase(AlertPhase.CLEARED)
        .setPriority(Priority.HIGH)
        .setOnsetSeconds(onset)
        .setAtSeconds(end)
        .setEndSeconds(end)
        .setReason(ClearReason.RESOLVED)
        .setConfidence(0.9)
        .setChannels(List.of(channels))
        .setModel("m")
        .build();
  }
}
