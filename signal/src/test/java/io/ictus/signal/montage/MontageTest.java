package io.ictus.signal.montage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MontageTest {
  @ParameterizedTest
  @CsvSource({
    "EEG Fp1-REF,FP1,REF",
    "EEG FP1-LE,FP1,LE",
    "Fp1-Avg,FP1,AVG",
    "Fp1.,FP1,REF",
    "Cz..,CZ,REF",
    "POL T3,T7,REF",
    "C3-CS2,C3,CS2",
    "01,O1,REF",
    "T5-O1,P7,O1",
    "T8-P8-1,T8,P8",
    "'F4 - C4',F4,C4"
  })
  void labelsAreReadAsAnElectrodeAndAReference(String label, String electrode, String reference) {
    assertThat(ChannelLabel.parse(label)).isEqualTo(new ChannelLabel(electrode, reference));
  }

  @Test
  void placeholdersAndOtherSignalsAreNotEeg() {
    assertThat(
            List.of(
                "-",
                ".",
                "--0",
                "",
                "ECG",
                "EKG1-CHIN",
                "EEG EKG1-REF",
                "LOC-ROC",
                "VNS",
                "SpO2",
                "Status"))
        .noneMatch(ChannelLabel::mayBeEeg);
    assertThat(List.of("FP1-F7", "01", "7", "EEG", "grid 12", "EEG Cz"))
        .allMatch(ChannelLabel::mayBeEeg);
  }

  @Property(tries = 100, seed = "1")
  void everyDerivationIsTheDifferenceOfItsElectrodesWhateverTheInputMontage(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> places =
        new ArrayList<>(
            Montage.PAIRS.stream()
                .flatMap(pair -> Stream.of(pair.split("-", -1)))
                .distinct()
                .toList());
    places.add("REF");
    Collections.shuffle(places, random);
    Map<String, Integer> potential =
        places.stream().collect(Collectors.toMap(place -> place, place -> random.nextInt(1000)));
    // Any tree over the electrodes determines every pair.
    List<String> labels = new ArrayList<>();
    float[][] channels = new float[places.size() - 1][1];
    for (int i = 1; i < places.size(); i++) {
      String other = places.get(random.nextInt(i));
      labels.add(places.get(i) + "-" + other);
      channels[i - 1][0] = potential.get(places.get(i)) - potential.get(other);
    }
    Montage montage = Montage.resolve(labels);
    assertThat(montage.derivations()).extracting(Derivation::name).isEqualTo(Montage.PAIRS);
    for (String pair : Montage.PAIRS) {
      ChannelLabel ends = ChannelLabel.parse(pair);
      assertThat(montage.apply(channels)[montage.indexOf(pair)])
          .containsExactly(
              (float) (potential.get(ends.electrode()) - potential.get(ends.reference())));
    }
  }

  @Test
  void pairsWithAMissingElectrodeOrUnrelatedReferencesAreMasked() {
    Montage montage = Montage.resolve(List.of("F3-A1", "C3-A1", "P3-A2", "T4-A2", "T6-A2"));
    assertThat(montage.derivations())
        .extracting(Derivation::name)
        .containsExactly("F3-C3", "T8-P8");
    assertThat(montage.indexOf("C3-P3")).isEqualTo(-1);
  }

  @Test
  void channelsWithoutScalpNamesAreUsedAsTheyAre() {
    Montage montage = Montage.resolve(List.of("grid 1", "grid 2"));
    assertThat(montage.isScalp()).isFalse();
    assertThat(montage.apply(new float[][] {{1}, {2}})).isDeepEqualTo(new float[][] {{1}, {2}});
  }
}
