package io.ictus.training.example;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.data.States;
import io.ictus.training.data.Timeline;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apiguardian.api.API;

/** Draws one patient's windows from each state of a prediction task, without augmentation. */
@API(status = INTERNAL)
public final class StateSampler implements ExampleSource {
  private static final int WINDOWS_PER_EXCERPT = 4;

  private final States states;
  private final FrameSpec spec;
  private final String fingerprint;
  private final List<SpanPool> pools = new ArrayList<>();

  /** Draws from {@code recordings}, labelled by all the seizures on the timeline. */
  public StateSampler(
      States states, Timeline timeline, List<Recording> recordings, FrameSpec spec) {
    this.states = states;
    this.spec = spec;
    fingerprint = states + Recording.fingerprint(recordings) + timeline.seizures();
    for (String state : states.classes()) {
      List<Span> spans = states.spansOf(pools.size(), timeline);
      SpanPool pool = new SpanPool(recordings, recording -> timeline.within(recording, spans));
      if (pool.isEmpty()) {
        throw new InvalidInputException(
            "the recordings to train on have no "
                + state
                + " EEG; prediction needs long recordings with true start times");
      }
      pools.add(pool);
    }
  }

  @Override
  public List<String> classes() {
    return states.classes();
  }

  @Override
  public String fingerprint() {
    return fingerprint;
  }

  @Override
  public List<Example> draw(int count, SplittableRandom random) throws IOException {
    ExampleCollector examples = new ExampleCollector(spec);
    for (int turn = 0; examples.size() < count; turn++) {
      int label = turn % pools.size();
      SpanPool.RecordingSpan source = pools.get(label).draw(random);
      double start =
          source.span().from()
              + random.nextDouble() * (source.span().seconds() - WINDOWS_PER_EXCERPT);
      // Read two seconds more than a window, so that the filters can settle.
      RawExcerpt raw =
          RawExcerpt.read(
              source.recording(),
              new Span(Math.max(0, start - spec.seconds() - 2), start + WINDOWS_PER_EXCERPT));
      Excerpt excerpt = raw.excerpt(raw.names(), 1);
      double firstEnd = excerpt.seconds() - WINDOWS_PER_EXCERPT + 1;
      examples.add(excerpt.windows(spec, Excerpt.RATE_HZ, end -> end >= firstEnd, random), label);
    }
    return examples.shuffled(count, random);
  }
}
