package io.ictus.model.inference;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import ai.djl.engine.EngineException;
import io.ictus.model.Djl;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.model.bundle.ModelManifest.Member;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Prediction;
import io.ictus.schemas.event.Score;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.signal.montage.Montage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A model whose networks are loaded into ONNX Runtime, ready to score windows. To use it, put it in
 * a {@link io.ictus.model.Ward} and run a {@link io.ictus.model.Detector}.
 *
 * <p>A window's score comes from the weighted sum of the networks' logits. A model that includes a
 * profile network, as the default model does, accepts any scalp derivations. In such a model, only
 * the profile networks score a window in which 12 or fewer derivations have signal, and a network
 * that needs standard bipolar pairs is skipped if the source has none. The weights of the remaining
 * networks are scaled up to the same total.
 *
 * <p>Any number of threads may score with it at once. It holds native memory, so it must be closed:
 * by the ward that it is given to, or otherwise by whoever loaded it.
 */
@API(status = STABLE)
public final class Scorer implements AutoCloseable {
  /** The name of the graph output that holds the logits. */
  @API(status = INTERNAL)
  public static final String LOGITS = "logits";

  /** The name of the optional graph output that holds each derivation's contribution. */
  @API(status = INTERNAL)
  public static final String DERIVATIONS = "derivations";

  private static final Logger LOG = LoggerFactory.getLogger(Scorer.class);

  private final ModelManifest manifest;
  private final List<FrameSpec> specs;
  private final Optional<ProfileSpec> profile;
  private final @Nullable Provider provider;
  private final List<String> passedOver;
  private final List<LoadedMember> members = new ArrayList<>();

  private final AtomicBoolean closed = new AtomicBoolean();

  private Scorer(ModelManifest manifest, @Nullable Provider provider, List<String> passedOver) {
    this.manifest = manifest;
    specs = manifest.frames();
    profile =
        specs.stream()
            .filter(ProfileSpec.class::isInstance)
            .map(ProfileSpec.class::cast)
            .findFirst();
    this.provider = provider;
    this.passedOver = List.copyOf(passedOver);
  }

  /**
   * Loads a model on the first provider that can run all its networks. This blocks while each
   * network is loaded and run on trial input, which can take minutes when TensorRT first builds its
   * engines.
   *
   * <p>It also sets the system properties that keep DJL offline and turn off its usage reporting,
   * which affects the whole JVM.
   *
   * @param providers the providers to try, in order of preference
   * @throws InvalidInputException if the list is empty or no provider can run the model; the
   *     message gives the last provider's reason
   * @throws IllegalStateException if the inference library cannot be unpacked into {@code
   *     java.io.tmpdir} and loaded from there
   */
  public static Scorer load(ModelBundle bundle, List<Provider> providers) {
    return load(bundle, providers, null);
  }

  /** Also names the folder for TensorRT's engines, unless {@code ictus.engineCache} names one. */
  @API(status = INTERNAL)
  public static Scorer load(ModelBundle bundle, List<Provider> providers, @Nullable Path engines) {
    Djl.keepOffline();
    NativeRuntime.load();
    List<String> refusals = new ArrayList<>();
    for (Provider provider : providers) {
      Scorer scorer = new Scorer(bundle.manifest(), provider, refusals);
      try {
        scorer.loadMembers(bundle, EngineCache.in(engines));
        return scorer;
      } catch (EngineException e) {
        refusals.add("cannot run on " + provider + ": " + reasonOf(e));
        LOG.debug("{} is passed over", provider, e);
      }
    }
    throw new InvalidInputException(
        "model %s %s"
            .formatted(
                bundle.manifest().name(),
                refusals.isEmpty()
                    ? "has no provider to run on"
                    : refusals.get(refusals.size() - 1)));
  }

  /**
   * Returns a model that tells its name, frames and thresholds, and cannot score. Neither its
   * networks nor ONNX Runtime are loaded.
   */
  @API(status = INTERNAL)
  public static Scorer withoutNetworks(ModelBundle bundle) {
    return new Scorer(bundle.manifest(), null, List.of());
  }

