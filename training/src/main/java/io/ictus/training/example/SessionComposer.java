package io.ictus.training.example;

import static java.util.Objects.requireNonNull;

import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.Folds;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.example.SpanPool.RecordingSpan;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Builds short artificial sessions to train on. Each has a main part, which is cut from a seizure
 * or from seizure-free EEG.
 *
 * <p>In collections of clips, a seizure often starts at the start of its file, and the seizure-free
 * EEG comes from other people and recorders than the seizures. A network could learn the label from
 * such clues, so sessions of both classes are built in the same way:
 *
 * <ul>
 *   <li>The main part either starts the session or follows a lead-in of seizure-free EEG, usually
 *       from the same subject.
 *   <li>If the main part ends early, more seizure-free EEG follows it.
 *   <li>Seizure-free EEG from another subject may be added to the whole session.
 *   <li>Many of the seizure-free main parts come from subjects who do have seizures.
 * </ul>
 */
final class SessionComposer {
  /**
   * A composed session.
   *
   * @param part where the main part lies in the session. The rest is free of seizures.
   * @param rateHz the sampling rate at which to feed the session to the signal path
   */
  record Session(Excerpt excerpt, Span part, int rateHz) {}

  private static final double SIMULATED_SHARE = 0.08;
  private static final double NO_LEAD_SHARE = 0.4;
  private static final double OTHER_SUBJECT_LEAD_SHARE = 0.25;
  private static final double FROM_START_SHARE = 0.6;

  /**
   * The main part starts at the start of its span with a probability of at most this divided by the
   * span's length, so that the later parts of long spans are also used.
   */
  private static final double FROM_START_SECONDS = 50;

  /** Some parts are cut short, so that the networks also see how a seizure ends. */
  private static final double CUT_SHARE = 0.1;

  private static final double SIMULATED_CUT_SHARE = 0.6;
  private static final double MIN_CUT_SECONDS = 10;
  private static final double MAX_FADE_SECONDS = 2;
  private static final double MAX_LEAD_GAIN = 1.6;
  private static final double OVERLAY_SHARE = 0.25;
  private static final double SPEED_CHANGE_SHARE = 0.8;
  private static final double MAX_SPEED = 1.2;
  private static final List<Integer> LOWER_RATES_HZ = List.of(100, 128, 160);
  private static final double LOWER_RATE_SHARE = 0.1;

  private final SpanPool seizures;
  private final SpanPool ownBackground;
  private final SpanPool otherBackground;
  private final Map<String, SpanPool> backgroundBySubject = new HashMap<>();

  SessionComposer(List<Recording> recordings) {
    List<Recording> others = Folds.seizureFreeSubjects(recordings);
    seizures = new SpanPool(recordings, Recording::seizures);
    SpanPool own = new SpanPool(Folds.without(recordings, others), Recording::seizureFree);
    SpanPool other = new SpanPool(others, Recording::seizureFree, Recording::dataset);
    ownBackground = own.isEmpty() ? other : own;
    otherBackground = other.isEmpty() ? own : other;
    if (seizures.isEmpty() || ownBackground.isEmpty()) {
      throw new InvalidInputException(
          "training needs seizures and seizure-free stretches of at least "
              + SpanPool.MIN_SECONDS
              + " s");
    }
    recordings.stream()
        .collect(Collectors.groupingBy(Recording::subject))
        .forEach(
            (subject, all) ->
                backgroundBySubject.put(subject, new SpanPool(all, Recording::seizureFree)));
  }

