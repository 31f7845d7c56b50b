package io.ictus.training.example;

import static java.util.Objects.requireNonNull;

import io.ictus.model.bundle.ModelManifest;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.training.data.Folds;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.example.StretchPool.Stretch;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Draws as many ictal windows as others.
 *
 * <p>In collections of clips, a seizure often starts with its file, and seizure-free EEG comes from
 * other people than the seizures. So that neither gives the label away, both classes get the same
 * treatment: what precedes an excerpt is its true past, or the same subject's seizure-free EEG
 * spliced on, or nothing, as when a session starts. And over half of the seizure-free windows come
 * from subjects who do have seizures.
 */
public final class ExampleSampler implements ExampleSource {
  public static final List<String> CLASSES = List.of("background", ModelManifest.ICTAL);

  /** Windows are taken in runs, since each excerpt needs a lead-in as long as a window. */
  private static final int RUN = 8;

  /** A window is labelled only when this much of its end lies in one stretch. */
  private static final double SETTLING_SECONDS = 1.9;

  private static final double OWN_BACKGROUND_SHARE = 0.55;
  private static final double EARLY_SHARE = 0.3;
  private static final double NO_PAST_SHARE = 0.35;
  private static final double PART_PAST_SHARE = 0.25;
  private static final double SPLICE_SHARE = 0.5;
  private static final double OVERLAY_SHARE = 0.15;
  private static final double RESPEED_SHARE = 0.7;
  private static final double MAX_SPEED = 1.15;
  private static final List<Integer> LOWER_RATES_HZ = List.of(100, 128, 160);
  private static final double LOWER_RATE_SHARE = 0.2;

  private final FrameSpec spec;
  private final String fingerprint;
  private final int windowsPerExcerpt;
  private final StretchPool seizures;
  private final StretchPool ownBackground;
  private final StretchPool otherBackground;
  private final Map<String, StretchPool> backgroundBySubject = new HashMap<>();

  public ExampleSampler(List<Recording> recordings, FrameSpec spec) {
    this.spec = spec;
    fingerprint = Recording.fingerprint(recordings);
    windowsPerExcerpt = RUN * Math.max(1, spec.seconds() / RUN);
    List<Recording> others = Folds.seizureFreeSubjects(recordings);
    seizures = new StretchPool(recordings, Recording::seizures);
    StretchPool own = new StretchPool(Folds.without(recordings, others), Recording::seizureFree);
    StretchPool other = new StretchPool(others, Recording::seizureFree);
    ownBackground = own.isEmpty() ? other : own;
    otherBackground = other.isEmpty() ? own : other;
    if (seizures.isEmpty() || ownBackground.isEmpty()) {
      throw new InvalidInputException(
          "training needs seizures and seizure-free stretches of at least "
              + StretchPool.MIN_SECONDS
              + " s");
    }
    recordings.stream()
        .collect(Collectors.groupingBy(Recording::subject))
        .forEach(
            (subject, all) ->
                backgroundBySubject.put(subject, new StretchPool(all, Recording::seizureFree)));
  }

  @Override
  public List<String> classes() {
    return CLASSES;
  }

  @Override
  public String fingerprint() {
    return fingerprint;
  }

  @Override
  public List<Example> draw(int count, SplittableRandom random) throws IOException {
    Harvest examples = new Harvest(spec);
    while (examples.size() < count / 2) {
      addWindows(seizures, true, random, examples);
    }
    while (examples.size() < count) {
      StretchPool pool =
          random.nextDouble() < OWN_BACKGROUND_SHARE ? ownBackground : otherBackground;
      addWindows(pool, false, random, examples);
    }
    return examples.shuffled(count, random);
  }

  private void addWindows(
      StretchPool pool, boolean ictal, SplittableRandom random, Harvest examples)
      throws IOException {
    double speed =
        random.nextDouble() < RESPEED_SHARE ? Math.pow(MAX_SPEED, random.nextDouble(-1, 1)) : 1;
    double wanted = (spec.seconds() + random.nextDouble()) * speed;
    // The amount of true past is drawn first, and then a stretch that has it. The other way round,
    // a short past would point to the class whose stretches are short.
    double past =
        wanted
            * Math.max(
                0,
                Math.min(
                    1, random.nextDouble(-NO_PAST_SHARE, 1 - NO_PAST_SHARE) / PART_PAST_SHARE));
    Stretch stretch = pool.draw(past, random);
    Span span = stretch.span();
    past = Math.min(past, span.to() - StretchPool.MIN_SECONDS);
    double earliest = Math.max(span.from(), past);
    double length = Math.min(span.to() - earliest, (windowsPerExcerpt + 1) * speed);
    double room = span.to() - earliest - length;
    double start =
        earliest
            + random.nextDouble() * (random.nextDouble() < EARLY_SHARE ? Math.min(1, room) : room);
    Excerpt excerpt =
        Excerpt.read(stretch.recording(), new Span(start - past, start + length), speed);

    StretchPool own = requireNonNull(backgroundBySubject.get(stretch.recording().subject()));
    if (wanted - past > 1 && !own.isEmpty() && random.nextDouble() < SPLICE_SHARE) {
      excerpt = excerpt.after(anywhere(own, wanted - past, speed, random));
    }
    double seconds = excerpt.seconds();
    if (random.nextDouble() < OVERLAY_SHARE) {
      Augmentation.overlay(excerpt, anywhere(otherBackground, seconds + 1, 1, random), random);
    }
    Augmentation.apply(excerpt, random);

    double settled =
        seconds - (length + Math.min(past, start - span.from())) / speed + SETTLING_SECONDS;
    double firstEnd = Math.max(settled, seconds - windowsPerExcerpt);
    Dropout.maybeBefore(firstEnd - SETTLING_SECONDS, excerpt, random);
    if (!ictal) {
      Dropout.maybeToTheEnd(excerpt, random);
    }
    int rate =
        random.nextDouble() < LOWER_RATE_SHARE
            ? LOWER_RATES_HZ.get(random.nextInt(LOWER_RATES_HZ.size()))
            : Excerpt.RATE_HZ;
    examples.add(excerpt.windows(spec, rate, firstEnd, random), ictal ? 1 : 0);
  }

  /** Up to {@code seconds} from a random place in a random stretch. */
  private static Excerpt anywhere(
      StretchPool pool, double seconds, double speed, SplittableRandom random) throws IOException {
    Stretch stretch = pool.draw(0, random);
    double length = Math.min(seconds, stretch.span().seconds());
    double from = stretch.span().from() + random.nextDouble() * (stretch.span().seconds() - length);
    return Excerpt.read(stretch.recording(), new Span(from, from + length), speed);
  }
}