  @API(status = INTERNAL)
  public ModelManifest manifest() {
    return manifest;
  }

  /** Returns the provider on which the model was loaded. */
  public Provider provider() {
    return requireNetworks();
  }

  /**
   * A sentence for each provider that was tried in vain. On a machine with neither the GPU build
   * nor a GPU there are none, since nothing is amiss.
   */
  @API(status = INTERNAL)
  public List<String> passedOver() {
    return passedOver.isEmpty() || !Gpu.isExpected()
        ? List.of()
        : passedOver.stream().map(refusal -> "model " + manifest.name() + " " + refusal).toList();
  }

  /** Whether the model has fallen back to the CPU on a machine that was meant to use a GPU. */
  @API(status = INTERNAL)
  public boolean missesGpu() {
    return provider == Provider.CPU && !passedOver().isEmpty();
  }

  /** Throws {@link InvalidInputException} unless the frame has every image that the model takes. */
  @API(status = INTERNAL)
  public void check(Frame frame) {
    for (FrameSpec spec : specs) {
      if (!frame.getLast() && !spec.isWholeIn(frame.getImages()) && !mayLack(frame, spec)) {
        throw new InvalidInputException(
            "the frame has no whole %s image, which model %s takes"
                .formatted(spec.id(), manifest.name()));
      }
    }
  }

  /**
   * Scores frames of any sessions as one batch, keeping their order. A frame that marks the end of
   * a session yields a score that does the same.
   */
  @API(status = INTERNAL)
  public List<Score> score(List<Frame> frames) {
    List<Score> scores =
        frames.stream()
            .map(
                frame ->
                    new Score(
                        frame.getSession(),
                        frame.getEndSecond(),
                        manifest.name(),
                        0f,
                        new TreeMap<>(),
                        frame.getLast(),
                        null,
                        frame.getQuality().orElse(null)))
            .toList();
    List<Frame> windows = frames.stream().filter(frame -> !frame.getLast()).toList();
    if (!windows.isEmpty()) {
      infer(windows, scores.stream().filter(score -> !score.getLast()).toList());
    }
    return scores;
  }

  /** Measures the engine's time on some windows as one batch, without unpacking. For benchmarks. */
  @API(status = INTERNAL)
  public long engineNanos(List<Frame> windows) {
    List<List<Integer>> byMember = windowsByMember(windows);
    return IntStream.range(0, members.size())
        .mapToLong(
            m -> members.get(m).engineNanos(byMember.get(m).stream().map(windows::get).toList()))
        .sum();
  }

