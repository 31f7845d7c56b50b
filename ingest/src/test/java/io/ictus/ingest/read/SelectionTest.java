package io.ictus.ingest.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SelectionTest {
  private static final List<Signal> GRID =
      Stream.of("A", "C", "F")
          .flatMap(row -> IntStream.rangeClosed(1, 16).mapToObj(n -> signal(row + n)))
          .toList();

  private final Warnings warnings = new Warnings();

  @TempDir Path folder;

  @Test
  void contactsAreNamedInAWarningAndStayAvailableToModelsThatNeedNoMontage() throws IOException {
    Selection selection = select(GRID, "");
    assertThat(selection.labels()).isEqualTo(GRID.stream().map(Signal::label).toList());
    assertThat(scored(selection)).isEmpty();
    assertThat(warnings.all())
        .singleElement()
        .asString()
        .contains("contacts", "C3", "--channel-map");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"F3=F3,C3=C3|34|18", "A1=F3,A2=C3|0|1", "C9=F3,F1=C3|24|32", "A5=F3:M2,A6=C3M2|4|5"})
  void aMappedChannelIsTrustedAndItsNamesakeIsNot(String map, int plus, int minus)
      throws IOException {
    assertThat(Montage.resolve(select(GRID, map).labels()).derivations())
        .containsExactly(
            new Derivation(
                "F3-C3", List.of(new Derivation.Term(plus, 1), new Derivation.Term(minus, -1))));
  }

  @Test
  void electrodesThatCouldBeContactsAreScoredWithAWarningUnlessAMapNamesThem() throws IOException {
    List<Signal> signals =
        Stream.of("C1", "C2", "C3", "C4", "Cz").map(SelectionTest::signal).toList();
    assertThat(scored(select(signals, "1=C1,2=C2,3=C3,4=C4"))).hasSize(5);
    assertThat(warnings.all()).isEmpty();
    assertThat(scored(select(signals, ""))).hasSize(5);
    assertThat(warnings.all())
        .singleElement()
        .asString()
        .contains("could be numbered contacts", "--channel-map", "C1, C2, C3, C4");
  }

  @Test
  void aMapNeitherMakesContactsNorUnmakesThem() throws IOException {
    List<Signal> shaft = Stream.of("C1", "C2", "C3", "C4", "x").map(SelectionTest::signal).toList();
    assertThat(scored(select(shaft, "x=Cz"))).containsExactly("Cz");
    assertThat(scored(select(shaft, "1=C1,2=C2,3=C3,4=C4"))).hasSize(4);
  }

  @Test
  void theRateIsThatOfTheScalpElectrodesHoweverManyContactsThereAre() throws IOException {
    Stream<Signal> scalp = Stream.of("Fz", "Cz").map(name -> new Signal(name, 50, "uV", true));
    assertThat(select(Stream.concat(GRID.stream(), scalp).toList(), "").labels())
        .containsExactly("Fz", "Cz");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Fz,Pz|Cz||FZ-CZ CZ-PZ",
        "Fz,Cz,Pz|Cz||FZ-CZ CZ-PZ",
        "Fz (uV),EEG Pz-Ref|Cz||FZ-CZ CZ-PZ",
        "1,2|Cz|1=Fz,2=Pz|FZ-CZ CZ-PZ",
        "1,2|E9|1=Fz,2=Pz,E9=Cz|FZ-CZ CZ-PZ",
        "Ch1,Ch2|Cz||",
        "F3-C3,Fz|Cz||F3-C3 FZ-CZ",
        "Fz,Pz|average||Fz Pz"
      })
  void aStatedReferenceTakesPartInTheMontage(
      String labels, String reference, String map, String expected) throws IOException {
    List<Signal> signals =
        Stream.of(labels.split(","))
            .map(l -> new Signal(l, 100, "uV", true, reference, null))
            .toList();
    assertThat(String.join(" ", scored(select(signals, map == null ? "" : map))))
        .isEqualTo(expected == null ? "" : expected);
    assertThat(warnings.all()).isEmpty();
  }

  @Test
  void statedReferencesCanShowThatChannelsAreStepsAlongAShaft() throws IOException {
    List<Signal> signals =
        List.of(
            new Signal("C2", 100, "uV", true, "C3", null),
            new Signal("C3", 100, "uV", true, "C4", null));
    assertThat(scored(select(signals, ""))).isEmpty();
  }

  @Test
  void aFaultIsMentionedOnlyIfItCostsEeg() throws IOException {
    List<Signal> signals =
        List.of(faulty("ECG"), faulty("Spare"), faulty("O1"), faulty("F3"), signal("C3"));
    assertThat(select(signals, "O1=-").labels()).containsExactly("C3");
    assertThat(warnings.all()).containsExactly("F3 is left out: its range is empty");
    assertThatThrownBy(() -> select(signals.subList(0, 4), "Spare=-").format())
        .hasMessageContaining("O1 is left out: its range is empty");
  }

  @Test
  void aFirstSignalWithoutSamplesAndMissingValuesInUnusedOnesChangeNothing() throws IOException {
    Summary summary = Summary.of(reader(), ReadOptions.NONE, warnings, done -> {});
    assertThat(summary.gaps()).containsExactly(new Summary.Gap(0.02, 0.98));
    assertThat(summary.channels())
        .extracting(Summary.Channel::used)
        .containsExactly(false, false, true);
    try (ReaderSource source = new ReaderSource("x", reader(), ReadOptions.NONE, warnings)) {
      assertThat(source.read().orElseThrow().microvolts()).isDeepEqualTo(new float[][] {{1, 2}});
    }
    assertThat(warnings.all()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Ch #2=C3  # loose", "Ch #2=C3#loose", "Ch #2 = C3\t# a=b; c, d", "Ch #2,C3 // loose; x",
        "Ch #2\tC3\t# loose", "Ch #2;C3;# loose", "Ch #2=C3 ; loose", "Ch #2\t=\tC3\tloose",
        "// 3=P3\n  # 4=P4\n\"Ch #2\",\"C3\" # it's 5\" off", "Ch #2=C3;", "Ch #2=C3,"
      })
  void aCommentIsNoPartOfAMappedLabel(String line) throws IOException {
    assertThat(mapOf(line).names()).isEqualTo(Map.of("1", "F3", "ch #2", "C3"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2=C3 loose",
        "2=C3 (loose)",
        "2=C3 -- loose",
        "2=C3, loose",
        "2=C3-M2 % loose",
        "2= # C3",
        "2=C3;3=P3"
      })
  void otherWordsAfterAMappedLabelAreRefusedWithTheirLine(String line) {
    assertThatThrownBy(() -> mapOf(line)).hasMessageContaining(line);
  }

  private ChannelMap mapOf(String line) throws IOException {
    return ChannelMap.of(Files.writeString(folder.resolve("map"), "1=F3\n" + line).toString());
  }

  private Selection select(List<Signal> signals, String map) throws IOException {
    ChannelMap channels = map.isEmpty() ? ChannelMap.NONE : ChannelMap.of(map);
    return new Selection(signals, new ReadOptions(null, null, channels, null), warnings);
  }

  private static List<String> scored(Selection selection) {
    return Montage.resolve(selection.labels()).scalpDerivations().stream()
        .map(Derivation::name)
        .toList();
  }

  private static Signal signal(String label) {
    return new Signal(label, 100, "uV", true);
  }

  private static Signal faulty(String label) {
    return new Signal(label, 0, "", true, null, "its range is empty");
  }

  private static SignalReader reader() {
    Queue<Double> onsets = new ArrayDeque<>(List.of(0.0, 1.0, 1.02));
    return new SignalReader() {
      @Override
      public List<Signal> signals() {
        return List.of(faulty("ECG"), signal("EMG"), signal("C3"));
      }

      @Override
      public Optional<Block> next() {
        return Optional.ofNullable(onsets.poll())
            .map(onset -> new Block(onset, new float[][] {{}, {Float.NaN, 0}, {1, 2}}, List.of()));
      }

      @Override
      public double durationSeconds() {
        return 0.06;
      }

      @Override
      public void close() {}
    };
  }
}
