package io.ictus.training.paper;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.training.example.Example;
import io.ictus.training.example.ExampleSource;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * A fold's training windows. As in the papers, the classes are not balanced.
 *
 * <p>Where windows lie end to end there are few of them, so they are augmented. The image is
 * redrawn with a random polarity, and with a random shift into the next window if that is also a
 * training window. No sample of a test window is ever used.
 */
final class WindowSource implements ExampleSource {
  private final List<Window> windows;
  private final IntPredicate isTraining;
  private final int[] training;
  private final Task task;
  private final FrameSpec frame;

  /** The windows of a segment must follow each other in time. */
  WindowSource(List<Window> windows, IntPredicate isTraining, Task task, FrameSpec frame) {
    this.windows = windows;
    this.isTraining = isTraining;
    this.task = task;
    this.frame = frame;
    training = IntStream.range(0, windows.size()).filter(isTraining).toArray();
    Set<Integer> present =
        Arrays.stream(training).mapToObj(this::label).collect(Collectors.toSet());
    for (int c = 0; c < classes().size(); c++) {
      if (!present.contains(c)) {
        throw new InvalidInputException(
            "a fold leaves no window of class " + classes().get(c) + " to train on");
      }
    }
  }

  int size() {
    return training.length;
  }

  @Override
  public List<String> classes() {
    return task.names();
  }

  @Override
  public String fingerprint() {
    CRC32 sum = new CRC32();
    for (int i : training) {
      sum.update(windows.get(i).image().duplicate());
      sum.update(label(i));
    }
    return task + "/" + training.length + "/" + sum.getValue();
  }

  @Override
  public List<Example> draw(int count, SplittableRandom random) {
    int[] order = training.clone();
    List<Example> examples = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      // Shuffle incrementally, so that no window is repeated before all have been used.
      int place = n % order.length;
      int other = random.nextInt(place, order.length);
      int chosen = order[other];
      order[other] = order[place];
      order[place] = chosen;
      examples.add(new Example(image(chosen, random), label(chosen)));
    }
    return examples;
  }

  private int label(int index) {
    return task.classOf(windows.get(index).segment().label());
  }

  private ByteBuffer image(int index, SplittableRandom random) {
    Window window = windows.get(index);
    FloatBuffer own = window.samples();
    if (own == null || !(frame instanceof ChannelSpec spec)) {
      return window.image();
    }
    FloatBuffer next =
        index + 1 < windows.size()
                && isTraining.test(index + 1)
                && windows.get(index + 1).segment().equals(window.segment())
            ? windows.get(index + 1).samples()
            : null;
    float[] samples = new float[own.capacity()];
    int shift = next == null ? 0 : random.nextInt(samples.length);
    own.get(shift, samples, 0, samples.length - shift);
    if (next != null) {
      next.get(0, samples, samples.length - shift, shift);
    }
    if (random.nextBoolean()) {
      for (int i = 0; i < samples.length; i++) {
        samples[i] = -samples[i];
      }
    }
    return ByteBuffer.wrap(spec.picture().draw(samples));
  }
}
