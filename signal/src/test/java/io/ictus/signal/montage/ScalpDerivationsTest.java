package io.ictus.signal.montage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScalpDerivationsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "EEG Fpz-Cz,EEG Pz-Oz|EEG Fpz-Cz,EEG Pz-Oz",
        "C3-M2,C4-M1,E1-M2,ECG|C3-M2,C4-M1",
        "F3-M2,C3-M2,O1-M2|F3-C3,F3-M2,C3-M2,O1-M2",
        "F7-Fp1,F7-O1,O1-F7,F8-F7|FP1-F7,F7-O1,F8-F7",
        "TP9,AF7,AF8,TP10|TP9,AF7,AF8,TP10",
        "C3,P3,T4|C3-P3,T4",
        "C3-P3,C4-P4|C3-P3,C4-P4",
        "A1-A2,grid 1,Cz|Cz"
      })
  void fewPairsAreJoinedByTheSourcesOwnScalpChannels(String labels, String expected) {
    Montage montage = Montage.resolve(List.of(labels.split(",")));
    assertThat(montage.scalpDerivations())
        .extracting(Derivation::name)
        .containsExactly(expected.split(","));
    assertThat(montage.extended().derivations())
        .startsWith(montage.derivations().toArray(Derivation[]::new))
        .containsAll(montage.scalpDerivations())
        .doesNotHaveDuplicates();
    assertThat(montage.extended().scalpDerivations()).isEqualTo(montage.scalpDerivations());
  }

  @Test
  void aFullMontageIsScoredOnTheDoubleBananaAlone() {
    Montage montage =
        Montage.resolve(
            List.of(
                "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz Oz FC5 FT9"
                    .split(" ")));
    assertThat(montage.scalpDerivations())
        .extracting(Derivation::name)
        .isEqualTo(Montage.DOUBLE_BANANA);
    assertThat(montage.extended().derivations()).isEqualTo(montage.derivations());
  }

  @Test
  void noMoreAreScoredThanTheDoubleBananaHas() {
    List<String> labels =
        List.of(
            "AF3 AF4 AF7 AF8 F1 F2 F5 F6 FC1 FC2 FC3 FC4 FC5 FC6 C1 C2 C5 C6 CP1 CP2".split(" "));
    assertThat(Montage.resolve(labels).scalpDerivations())
        .extracting(Derivation::name)
        .isEqualTo(labels.subList(0, 18));
  }
}
