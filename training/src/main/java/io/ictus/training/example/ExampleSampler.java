package io.ictus.training.example;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.bundle.ModelManifest;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.training.data.Recording;
import io.ictus.training.data.Span;
import io.ictus.training.example.SessionComposer.Session;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Draws a detector's examples from sessions that a {@link SessionComposer} makes. It provides
 * either separate windows, half of them ictal, or whole sequences.
 */
@API(status = INTERNAL)
public final class ExampleSampler implements ExampleSource {
  public static final List<String> CLASSES = List.of("background", ModelManifest.ICTAL);

  /**
   * Each session is sized for one or more runs of this many windows, because it needs a lead-in as
   * long as a window.
   */
  private static final int WINDOWS_PER_RUN = 8;

  /** Neighbouring windows are very similar, so only one in this many is taken. */
  private static final int STRIDE = 2;

  /** A second is ictal only when this much of the seizure has passed by its end. */
  private static final double SETTLING_SECONDS = 2;

  /**
   * For this long after a seizure, the window still holds much of it, so those seconds are left
   * unlabelled.
   */
  private static final double UNLABELLED_AFTER_SECONDS = 4;

  private static final double MAX_SEQUENCE_LEAD_SECONDS = 26;

  /** The share of seizure-free parts that come from subjects who have seizures. */
  private static final double OWN_SHARE = 0.45;

  /**
   * Replaces {@link #OWN_SHARE} for one or two derivations, where false alerts come from other
   * kinds of EEG.
   */
  private static final double SPARSE_OWN_SHARE = 0.3;

  private final FrameSpec spec;
  private final String fingerprint;
  private final SessionComposer composer;

  public ExampleSampler(List<Recording> recordings, FrameSpec spec) {
    this.spec = spec;
    // The suffix keeps networks that were trained on other kinds of example from being reused.
    fingerprint = Recording.fingerprint(recordings) + "composed";
    composer = new SessionComposer(recordings);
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
    ExampleCollector examples = new ExampleCollector(spec);
    while (examples.size() < count) {
      boolean ictal = examples.size() < count / 2;
      examples.add(windows(ictal, random), ictal ? 1 : 0);
    }
    return examples.shuffled(count, random);
  }

  /**
   * Draws one session with the given number of derivations. It holds a seizure if {@code ictal}.
   */
  public Sequence drawSequence(boolean ictal, int derivations, SplittableRandom random)
      throws IOException {
    Session session =
        composer.compose(
            ictal,
            derivations <= Sequence.SPARSE ? SPARSE_OWN_SHARE : OWN_SHARE,
            Sequence.SECONDS + 0.5,
            MAX_SEQUENCE_LEAD_SECONDS,
            raw -> Montages.ofSize(raw, derivations, random),
            random);
    ProfileSpec oneSecond = new ProfileSpec(1);
    List<ByteBuffer> images =
        Montages.withUnpairableNames(session.excerpt())
            .windows(oneSecond, session.rateHz(), end -> true, random);
    byte[] measures = new byte[derivations * Sequence.SECONDS * ProfileSpec.MEASURES];
    for (int second = 0; second < Sequence.SECONDS; second++) {
      ByteBuffer fresh = oneSecond.measuresIn(images.get(second));
      for (int d = 0; d < derivations; d++) {
        fresh.get(
            measures, (d * Sequence.SECONDS + second) * ProfileSpec.MEASURES, ProfileSpec.MEASURES);
      }
    }
    int[] labels = new int[Sequence.SECONDS];
    Arrays.setAll(labels, second -> ictal ? label(second + 1, session.part()) : 0);
    return new Sequence(measures, derivations, labels);
  }

  private static int label(int end, Span seizure) {
    if (end <= seizure.from() || end > seizure.to() + UNLABELLED_AFTER_SECONDS) {
      return 0;
    }
    return isSettled(end, seizure) ? 1 : Sequence.UNLABELLED;
  }

  private static boolean isSettled(long end, Span part) {
    return end >= part.from() + SETTLING_SECONDS && end <= part.to();
  }

  private List<ByteBuffer> windows(boolean ictal, SplittableRandom random) throws IOException {
    double maxLead = spec.seconds() + 2;
    int run = WINDOWS_PER_RUN * Math.max(1, spec.seconds() / WINDOWS_PER_RUN);
    Session session =
        composer.compose(
            ictal,
            OWN_SHARE,
            maxLead + SETTLING_SECONDS + STRIDE * run,
            maxLead,
            raw -> Montages.forFrame(raw, spec, random),
            random);
    int phase = random.nextInt(STRIDE);
    List<Integer> ends =
        IntStream.rangeClosed(1, (int) session.part().to())
            .filter(end -> end % STRIDE == phase && isSettled(end, session.part()))
            .boxed()
            .toList();
    return session
        .excerpt()
        .windows(spec, session.rateHz(), end -> ends.contains((int) end), random);
  }
}
