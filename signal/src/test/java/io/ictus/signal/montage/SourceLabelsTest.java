package io.ictus.signal.montage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourceLabelsTest {
  private static final String TEN_TWENTY =
      "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz";
  private static final List<String> ELECTRODES = List.of(TEN_TWENTY.split(" "));
  private static final List<Derivation> PLAIN = Montage.resolve(ELECTRODES).scalpDerivations();

  /** The first argument of a format is the electrode, and the second is the channel's number. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "EEG.%s",
        "EEG: %s",
        "EEG_%s",
        "EEG%s",
        "EEG/%s",
        "EEG (%s)",
        "POL %s-Ref",
        "eeg %s-ref",
        "%s (uV)",
        "%s[µV]",
        "%s_uV",
        "%s, mV",
        "EEG %s-Ref (μV)",
        "'%s'",
        "\"%s\"",
        "“%s”",
        "[%s]",
        "%s...",
        "%s EEG",
        "%s\0\0",
        "%s:M2",
        "%sM2",
        "%s_A1",
        "%s/M2",
        "%s - M2",
        "%s M2",
        "%s.M2",
        "%s–A1",
        "%s−A1",
        "%s‑Ref",
        "%s (M2)",
        "%sRef",
        "%s_AVG",
        "%s AV",
        "%sLE",
        "%s_AR",
        "%s-G2",
        "%s-A1+A2",
        "%s-(A1+A2)/2",
        "%sA1A2",
        "%s_M1M2",
        "%s linked ears",
        "%s:anything",
        "%sFCz",
        "%s (ref FCz)",
        "%s vs A1",
        "EEG %s-EEG A1",
        "%2$02d %1$s",
        "%2$02d-%1$s",
        "%2$d: %1$s",
        "%2$d. %1$s",
        "%2$02d_%1$s-M2",
        "Ch%2$d (%1$s)",
        "Ch%2$d-%1$s",
        "Channel %2$d: %1$s",
        "EEG %2$03d %1$s",
        "E%2$d [%1$s]",
        "A%2$d (%1$s)",
        "#%2$d %1$s",
        "%s (Ch%d)",
        "1-%s",
        "Ch%2$d (%1$s) [uV]",
        "%2$d - EEG %1$s-Ref"
      })
  void everySpellingOfAReferentialRecordingGivesTheSameMontage(String format) {
    List<String> labels =
        IntStream.range(0, ELECTRODES.size())
            .mapToObj(c -> String.format(Locale.ROOT, format, ELECTRODES.get(c), c + 1))
            .toList();
    assertThat(Montage.resolve(labels).scalpDerivations()).hasSize(18).isEqualTo(PLAIN);
    assertThat(labels).allMatch(ChannelLabel::mayBeEeg);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s%s",
        "%s_%s",
        "%s %s",
        "%s:%s",
        "%s/%s",
        "%s — %s",
        "EEG %s-EEG %s",
        "EEG.%s - EEG.%s",
        "EEG %s-Ref-EEG %s-Ref",
        "%s.-%s.",
        "%s-%s-0",
        "%s-%s (uV)",
        "%s->%s"
      })
  void everySpellingOfAPairIsThatPair(String format) {
    for (String pair : Montage.PAIRS) {
      String[] ends = pair.split("-", -1);
      assertThat(ChannelLabel.parse(String.format(format, ends[0], ends[1])))
          .isEqualTo(new ChannelLabel(ends[0], ends[1]));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "F3_alpha",
        "CQ.F3",
        "Delta_TP9",
        "F3 impedance",
        "AF3/theta",
        "F31",
        "C3'",
        "F3h",
        "Ch1-Cz",
        "SEEG F3",
        "POL $TP9",
        "F3+F4",
        "F3_2",
        "Impedance (F3)",
        "E1-M2"
      })
  void aLabelThatOnlyContainsAnElectrodesNameIsNotThatElectrode(String label) {
    assertThat(ChannelLabel.parse(label).isScalp()).isFalse();
  }

  @Test
  void otherSignalsAreRecognisedThroughDecorations() {
    assertThat(List.of("EEG.ECG", "'EMG'", "20 EKG", "Ch20 (EOG)", "HR (uV)"))
        .noneMatch(ChannelLabel::mayBeEeg);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "EEG %s-Common Average", "EEG %s-LinkedEars", "EEG %s-AVERAGE REF", "EEG %s - Reference",
        "EEG %s-Mastoids avg", "EEG %s-(A1+A2)/2.0", "EEG %s_Common Average", "EEG %s-EEG A1+A2",
        "EEG %s-Averaged ref", "EEG %s-REF_Electrode", "EEG %s-Ref [uV]", "EEG %s-AVG12 (uV)"
      })
  void aReferenceCutOffAtSixteenCharactersIsStillShared(String format) {
    List<String> labels =
        ELECTRODES.stream()
            .map(
                name -> String.format(format, name).concat(" ".repeat(16)).substring(0, 16).strip())
            .toList();
    assertThat(Montage.resolve(labels).scalpDerivations()).isEqualTo(PLAIN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "F3-Ref,C3-Ref2",
        "F3-A1,C3-A1+A2",
        "F3-A1,C3-A1-A2",
        "F3-AV,C3-AVG",
        "EEG Fp1-Common A,EEG F3-Common Av,EEG F7-Common Ar",
        "EEG Fp1-Mastoid,EEG F3-Mastoid L,EEG F7-Mastoid R",
        "EEG Fp1 - EEG F1,EEG F3 - EEG F10",
        "1-Cz,2-Cz,3-Cz,4-Fz"
      })
  void referencesThatDifferAreNeverMerged(String labels) {
    assertThat(Montage.resolve(List.of(labels.split(","))).isScalp()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A1..32 B1..32 C1..32 D1..32 E1..32 F1..32 G1..32 H1..32|",
        "C1..4|",
        "F1..6 C1..6 P1..6 T1..6|",
        "C1..6 F1 F2|",
        "LA1..8 FC1..6 CP1..6|",
        "C1..8 Fz Cz|FZ-CZ",
        "T1..10|",
        "O1..8 P1..8|",
        "A1..8 F3..5 C3..5|",
        "F1..4 C1..4 P1..4 Fz Cz|F3-C3 C3-P3 F4-C4 C4-P4 FZ-CZ F1 F2 C1 C2 P1 P2",
        "01_F3 02_C3 spare|F3-C3",
        "C1-C2 C2-C3 C3-C4|",
        "C1C2 C2C3 F3_F4 F4_F5|",
        "C1-2 C2-3 C3-4|",
        "01 02 03 04|",
        "F01 F02 F08 F09 F10 F11|",
        "1-A1 1-A2 1-A3 1-C1 1-C2 1-C3|",
        "A1 A19 C3 C21 D19|",
        "LA1..8 F1 F2 F4 F5 F7 F8 C1 C2|",
        "LA1..8 T1..8 F3 C3 P3|F3-C3 C3-P3",
        "C1..12 F3 C3 P3 O1|P3-O1 F3",
        "C1-C2 C2-C3 C3-C4 F3-C3 C3-P3|F3-C3 C3-P3",
        "A1-A2 A2-A3 F3-A1 C3-A2|F3-A1 C3-A2",
        "C1..6 Cz|C1 C2 C3 C4 C5 C6 Cz",
        "C3-C4 O1-O2 T3-T4|C3-C4 O1-O2 T3-T4",
        "T3..6|T7-P7 T8-P8",
        "F3:M2 01:M2 02:M1|F3:M2 01:M2 02:M1"
      })
  void numberedContactsAreNotScoredButElectrodesBesideThemAre(String labels, String scored) {
    assertThat(Montage.resolve(expand(labels)).scalpDerivations())
        .extracting(Derivation::name)
        .isEqualTo(scored == null ? List.of() : expand(scored));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "T1 T2 A1 A2 X1..31 DC01 DC02 DC03",
        "F1 F2 F5 F6 F9 F10 C1 C2 C5 C6 P1 P2 P5 P6 P9 P10 T9 T10",
        "F1 F2 F5 F6 F9..12 FT7..12 C1 C2 C5 C6 FC1..6 FCz CP1..6 CPz O3 O4 FFC1h CCP2h LA1..8",
        "C33..128",
        "C1 C2 C5 C6 EXG1..8 E1..4 ADC1..8 Resp1..3",
        "T1 T2 LA1..10 RH1..10 G1..64",
        "T7 T8 P7 P8"
      })
  void aScalpRecordingKeepsItsMontageWhateverElseItHas(String others) {
    Montage montage = Montage.resolve(expand(TEN_TWENTY + " " + others));
    assertThat(montage.scalpDerivations()).isEqualTo(PLAIN);
    assertThat(montage.hasContacts()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "T1..6 Fz Cz|T1..6",
        "F1..8 Cz|F1..8",
        "P1..8 Fz Cz|P1..8",
        "F1..8 T1..6 Fz Cz|F1..8 T1..6",
        "F1..8 C1..6 P1..6 Cz|F1..8 C1..6 P1..6",
        "F1..6 P1..6 C3 C4 Cz|F1..6 P1..6",
        "LA1..8 A'1..8 C1..6 F1..10 Fz Cz|C1..6 F1..10",
        "F1..6 C1..6 P1..6 Fz Cz|F1..6 C1..6 P1..6",
        "F1..6 C1..6 FC1..6 CP1..6|F1..6 C1..6 FC1..6 CP1..6",
        "Fp1 Fp2 F1..4 F7 F8|F1..4 F7 F8",
        "F7 F8 T1..6|T1..6",
        TEN_TWENTY + " T1 T2 T7 T8|T3..6 T1 T2 T7 T8",
        TEN_TWENTY + " C1 EL1..3|C3 C4 C1",
        TEN_TWENTY + " C1 C2 Chin1..3|",
        TEN_TWENTY + " F1 F2 C1 C2 C5 C6 Leg1..4|",
        TEN_TWENTY + " T1 T2 LA1..8|",
        TEN_TWENTY + " C33..64|",
        "Fp1 Fp2 AF3 AF4 F1..8 FC1..6 C1..6 CP1..6 P1..8 T7 T8 O1 O2 EL1..3|",
        "Fz F1..8 FCz FC1..6 Cz C1..6 CPz CP1..6|"
      })
  void aSeriesThatCouldBeEitherStaysOnTheScalpAndIsDoubtedUnlessThereIsACap(
      String source, String doubted) {
    List<String> labels = expand(source);
    SourceLabels read = new SourceLabels(labels);
    assertThat(Montage.resolve(labels).hasContacts()).isFalse();
    assertThat(
            IntStream.range(0, labels.size())
                .filter(read::isDoubtful)
                .mapToObj(labels::get)
                .toList())
        .isEqualTo(doubted == null ? List.of() : expand(doubted));
  }

  @ParameterizedTest
  @ValueSource(strings = {"A%d_%s", "A%d-%s", "B%d %s", "D%d:%s", "EEG A%d-%s-Ref", "1-A%d_%s"})
  void anAmplifiersInputBeforeEveryElectrodeIsDropped(String format) {
    List<String> labels = new ArrayList<>();
    ELECTRODES.forEach(
        name -> labels.add(String.format(Locale.ROOT, format, labels.size() + 1, name)));
    labels.add("EXG1");
    assertThat(Montage.resolve(labels).scalpDerivations()).isEqualTo(PLAIN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"A1-T3 A2-T4 F3-C3 C3-P3 E1-Fpz E2-Fpz", "A1-Cz A2-Cz A3-Cz A4-Cz A5-Cz"})
  void aFirstPartThatIsMeasuredAgainstTheSecondIsKept(String source) {
    assertThat(new SourceLabels(expand(source)).get(0).electrode()).endsWith("A1");
  }

  @Test
  void anyTextIsReadAndMarksAlwaysTakeEffect() {
    Random random = new Random(1);
    String[] parts = "EEG,C,F,T,Fz,1,2,3,0,01,-,:, ,(,),[,',Ref,M2,uV,Ch,.,#,/,+".split(",", -1);
    for (int attempt = 0; attempt < 300; attempt++) {
      List<String> labels = new ArrayList<>(expand("C1..4"));
      for (int c = 0; c < 8; c++) {
        labels.add(
            String.join(
                "",
                random.ints(random.nextInt(9), 0, parts.length).mapToObj(p -> parts[p]).toList()));
      }
      SourceLabels marked = new SourceLabels(SourceLabels.marked(labels, c -> c == 0));
      assertThat(marked.get(0).isScalp()).as("%s", labels).isFalse();
      assertThat(marked.get(2).electrode()).as("%s", labels).isEqualTo("C3");
    }
  }

  /** Splits at spaces, and reads "C1..3" as C1, C2 and C3. */
  private static List<String> expand(String labels) {
    List<String> all = new ArrayList<>();
    for (String label : labels.split(" ", -1)) {
      Matcher range = Pattern.compile("(\\D+)(\\d+)\\.\\.(\\d+)").matcher(label);
      if (range.matches()) {
        IntStream.rangeClosed(Integer.parseInt(range.group(2)), Integer.parseInt(range.group(3)))
            .forEach(n -> all.add(range.group(1) + n));
      } else {
        all.add(label);
      }
    }
    return all;
  }
}
