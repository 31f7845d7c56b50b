package io.ictus.model.inference;

import static java.util.Objects.requireNonNull;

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
import io.ictus.signal.montage.Montage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A loaded model. One thread at a time may use it. */
public final class Scorer implements AutoCloseable {
  public static final String LOGITS = "logits";
  public static final String DERIVATIONS = "derivations";

  private static final Logger LOG = LoggerFactory.getLogger(Scorer.class);

  private final ModelManifest manifest;
  private final List<FrameSpec> specs;
  private final Provider provider;
  private final List<Graph> graphs = new ArrayList<>();

  /** Loads the graphs and runs them once, since a provider may fail only when it first computes. */
  private Scorer(ModelBundle bundle, Provider provider) {
    manifest = bundle.manifest();
    specs = manifest.frames();
    this.provider = provider;
    try {
      for (Member member : manifest.members()) {
        Graph graph = new Graph(bundle.graph(member), member.frameSpec(), provider);
        graphs.add(graph);
        Map<String, float[]> outputs =
            graph.run(List.of(ByteBuffer.allocate(member.frameSpec().packedSize())));
        float[] logits = outputs.get(LOGITS);
        float[] shares = outputs.get(DERIVATIONS);
        if (logits == null
            || logits.length != manifest.classes().size()
            || (shares != null && shares.length != Montage.DOUBLE_BANANA.size())) {
          throw new EngineException(
              member.graph() + " does not have the outputs that the manifest implies");
        }
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Loads a model on the first of these providers that can run it. */
  public static Scorer load(ModelBundle bundle, List<Provider> providers) {
    Djl.keepOffline();
    String refusal = "no provider was given";
    for (Provider provider : providers) {
      try {
        return new Scorer(bundle, provider);
      } catch (EngineException e) {
        Throwable cause = e;
        while (cause.getCause() != null) {
          cause = cause.getCause();
        }
        refusal = "cannot run on " + provider + ": " + cause.getMessage();
        LOG.debug("{}", refusal, e);
      }
    }
    throw new InvalidInputException("model " + bundle.manifest().name() + " " + refusal);
  }

  public ModelManifest manifest() {
    return manifest;
  }

  public Provider provider() {
    return provider;
  }

  /** Throws {@link InvalidInputException} unless the frame has every image that the model takes. */
  public void check(Frame frame) {
    for (FrameSpec spec : specs) {
      ByteBuffer image = frame.getImages().get(spec.id());
      if (!frame.getLast() && (image == null || image.remaining() != spec.packedSize())) {
        throw new InvalidInputException(
            "the frame has no whole %s image, which model %s takes"
                .formatted(spec.id(), manifest.name()));
      }
    }
  }

  /** Scores frames of any sessions as one batch, keeping their order. End markers pass through. */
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

  @Override
  public void close() {
    graphs.forEach(Graph::close);
  }

  private void infer(List<Frame> windows, List<Score> scores) {
    int classes = manifest.classes().size();
    double[] sums = new double[windows.size() * classes];
    List<float[]> shares = new ArrayList<>();
    for (int m = 0; m < graphs.size(); m++) {
      Member member = manifest.members().get(m);
      Map<String, float[]> outputs =
          graphs
              .get(m)
              .run(windows.stream().map(frame -> frame.getImages().get(member.frame())).toList());
      float[] logits = requireNonNull(outputs.get(LOGITS));
      Arrays.setAll(sums, i -> sums[i] + member.weight() * logits[i]);
      Optional.ofNullable(outputs.get(DERIVATIONS)).ifPresent(shares::add);
    }
    for (int w = 0; w < windows.size(); w++) {
      Map<String, Float> byClass =
          softmax(Arrays.copyOfRange(sums, w * classes, (w + 1) * classes));
      Score score = scores.get(w);
      score.setIctal(requireNonNull(byClass.get(ModelManifest.ICTAL)));
      addShares(shares, w, score.getDerivations());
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

  private static void addShares(List<float[]> members, int window, Map<String, Float> derivations) {
    List<String> names = Montage.DOUBLE_BANANA;
    for (float[] shares : members) {
      for (int d = 0; d < names.size(); d++) {
        float share = shares[window * names.size() + d];
        if (share > 0) {
          derivations.merge(names.get(d), share / members.size(), Float::sum);
        }
      }
    }
  }
}
