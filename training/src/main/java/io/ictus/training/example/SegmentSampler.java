package io.ictus.training.example;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.training.segment.Publication;
import io.ictus.training.segment.Segment;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Draws windows from a collection's segments, half of them ictal. They go through the same signal
 * path as a bed's EEG.
 */
@API(status = INTERNAL)
public final class SegmentSampler implements ExampleSource {
  private static final int WINDOWS_PER_EXCERPT = 12;

  private final FrameSpec spec;
  private final String fingerprint;
  private final List<List<Segment>> byClass;

  public SegmentSampler(Publication publication, List<Segment> segments, FrameSpec spec) {
    this.spec = spec;
    fingerprint =
        publication
            + segments.stream().map(one -> one.recording() + one.label()).toList().toString();
    byClass =
        Stream.of(false, true)
            .map(
                ictal ->
                    segments.stream()
                        .filter(one -> publication.isIctal(one.label()) == ictal)
                        .toList())
            .toList();
    if (byClass.contains(List.of())) {
      throw new InvalidInputException(
          "a detector needs segments with and without seizures to train on, and this part of "
              + publication
              + " lacks one kind");
    }
  }

  @Override
  public List<String> classes() {
    return ExampleSampler.CLASSES;
  }

  @Override
  public String fingerprint() {
    return fingerprint;
  }

  @Override
  public List<Example> draw(int count, SplittableRandom random) throws IOException {
    ExampleCollector examples = new ExampleCollector(spec);
    for (int turn = 0; examples.size() < count; turn++) {
      int label = turn % byClass.size();
      List<Segment> segments = byClass.get(label);
      examples.add(excerpt(segments.get(random.nextInt(segments.size())), random), label);
    }
    return examples.shuffled(count, random);
  }

  private List<ByteBuffer> excerpt(Segment segment, SplittableRandom random) {
    Segment.Eeg eeg = segment.read();
    double wanted = spec.seconds() + WINDOWS_PER_EXCERPT;
    double from = random.nextDouble() * Math.max(1, eeg.seconds() - wanted);
    List<String> channels = eeg.format().channels();
    FrameSpec frame =
        spec instanceof ChannelSpec all && all.channel() == null
            ? all.on(channels.get(random.nextInt(channels.size())))
            : spec;
    return InvalidInputException.about(
        segment.recording(), () -> eeg.images(frame, from, from + wanted));
  }
}