  /**
   * Frees the networks' native memory. It does not wait for scoring that is in progress, so call it
   * only when no thread uses the model any more.
   */
  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      members.forEach(LoadedMember::close);
    }
  }

  private Provider requireNetworks() {
    if (provider == null) {
      throw new IllegalStateException("model " + manifest.name() + " is not loaded for scoring");
    }
    return provider;
  }

  private void loadMembers(ModelBundle bundle, EngineCache engines) {
    if (provider() != Provider.CPU && !NativeRuntime.isGpuBuild()) {
      throw new EngineException("this is the CPU build of Ictus; the GPU build is made with -Pgpu");
    }
    try {
      for (Member member : manifest.members()) {
        members.add(LoadedMember.load(bundle, member, provider(), engines));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** The first cause in one line, without the place in ONNX Runtime's source that precedes it. */
  private static String reasonOf(Throwable error) {
    return error.getCause() != null
        ? reasonOf(error.getCause())
        : String.valueOf(error.getMessage())
            .strip()
            .replaceAll("\\s+", " ")
            .replaceFirst(".*\\[ONNXRuntimeError] : \\d+ : \\w+ : ", "");
  }

  private void infer(List<Frame> windows, List<Score> scores) {
    requireNetworks();
    List<Map<Integer, NetworkOutput>> byWindow =
        windows.stream().<Map<Integer, NetworkOutput>>map(frame -> new LinkedHashMap<>()).toList();
    List<List<Integer>> byMember = windowsByMember(windows);
    for (int m = 0; m < members.size(); m++) {
      List<Integer> taken = byMember.get(m);
      List<NetworkOutput> outputs = members.get(m).infer(taken.stream().map(windows::get).toList());
      for (int i = 0; i < taken.size(); i++) {
        byWindow.get(taken.get(i)).put(m, outputs.get(i));
      }
    }
    for (int w = 0; w < windows.size(); w++) {
      Collection<NetworkOutput> outputs = byWindow.get(w).values();
      Map<String, Float> byClass = softmax(weightedLogits(byWindow.get(w)));
      Score score = scores.get(w);
      score.setIctal(requireNonNull(byClass.get(ModelManifest.ICTAL)));
      addShares(outputs, score.getDerivations());
      if (manifest.predictor() != null) {
        byClass.keySet().removeIf(name -> !name.startsWith(ModelManifest.PREICTAL));
        score.setPrediction(new Prediction(manifest.name(), byClass));
      }
    }
  }

  private Map<String, Float> softmax(double[] logits) {
    Map<String, Float> byClass = new TreeMap<>();
    for (int c = 0; c < logits.length; c++) {
      double own = logits[c];
      double odds = Arrays.stream(logits).map(logit -> Math.exp(logit - own)).sum();
      if (Double.isNaN(odds)) {
        throw new EngineException(
            "model " + manifest.name() + " gave a score that is not a number");
      }
      byClass.put(manifest.classes().get(c), (float) (1 / odds));
    }
    return byClass;
  }

  /**
   * Sums the members' logits, each times its weight. If some members were skipped, the weights of
   * the others are scaled up to the same total.
   *
   * @param outputs keyed by the member's index
   */
  private double[] weightedLogits(Map<Integer, NetworkOutput> outputs) {
    List<Member> all = manifest.members();
    double scale =
        outputs.size() == all.size()
            ? 1
            : all.stream().mapToDouble(Member::weight).sum()
                / outputs.keySet().stream().mapToDouble(m -> all.get(m).weight()).sum();
    double[] sums = new double[manifest.classes().size()];
    outputs.forEach(
        (m, output) ->
            Arrays.setAll(
                sums, c -> sums[c] + scale * all.get(m).weight() * output.logits().get(c)));
    return sums;
  }

  /** Lists, for each member, the indices of the windows that it scores. */
  private List<List<Integer>> windowsByMember(List<Frame> windows) {
    // Counting derivations parses their names, so it is done once for each window.
    List<Boolean> few = windows.stream().map(this::hasFewDerivations).toList();
    return members.stream()
        .map(
            member ->
                IntStream.range(0, windows.size())
                    .filter(w -> appliesTo(member, windows.get(w), few.get(w)))
                    .boxed()
                    .toList())
        .toList();
  }

  private boolean hasFewDerivations(Frame frame) {
    return profile.isPresent()
        && profile.get().derivationsIn(frame.getImages()).size() <= Montage.FEW;
  }

  private boolean appliesTo(LoadedMember member, Frame frame, boolean fewDerivations) {
    return profile.isEmpty()
        || member.spec() instanceof ProfileSpec
        || (!fewDerivations && frame.getImages().containsKey(member.spec().id()));
  }

  /**
   * Whether a frame may lack an image. A source without any standard pair has no image whose rows
   * are those pairs, and a model with a profile network can score it all the same.
   */
  private boolean mayLack(Frame frame, FrameSpec spec) {
    return profile.isPresent()
        && spec.needsScalpMontage()
        && !frame.getImages().containsKey(spec.id());
  }

  private static void addShares(Collection<NetworkOutput> outputs, Map<String, Float> derivations) {
    long withShares = outputs.stream().filter(output -> !output.shares().isEmpty()).count();
    for (NetworkOutput output : outputs) {
      output
          .shares()
          .forEach((name, share) -> derivations.merge(name, share / withShares, Float::sum));
    }
  }
}