  /**
   * Composes a session that is {@code seconds} long.
   *
   * @param ownShare the probability that a seizure-free main part is from a subject who has
   *     seizures
   * @param maxLead the longest lead-in before the main part, in seconds
   * @param montage chooses the session's derivations, given the main part as it was recorded
   */
  Session compose(
      boolean ictal,
      double ownShare,
      double seconds,
      double maxLead,
      Function<RawExcerpt, List<String>> montage,
      SplittableRandom random)
      throws IOException {
    boolean simulated = ictal && random.nextDouble() < SIMULATED_SHARE;
    SpanPool pool =
        ictal && !simulated
            ? seizures
            : random.nextDouble() < ownShare ? ownBackground : otherBackground;
    RecordingSpan source = pool.draw(random);
    double speed =
        random.nextDouble() < SPEED_CHANGE_SHARE ? RandomDraws.factor(MAX_SPEED, random) : 1;
    double lead =
        random.nextDouble() < NO_LEAD_SHARE ? 0 : random.nextDouble(MAX_FADE_SECONDS, maxLead);

    double wanted = seconds - lead + 1;
    if (wanted > MIN_CUT_SECONDS
        && random.nextDouble() < (simulated ? SIMULATED_CUT_SHARE : CUT_SHARE)) {
      wanted = random.nextDouble(MIN_CUT_SECONDS, wanted);
    }
    Span span = source.randomSpan(wanted * speed, random);
    if (random.nextDouble()
        < Math.min(FROM_START_SHARE, FROM_START_SECONDS / source.span().seconds())) {
      span = new Span(source.span().from(), source.span().from() + span.seconds());
    }
    RawExcerpt raw = RawExcerpt.read(source.recording(), span);
    List<String> names = montage.apply(raw);
    Excerpt session = MissingDerivations.fillIn(raw, source, names, speed, random);
    if (simulated) {
      Discharges.add(session, random);
    }
    double amplitude = session.amplitude();
    double length = session.seconds();

    double onset = 0;
    if (lead > 0) {
      double fade = random.nextDouble(MAX_FADE_SECONDS / 8, MAX_FADE_SECONDS);
      Excerpt before = background(source, lead + fade, names, amplitude, speed, random);
      session = before.followedBy(session, fade);
      onset = session.seconds() - length;
    }
    if (session.seconds() < seconds) {
      double rest = seconds - session.seconds() + 1;
      session = session.followedBy(background(source, rest, names, amplitude, speed, random), 0.5);
    }
    session = session.head(seconds);
    Span part = new Span(onset, Math.min(seconds, onset + length));

    if (random.nextDouble() < OVERLAY_SHARE) {
      Excerpt other = fill(otherBackground.draw(random), seconds, names, 1, random);
      Augmentation.overlay(session, other, amplitude, random);
    }
    session = Augmentation.apply(session, amplitude, ictal, random);
    SignalLoss.maybeBefore(onset, session, random);
    if (!ictal) {
      SignalLoss.maybeToTheEnd(session, random);
    }
    return new Session(
        session,
        part,
        random.nextDouble() < LOWER_RATE_SHARE
            ? RandomDraws.anyOf(LOWER_RATES_HZ, random)
            : Excerpt.RATE_HZ);
  }

  /** Draws seizure-free EEG to go before or after a main part of the given amplitude. */
  private Excerpt background(
      RecordingSpan part,
      double seconds,
      List<String> names,
      double amplitude,
      double speed,
      SplittableRandom random)
      throws IOException {
    SpanPool own = requireNonNull(backgroundBySubject.get(part.recording().subject()));
    boolean otherSubject = own.isEmpty() || random.nextDouble() < OTHER_SUBJECT_LEAD_SHARE;
    Excerpt excerpt =
        fill((otherSubject ? otherBackground : own).draw(random), seconds, names, speed, random);
    excerpt.scale(
        otherSubject
            ? RandomDraws.logUniform(0.3, 1.3, random)
                * amplitude
                / Math.max(1, excerpt.amplitude())
            : RandomDraws.factor(MAX_LEAD_GAIN, random));
    return excerpt;
  }

  /** Reads exactly {@code seconds} from a span, repeating the span if it is too short. */
  private static Excerpt fill(
      RecordingSpan source,
      double seconds,
      List<String> names,
      double speed,
      SplittableRandom random)
      throws IOException {
    Excerpt once = MissingDerivations.randomExcerpt(source, seconds + 1, names, speed, random);
    Excerpt filled = once;
    while (filled.seconds() < seconds) {
      filled = filled.followedBy(once, 0.25);
    }
    return filled.head(seconds);
  }
}
