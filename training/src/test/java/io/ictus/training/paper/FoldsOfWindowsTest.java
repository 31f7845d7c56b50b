package io.ictus.training.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.picture.Picture;
import io.ictus.signal.picture.Waveform;
import io.ictus.training.example.Example;
import io.ictus.training.paper.Classifications.Classification;
import io.ictus.training.segment.Publication;
import io.ictus.training.segment.Segment;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FoldsOfWindowsTest {
  private static final Task TASK = Task.parse("AB-E", Publication.BONN);
  private static final int SAMPLES = 64;

  @Property(tries = 40, seed = "1")
  void foldsAreEvenInEachLabelAndKeepRecordingsWholeWhenAsked(
      @ForAll @IntRange(min = 2, max = 10) int folds,
      @ForAll @IntRange(min = 4, max = 25) int recordings,
      @ForAll Split split) {
    List<Window> windows = windows(recordings, 6);
    int[] foldOf = split.assignFolds(windows, folds);
    Map<String, int[]> sizes = new HashMap<>();
    Map<String, Set<Integer>> foldsOfRecording = new HashMap<>();
    for (int i = 0; i < foldOf.length; i++) {
      Segment segment = windows.get(i).segment();
      sizes.computeIfAbsent(segment.label(), unused -> new int[folds])[foldOf[i]]++;
      foldsOfRecording
          .computeIfAbsent(segment.recording(), unused -> new HashSet<>())
          .add(foldOf[i]);
    }
    assertThat(sizes.values())
        .extracting(counts -> Arrays.stream(counts).summaryStatistics())
        .allMatch(counts -> counts.getMax() - counts.getMin() <= (split == Split.WINDOW ? 1 : 6));
    assertThat(foldsOfRecording.values().stream().allMatch(own -> own.size() == 1))
        .isEqualTo(split == Split.RECORDING);
  }

  @Property(tries = 20, seed = "2")
  void noSampleOfATestWindowIsTrainedOn(@ForAll long seed) {
    Random random = new Random(seed);
    Picture picture = new Waveform(SAMPLES);
    List<Window> windows = new ArrayList<>();
    Set<Integer> tested = new HashSet<>();
    for (String label : List.of("A", "E")) {
      Segment segment = segment(label, label);
      for (int w = 0; w < 12; w++) {
        boolean test = w > 0 && random.nextInt(3) == 0;
        if (test) {
          tested.add(windows.size());
        }
        // Test windows are loud throughout, so one sample of them shows.
        float[] samples = new float[SAMPLES];
        IntStream.range(0, SAMPLES)
            .forEach(i -> samples[i] = test ? 5000 + 900 * (i % 2) : random.nextInt(10));
        windows.add(
            new Window(segment, ByteBuffer.wrap(picture.draw(samples)), FloatBuffer.wrap(samples)));
      }
    }
    FrameSpec frame = new ChannelSpec(picture, null);
    List<ByteBuffer> drawn =
        new WindowSource(windows, i -> !tested.contains(i), TASK, frame)
            .draw(300, new SplittableRandom(seed)).stream().map(Example::image).toList();
    float[] values = frame.unpackAll(drawn);
    assertThat(IntStream.range(0, values.length)).allMatch(i -> Math.abs(values[i]) < 0.2);
    assertThat(Set.copyOf(drawn)).as("windows are slid").hasSizeGreaterThan(2 * windows.size());
  }

  @Test
  void tasksAreReadInEitherAlphabet() {
    assertThat(Task.parse("zo-NF-s", Publication.BONN)).hasToString("AB-CD-E");
    assertThat(Task.parse("interictal+Preictal-ictal", Publication.DELHI).classOf("preictal"))
        .isZero();
    assertThat(Task.usual(Publication.DELHI)).hasToString("interictal-preictal-ictal");
    for (String text : List.of("", "ABCDE", "A-A", "A--E", "A-G", "ictal-A")) {
      assertThatThrownBy(() -> Task.parse(text, Publication.BONN))
          .as(text)
          .hasMessageEndingWith("as in ABCD-E");
    }
  }

  @Test
  void figuresFollowFromTheVerdicts() {
    List<Classification> all = new ArrayList<>();
    Map.of("a", "0001", "b", "0110", "c", "0", "x", "110", "y", "100")
        .forEach(
            (recording, votes) ->
                votes
                    .chars()
                    .forEach(
                        vote ->
                            all.add(
                                new Classification(
                                    recording, recording.compareTo("x") < 0 ? 0 : 1, vote - '0'))));
    Confusion windows = Classifications.confusion(List.of(new Classifications(all)), 2);
    assertThat(windows.rows()).containsExactly(List.of(6, 3), List.of(3, 3));
    assertThat(List.of(windows.accuracy(), windows.sensitivity(), windows.specificity()))
        .containsExactly(0.6, 0.5, 1 - 3 / 9.0);
    assertThat(Classifications.confusion(List.of(new Classifications(all).voted(2)), 2).rows())
        .containsExactly(List.of(3, 0), List.of(1, 1));
  }

  @Test
  void oneAgainstTheRestFlattersManyClasses() {
    Confusion five = new Confusion(5);
    IntStream.range(0, 5).forEach(c -> five.add(c, Math.min(c, 3)));
    assertThat(five.accuracy()).isEqualTo(0.8);
    assertThat(five.oneAgainstRestAccuracy()).isCloseTo((1 + 1 + 1 + 0.8 + 0.8) / 5, within(1e-12));
  }

  private static List<Window> windows(int recordings, int each) {
    return Stream.of("A", "B", "E")
        .flatMap(label -> IntStream.range(0, recordings).mapToObj(r -> segment(label + r, label)))
        .flatMap(
            segment ->
                Collections.nCopies(each, new Window(segment, ByteBuffer.allocate(0), null))
                    .stream())
        .toList();
  }

  private static Segment segment(String recording, String label) {
    return new Segment(recording, label, () -> fail("its windows are given"));
  }
}
