package io.ictus.training.run;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.model.bundle.ModelManifest.Member;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.training.data.Recording;
import io.ictus.training.example.ExampleSampler;
import io.ictus.training.example.ExampleSource;
import io.ictus.training.fit.InitialWeights;
import io.ictus.training.fit.Recipe;
import io.ictus.training.fit.Trainer;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Preset;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The networks that make up a model, before they are trained. */
@API(status = INTERNAL)
public record Ensemble(List<Part> parts) {
  /**
   * A profile-net trains on sequences, in which each second counts as an example. In adaptation, it
   * gets this many seconds for each window that another network would get.
   */
  private static final int SECONDS_PER_WINDOW = 100;

  /**
   * A network, and its weight in the ensemble relative to the others.
   *
   * @param initialWeights null to start from random weights
   */
  public record Part(Recipe recipe, double weight, @Nullable InitialWeights initialWeights) {
    public Part(Recipe recipe, double weight) {
      this(recipe, weight, null);
    }

    public Part {
      if (!(weight > 0 && Double.isFinite(weight))) {
        throw new InvalidInputException("a network's weight must be positive, not " + weight);
      }
    }
  }

  public Ensemble {
    parts = List.copyOf(parts);
  }

  /** The members of an existing bundle, each to be trained on more examples. */
  static Ensemble of(ModelManifest manifest, int examples, int seed) {
    return new Ensemble(
        manifest.members().stream()
            .map(
                member ->
                    new Part(
                        new Recipe(
                            named(Architecture.values(), member.architecture()),
                            named(Preset.values(), member.preset()),
                            member.frameSpec() instanceof ProfileSpec
                                ? SECONDS_PER_WINDOW * examples
                                : examples,
                            seed,
                            member.frameSpec()),
                        member.weight()))
            .toList());
  }

  /** The alert settings that suit its networks, with a placeholder for the threshold. */
  public AlertSettings pattern() {
    return frames().stream().anyMatch(ProfileSpec.class::isInstance)
        ? Thresholds.PROFILE_PATTERN
        : Thresholds.PATTERN;
  }

  /** Refuses, before any training, a recording that the networks could not score. */
  void check(List<Recording> recordings) throws IOException {
    for (Recording recording : recordings) {
      SignalFormat format = recording.reader().format();
      InvalidInputException.check(recording.file(), () -> SignalPath.check(format, frames()));
    }
  }

  private List<FrameSpec> frames() {
    return parts.stream().map(part -> part.recipe().frame()).distinct().toList();
  }

  /** Records how the parts were trained in a manifest's {@code training} object. */
  void describeIn(ObjectNode training) {
    parts.stream()
        .map(part -> part.recipe().examples())
        .forEach(training.putArray("examples")::add);
    parts.stream().map(part -> part.recipe().seed()).forEach(training.putArray("seeds")::add);
    parts.stream()
        .flatMap(part -> Stream.ofNullable(part.initialWeights()))
        .forEach(weights -> training.put("initialWeightsSha256", weights.sha256()));
  }

  /** Trains every part to detect seizures. The bundle's alert settings are placeholders. */
  ModelBundle train(List<Recording> recordings, Workshop workshop, String stage)
      throws IOException {
    return train(spec -> new ExampleSampler(recordings, spec), null, null, workshop, stage);
  }

  /**
   * Trains every part. If {@code start} is given, each part begins with the weights of that
   * bundle's member at the same index.
   */
  ModelBundle train(
      Function<FrameSpec, ExampleSource> examples,
      @Nullable ModelBundle start,
      ModelManifest.@Nullable Predictor predictor,
      Workshop workshop,
      String stage)
      throws IOException {
    List<String> classes = List.of();
    double total = parts.stream().mapToDouble(Part::weight).sum();
    List<Member> members = new ArrayList<>();
    Map<String, byte[]> graphs = new HashMap<>();
    for (Part part : parts) {
      Recipe recipe = part.recipe();
      ExampleSource source = examples.apply(recipe.frame());
      classes = source.classes();
      InitialWeights initial = part.initialWeights();
      byte[] weights =
          start != null
              ? start.graph(start.manifest().members().get(members.size()))
              : initial == null ? null : initial.fitTo(recipe, classes.size());
      byte[] graph =
          new Trainer(recipe, source, workshop.folder(), weights)
              .train(workshop.progress().apply(stage + ": training " + recipe.architecture()));
      String file = (members.size() + 1) + "-" + recipe.architecture() + ".onnx";
      graphs.put(file, graph);
      members.add(
          new Member(
              recipe.architecture().toString(),
              recipe.preset().toString(),
              file,
              ModelBundle.sha256(graph),
              recipe.frame().id(),
              part.weight() / total));
    }
    return new ModelBundle(
        new ModelManifest(
            ModelManifest.FORMAT_VERSION,
            "untuned",
            classes,
            members,
            pattern(),
            Map.of(),
            JsonNodeFactory.instance.objectNode(),
            JsonNodeFactory.instance.objectNode(),
            predictor),
        graphs);
  }

  private static <T> T named(T[] values, String name) {
    return Stream.of(values)
        .filter(value -> value.toString().equals(name))
        .findAny()
        .orElseThrow(() -> new InvalidInputException("this Ictus cannot train \"" + name + "\""));
  }
}
