package io.ictus.signal.display;

import static io.ictus.signal.display.DisplayMontage.AVERAGE;
import static io.ictus.signal.display.DisplayMontage.LONGITUDINAL;
import static io.ictus.signal.display.DisplayMontage.RECORDED;
import static io.ictus.signal.display.DisplayMontage.TRANSVERSE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.montage.Montage;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TracePageTest {
  private static final List<String> TEN_TWENTY =
      List.of("Fp1 Fp2 F7 F3 Fz F4 F8 T3 C3 Cz C4 T4 T5 P3 Pz P4 T6 O1 O2".split(" "));

  @Test
  void everyMontageIsTheDifferenceOfItsElectrodesWhateverTheReference() {
    double[] potentials = new Random(1).doubles(TEN_TWENTY.size(), -100, 100).toArray();
    Map<String, Double> at =
        new HashMap<>(Map.of("Avg", Arrays.stream(potentials).average().orElseThrow()));
    Map<String, String> modern = Map.of("T3", "T7", "T4", "T8", "T5", "P7", "T6", "P8");
    for (int e = 0; e < potentials.length; e++) {
      at.put(modern.getOrDefault(TEN_TWENTY.get(e), TEN_TWENTY.get(e)), potentials[e]);
    }
    for (String reference : List.of("Ref", "Cz")) {
      List<String> electrodes = TEN_TWENTY.stream().filter(one -> !one.equals(reference)).toList();
      List<String> labels = electrodes.stream().map(one -> "EEG " + one + "-" + reference).toList();
      float[][] values = new float[labels.size()][];
      Arrays.setAll(
          values,
          c ->
              wave(
                  256,
                  i ->
                      potentials[TEN_TWENTY.indexOf(electrodes.get(c))]
                          - at.getOrDefault(reference, 40.0)));
      for (DisplayMontage montage : List.of(LONGITUDINAL, TRANSVERSE, AVERAGE)) {
        Traces page = page(labels, 256, values, 0, 1, montage, DisplayFilters.NONE);
        assertThat(page.montages()).containsExactly(DisplayMontage.values());
        assertThat(page.traces()).hasSize(montage == AVERAGE ? 19 : 18);
        for (Trace trace : page.traces()) {
          String[] ends = trace.label().split("-", -1);
          assertThat((double) trace.values()[9])
              .as(trace.label())
              .isCloseTo(at.get(ends[0]) - at.get(ends[1]), within(1e-3));
        }
      }
    }
  }

  @Test
  void bipolarChainsThatDoNotMeetGiveNoTransverseMontageAndNoAverage() {
    Traces page = flat(Montage.PAIRS, AVERAGE);
    assertThat(page.montages()).containsExactly(LONGITUDINAL, RECORDED);
    assertThat(page.montage()).isEqualTo(LONGITUDINAL);
    assertThat(
            page.traces().stream().map(one -> one.label() + " " + one.side() + " " + one.group()))
        .startsWith(
            "Fp1-F7 LEFT 0", "F7-T7 LEFT 0", "T7-P7 LEFT 0", "P7-O1 LEFT 0", "Fp2-F8 RIGHT 1")
        .endsWith("Cz-Pz MIDLINE 4", "T7-FT9 LEFT 5", "FT9-FT10 null 5", "FT10-T8 RIGHT 5");
  }

  @Test
  void fewChannelsAndContactsAreShownAsRecordedWithTheEcgLast() {
    assertThat(
            flat(List.of("EKG1", "EEG Fpz-Cz", "EEG Pz-Oz"), null).traces().stream()
                .map(one -> one.label() + " " + one.kind()))
        .containsExactly("Fpz-Cz EEG", "Pz-Oz EEG", "EKG1 ECG");
    Traces contacts = flat(IntStream.rangeClosed(1, 12).mapToObj(n -> "C" + n).toList(), null);
    assertThat(contacts.montages()).containsExactly(RECORDED);
    assertThat(contacts.traces()).hasSize(12).allMatch(one -> one.side() == null);
  }

  /**
   * The bilinear transform maps a frequency f to tan(pi f / rate) on the analogue filter's axis.
   */
  @Test
  void filtersHaveTheGainsOfTheirAnaloguePrototypes() {
    for (double hz : new double[] {0.25, 1, 10, 35, 50, 70, 100}) {
      double low = Math.tan(Math.PI * hz / 256) / Math.tan(Math.PI / 256);
      double high = Math.tan(Math.PI * hz / 256) / Math.tan(Math.PI * 70 / 256);
      assertThat(gain(hz, new DisplayFilters(1, 0, 0)))
          .isCloseTo(low / Math.hypot(1, low), within(1e-3));
      assertThat(gain(hz, new DisplayFilters(0, 70, 0)))
          .isCloseTo(1 / Math.hypot(1, high * high), within(1e-3));
    }
    assertThat(gain(50, new DisplayFilters(0, 0, 50))).isLessThan(1e-3);
    assertThat(gain(40, new DisplayFilters(0, 0, 50))).isGreaterThan(0.98);
  }

  @Test
  void aPageLooksTheSameWhereverItStarts() {
    for (double rateHz : new double[] {100, 173.61, 256, 2048}) {
      Random random = new Random(2);
      float[][] values = {
        wave(
            (int) (45 * rateHz),
            i -> 30_000 + 80 * Math.sin(i / rateHz) + 30 * random.nextGaussian())
      };
      for (DisplayFilters filters :
          List.of(
              DisplayFilters.USUAL,
              new DisplayFilters(0.05, 15, 60),
              new DisplayFilters(0, 1, 50))) {
        float[] whole =
            page(List.of("C3"), rateHz, values, 0, 44, null, filters).traces().get(0).values();
        float[] part =
            page(List.of("C3"), rateHz, values, 40, 44, null, filters).traces().get(0).values();
        assertThat(part)
            .containsExactly(
                Arrays.copyOfRange(whole, whole.length - part.length, whole.length), within(0.1f));
      }
    }
  }

  @Test
  void aGapStaysAGapAndTheJumpAcrossItDoesNotRing() {
    SignalFormat format = new SignalFormat(List.of("C3"), 100);
    TracePage page = new TracePage(0, 3, null, DisplayFilters.USUAL);
    page.add(format, new Samples(0, new float[][] {wave(120, i -> 9000)}));
    page.add(format, new Samples(150, new float[][] {wave(100, i -> -9000)}));
    page.add(
        new OtherSamples(
            List.of(new OtherSamples.Channel("SpO2", "%")),
            1,
            0,
            new float[][] {{97, Float.NaN, 91}}));
    List<Trace> traces = page.finish().traces();
    assertThat(traces.get(0).values())
        .containsExactly(wave(300, i -> i < 120 || (i >= 150 && i < 250) ? 0 : Double.NaN));
    assertThat(traces.get(1).values()).containsExactly(97, Float.NaN, 91);
  }

  @Test
  void aLargePageIsBoundedAndKeepsEverySpikeInItsPlace() {
    float[][] values = new float[256][8 * 1024];
    for (int c = 0; c < values.length; c++) {
      values[c][31 * c] = c % 2 == 0 ? 300 : -300;
    }
    List<String> labels = IntStream.range(0, 256).mapToObj(c -> "E" + c).toList();
    List<Trace> traces = page(labels, 1024, values, 0, 60, null, DisplayFilters.NONE).traces();
    assertThat(traces.stream().mapToInt(one -> one.values().length).sum())
        .isLessThanOrEqualTo(400_000);
    for (int c = 0; c < values.length; c++) {
      int pair = 2 * (int) (31.0 * c / 1024 * traces.get(c).rateHz() / 2);
      assertThat(Arrays.copyOfRange(traces.get(c).values(), pair, pair + 2))
          .contains(values[c][31 * c]);
    }
  }

  @Test
  void filtersThatMakeNoSenseAreRefused() {
    assertThatThrownBy(() -> new DisplayFilters(30, 15, 0))
        .hasMessage("highHz must be above lowHz");
    assertThatThrownBy(() -> new DisplayFilters(Double.NaN, 0, 0)).hasMessageStartingWith("lowHz");
    assertThatThrownBy(() -> new DisplayFilters(1, 70, 55)).hasMessageStartingWith("notchHz");
  }

  private static double gain(double hz, DisplayFilters filters) {
    float[][] sine = {wave(12 * 256, i -> 100 * Math.sin(2 * Math.PI * hz * i / 256))};
    float[] shown = page(List.of("C3"), 256, sine, 4, 12, null, filters).traces().get(0).values();
    return Math.sqrt(
            2
                * IntStream.range(0, shown.length)
                    .mapToDouble(i -> shown[i] * shown[i])
                    .average()
                    .orElseThrow())
        / 100;
  }

  private static Traces flat(List<String> labels, DisplayMontage montage) {
    return page(labels, 256, new float[labels.size()][256], 0, 1, montage, DisplayFilters.USUAL);
  }

  private static Traces page(
      List<String> labels,
      double rateHz,
      float[][] values,
      long from,
      long to,
      DisplayMontage montage,
      DisplayFilters filters) {
    TracePage page = new TracePage(from, to, montage, filters);
    SignalFormat format = new SignalFormat(labels, rateHz);
    Samples all = new Samples(0, values);
    for (long first = 0; first < all.end(); first += 333) {
      page.add(format, all.slice(first, Math.min(all.end(), first + 333)));
    }
    return page.finish();
  }

  private static float[] wave(int length, IntToDoubleFunction value) {
    float[] wave = new float[length];
    for (int i = 0; i < length; i++) {
      wave[i] = (float) value.applyAsDouble(i);
    }
    return wave;
  }
}
