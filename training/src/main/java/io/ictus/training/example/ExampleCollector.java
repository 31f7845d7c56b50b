package io.ictus.training.example;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/** Collects the training examples of one round. Fails if the recordings yield none. */
final class ExampleCollector {
  private static final int MAX_EMPTY_DRAWS = 500;

  private final FrameSpec spec;
  private final List<Example> examples = new ArrayList<>();
  private final Map<Integer, Integer> emptyDrawsByLabel = new HashMap<>();

  ExampleCollector(FrameSpec spec) {
    this.spec = spec;
  }

  int size() {
    return examples.size();
  }

  void add(List<ByteBuffer> images, int label) {
    images.forEach(image -> examples.add(new Example(image, label)));
    if (!images.isEmpty()) {
      emptyDrawsByLabel.remove(label);
    } else if (emptyDrawsByLabel.merge(label, 1, Integer::sum) > MAX_EMPTY_DRAWS) {
      throw new InvalidInputException(
          "the EEG gives no %s window to train on: it is flat, or its pieces are under %s s"
              .formatted(spec.id(), spec.seconds() + 1));
    }
  }

  List<Example> shuffled(int count, SplittableRandom random) {
    Collections.shuffle(examples, new Random(random.nextLong()));
    return examples.subList(0, count);
  }
}
