package io.ictus.training.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ictus.ingest.simulator.Scenario;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.training.Simulations;
import io.ictus.training.data.Datasets;
import io.ictus.training.data.Recording;
import io.ictus.training.data.SimulatedDataset;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExampleSamplerIT {
  private static final MasSpec SPEC = new MasSpec(10);

  /** Seizures are short files of their own, and everything else is long: the worst case for it. */
  @Test
  void howMuchOfAWindowIsFilledDoesNotGiveItsLabelAway(@TempDir Path folder) throws IOException {
    for (int s = 0; s < 3; s++) {
      SimulatedDataset.write(folder, Scenario.background(s, 25).withSeizure(0, 25), seconds -> {});
      SimulatedDataset.write(folder, Scenario.background(s + 10, 300), seconds -> {});
    }
    List<Recording> recordings = new ArrayList<>();
    for (Recording r : Datasets.read(List.of(folder), warning -> {})) {
      recordings.add(
          new Recording(
              r.file(), r.dataset(), "one person", r.seconds(), r.seizures(), false, true, null));
    }
    List<Example> examples =
        new ExampleSampler(recordings, SPEC).draw(6000, new SplittableRandom(1));
    Map<Boolean, List<Example>> classes =
        examples.stream().collect(Collectors.partitioningBy(example -> example.label() == 1));
    assertThat(classes.get(true).size()).isBetween(2980, 3020);
    assertThat(unfilledShare(classes.get(true)))
        .isBetween(0.1, 0.4)
        .isCloseTo(unfilledShare(classes.get(false)), within(0.06));
  }

  @Test
  void aSequencesSeizureMayStartItOrComeLaterButIsNeverLabelledAtOnce(@TempDir Path folder)
      throws IOException {
    ExampleSampler sampler = new ExampleSampler(Simulations.write(folder, 1), new ProfileSpec(16));
    SplittableRandom random = new SplittableRandom(1);
    List<Integer> firstIctalSeconds = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      boolean ictal = i % 3 > 0;
      Sequence sequence = sampler.drawSequence(ictal, 1 + i % 4, random);
      assertThat(sequence.measures())
          .hasSize((1 + i % 4) * Sequence.SECONDS * ProfileSpec.MEASURES);
      List<Integer> labels =
          IntStream.range(0, Sequence.SECONDS).mapToObj(sequence::label).toList();
      if (ictal) {
        firstIctalSeconds.add(labels.indexOf(1));
        assertThat(labels.get(labels.indexOf(1) - 1)).isEqualTo(Sequence.UNLABELLED);
      } else {
        assertThat(labels).containsOnly(0);
      }
    }
    assertThat(firstIctalSeconds).contains(1).anyMatch(second -> second > 15);
  }

  @Test
  void dataWithOneClassIsRefused(@TempDir Path folder) throws IOException {
    SimulatedDataset.write(folder, Scenario.background(1, 20), seconds -> {});
    List<Recording> recordings = Datasets.read(List.of(folder), warning -> {});
    assertThatThrownBy(() -> new ExampleSampler(recordings, SPEC))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("needs seizures");
  }

  private static double unfilledShare(List<Example> examples) {
    return examples.stream()
        .mapToInt(
            example ->
                example.image().slice(0, 23 * 25).equals(ByteBuffer.allocate(23 * 25)) ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
