package io.ictus.training.example;

import static java.util.Objects.requireNonNull;

import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.Folds;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.example.StretchPool.Stretch;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Composes short sessions to train on, each round a part of a seizure or of seizure-free EEG.
 *
 * <p>In collections of clips, a seizure often starts with its file, and seizure-free EEG comes from
 * other people and recorders than the seizures. So that none of this gives the label away, both
 * classes get the same treatment. The part starts the session, or follows seizure-free EEG that is
 * mostly the subject's own. More of that follows if it ends early. Someone else's may be laid over
 * the whole. And many of the seizure-free parts come from subjects who do have seizures.
 */
final class Composer {
  /**
   * A composed session.
   *
   * @param part where the drawn part lies in it. All else is free of seizures.
   * @param rateHz the rate at which its source is to deliver it
   */
  record Session(Excerpt excerpt, Span part, int rateHz) {}

  private static final double SIMULATED_SHARE = 0.08;
  private static final double NO_LEAD_SHARE = 0.4;
  private static final double FOREIGN_LEAD_SHARE = 0.25;
  private static final double FROM_START_SHARE = 0.6;

  /** A longer stretch is entered at its start less often, so that all of it is seen. */
  private static final double FROM_START_SECONDS = 50;

  /** Some parts are cut short, so that the networks also see how a seizure ends. */
  private static final double CUT_SHARE = 0.1;

  private static final double SIMULATED_CUT_SHARE = 0.6;
  private static final double MIN_CUT_SECONDS = 10;
  private static final double MAX_FADE_SECONDS = 2;
  private static final double MAX_LEAD_GAIN = 1.6;
  private static final double OVERLAY_SHARE = 0.25;
  private static final double RESPEED_SHARE = 0.8;
  private static final double MAX_SPEED = 1.2;
  private static final List<Integer> LOWER_RATES_HZ = List.of(100, 128, 160);
  private static final double LOWER_RATE_SHARE = 0.1;

  private final StretchPool seizures;
  private final StretchPool ownBackground;
  private final StretchPool otherBackground;
  private final Map<String, StretchPool> backgroundBySubject = new HashMap<>();

  Composer(List<Recording> recordings) {
    List<Recording> others = Folds.seizureFreeSubjects(recordings);
    seizures = new StretchPool(recordings, Recording::seizures);
    StretchPool own = new StretchPool(Folds.without(recordings, others), Recording::seizureFree);
    StretchPool other = new StretchPool(others, Recording::seizureFree, Recording::dataset);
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

  /**
   * Composes a session of {@code seconds}.
   *
   * @param ownShare the chance that a seizure-free part is from a subject who has seizures
   * @param maxLead the most that precedes the drawn part
   * @param montage chooses the session's derivations, given the part with those that it has
   */
  Session compose(
      boolean ictal,
      double ownShare,
      double seconds,
      double maxLead,
      Function<Passage, List<String>> montage,
      SplittableRandom random)
      throws IOException {
    boolean simulated = ictal && random.nextDouble() < SIMULATED_SHARE;
    StretchPool pool =
        ictal && !simulated
            ? seizures
            : random.nextDouble() < ownShare ? ownBackground : otherBackground;
    Stretch stretch = pool.draw(random);
    double speed = random.nextDouble() < RESPEED_SHARE ? Chance.factor(MAX_SPEED, random) : 1;
    double lead =
        random.nextDouble() < NO_LEAD_SHARE ? 0 : random.nextDouble(MAX_FADE_SECONDS, maxLead);

    double wanted = seconds - lead + 1;
    if (wanted > MIN_CUT_SECONDS
        && random.nextDouble() < (simulated ? SIMULATED_CUT_SHARE : CUT_SHARE)) {
      wanted = random.nextDouble(MIN_CUT_SECONDS, wanted);
    }
    Span span = stretch.anywhere(wanted * speed, random);
    if (random.nextDouble()
        < Math.min(FROM_START_SHARE, FROM_START_SECONDS / stretch.span().seconds())) {
      span = new Span(stretch.span().from(), stretch.span().from() + span.seconds());
    }
    Passage passage = Passage.read(stretch.recording(), span);
    List<String> names = montage.apply(passage);
    Excerpt session = StandIns.complete(passage, stretch, names, speed, random);
    if (simulated) {
      Discharges.add(session, random);
    }
    double amplitude = session.amplitude();
    double length = session.seconds();

    double onset = 0;
    if (lead > 0) {
      double fade = random.nextDouble(MAX_FADE_SECONDS / 8, MAX_FADE_SECONDS);
      Excerpt before = background(stretch, lead + fade, names, amplitude, speed, random);
      session = before.followedBy(session, fade);
      onset = session.seconds() - length;
    }
    if (session.seconds() < seconds) {
      double rest = seconds - session.seconds() + 1;
      session = session.followedBy(background(stretch, rest, names, amplitude, speed, random), 0.5);
    }
    session = session.head(seconds);
    Span part = new Span(onset, Math.min(seconds, onset + length));

    if (random.nextDouble() < OVERLAY_SHARE) {
      Excerpt other = fill(otherBackground.draw(random), seconds, names, 1, random);
      Augmentation.overlay(session, other, amplitude, random);
    }
    session = Augmentation.apply(session, amplitude, ictal, random);
    Dropout.maybeBefore(onset, session, random);
    if (!ictal) {
      Dropout.maybeToTheEnd(session, random);
    }
    return new Session(
        session,
        part,
        random.nextDouble() < LOWER_RATE_SHARE
            ? Chance.anyOf(LOWER_RATES_HZ, random)
            : Excerpt.RATE_HZ);
  }

  /** Seizure-free EEG to put beside a part of some amplitude. */
  private Excerpt background(
      Stretch part,
      double seconds,
      List<String> names,
      double amplitude,
      double speed,
      SplittableRandom random)
      throws IOException {
    StretchPool own = requireNonNull(backgroundBySubject.get(part.recording().subject()));
    boolean foreign = own.isEmpty() || random.nextDouble() < FOREIGN_LEAD_SHARE;
    Excerpt excerpt =
        fill((foreign ? otherBackground : own).draw(random), seconds, names, speed, random);
    excerpt.scale(
        foreign
            ? Chance.logUniform(0.3, 1.3, random) * amplitude / Math.max(1, excerpt.amplitude())
            : Chance.factor(MAX_LEAD_GAIN, random));
    return excerpt;
  }

  /** Exactly {@code seconds} of a stretch, which is repeated if it is too short. */
  private static Excerpt fill(
      Stretch stretch, double seconds, List<String> names, double speed, SplittableRandom random)
      throws IOException {
    Excerpt once = StandIns.anywhere(stretch, seconds + 1, names, speed, random);
    Excerpt filled = once;
    while (filled.seconds() < seconds) {
      filled = filled.followedBy(once, 0.25);
    }
    return filled.head(seconds);
  }
}
