package io.ictus.model.inference;

import static java.util.Objects.requireNonNull;

import ai.djl.engine.EngineException;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest.Member;
import io.ictus.schemas.event.Frame;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.signal.montage.Montage;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** One of a model's networks, loaded and ready to run on frames. Any thread may use it. */
final class LoadedMember implements AutoCloseable {
  private final FrameSpec spec;
  private final List<String> classes;
  private final Graph graph;

  /**
   * Loads the graph and tries it, since a provider may fail, or take minutes to prepare, only on
   * its first run.
   *
   * @throws EngineException if it does not load, or does not give usable scores
   */
  static LoadedMember load(
      ModelBundle bundle, Member member, Provider provider, EngineCache engines) {
    return provider == Provider.TENSORRT
        ? engines.load(
            bundle.graph(member),
            folder -> new LoadedMember(bundle, member, provider, folder),
            LoadedMember::close)
        : new LoadedMember(bundle, member, provider, engines.root());
  }

  private LoadedMember(ModelBundle bundle, Member member, Provider provider, Path engines) {
    spec = member.frameSpec();
    classes = bundle.manifest().classes();
    graph = new Graph(bundle.graph(member), spec, provider, engines, provider.padsBatches());
    try {
      ByteBuffer blank = ByteBuffer.allocate(spec.packedSize());
      // TensorRT allocates memory for each batch size, so warm up every size.
      for (int size = Graph.MAX_BATCH; provider == Provider.TENSORRT && size > 2; size--) {
        var unused = graph.run(Collections.nCopies(size, blank));
      }
      probe(member, List.of(blank));
      probe(member, List.of(noise(spec, new Random(1)), blank));
    } catch (RuntimeException e) {
      graph.close();
      throw e;
    }
  }

  FrameSpec spec() {
    return spec;
  }

  List<NetworkOutput> infer(List<Frame> windows) {
    if (windows.isEmpty()) {
      return List.of();
    }
    if (spec instanceof ChannelSpec channels) {
      return windows.stream().map(frame -> pool(channels.picturesIn(frame.getImages()))).toList();
    }
    String id = spec.id();
    Map<String, float[]> outputs =
        graph.run(windows.stream().map(frame -> frame.getImages().get(id)).toList());
    FloatBuffer logits = FloatBuffer.wrap(requireNonNull(outputs.get(Scorer.LOGITS)));
    float[] shares = outputs.get(Scorer.DERIVATIONS);
    return IntStream.range(0, windows.size())
        .mapToObj(
            w ->
                new NetworkOutput(
                    logits.slice(w * classes.size(), classes.size()),
                    shares == null ? Map.of() : sharesByName(shares, w, windows.get(w))))
        .toList();
  }

  long engineNanos(List<Frame> windows) {
    return graph.timeNanos(
        windows.stream().flatMap(frame -> spec.imagesIn(frame.getImages()).stream()).toList());
  }

  @Override
  public void close() {
    graph.close();
  }

  private void probe(Member member, List<ByteBuffer> images) {
    Map<String, float[]> outputs = graph.run(images);
    float[] logits = outputs.get(Scorer.LOGITS);
    float[] shares = outputs.get(Scorer.DERIVATIONS);
    if (logits == null
        || logits.length != images.size() * classes.size()
        || (shares != null && shares.length != images.size() * Montage.DOUBLE_BANANA.size())) {
      throw new EngineException(
          member.graph() + " does not have the outputs that the manifest implies");
    }
    if (!isFinite(logits, member.weight()) || (shares != null && !isFinite(shares, 1))) {
      throw new EngineException(member.graph() + " gives a score that is not a number");
    }
  }

  /** An image of arbitrary values, since a blank one leaves most of a network's weights untried. */
  static ByteBuffer noise(FrameSpec spec, Random random) {
    byte[] packed = new byte[spec.packedSize()];
    random.nextBytes(packed);
    if (spec instanceof ProfileSpec) {
      // A packed profile starts with the number of its derivations.
      packed[0] = spec.shape().get(0).byteValue();
    }
    return ByteBuffer.wrap(packed);
  }

  private static boolean isFinite(float[] values, double weight) {
    return IntStream.range(0, values.length)
        .allMatch(i -> Float.isFinite((float) (weight * values[i])));
  }

  /** Runs the derivations of one frame as a batch, which is large enough without other frames. */
  private NetworkOutput pool(Map<String, ByteBuffer> pictures) {
    float[] logits =
        pictures.isEmpty()
            ? new float[0]
            : requireNonNull(graph.run(List.copyOf(pictures.values())).get(Scorer.LOGITS));
    return ChannelPool.of(List.copyOf(pictures.keySet()), logits, classes);
  }

  private Map<String, Float> sharesByName(float[] shares, int window, Frame frame) {
    List<String> names = Montage.DOUBLE_BANANA;
    Map<String, Float> byName = new HashMap<>();
    if (spec instanceof ProfileSpec profile) {
      profile
          .derivationsIn(frame.getImages())
          .forEach((name, plane) -> byName.put(name, shares[window * names.size() + plane]));
      return byName;
    }
    for (int d = 0; d < names.size(); d++) {
      float share = shares[window * names.size() + d];
      if (share > 0) {
        byName.put(names.get(d), share);
      }
    }
    return byName;
  }
}
