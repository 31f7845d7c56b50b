package io.ictus.training.run;

import com.fasterxml.jackson.databind.node.NullNode;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.bundle.ModelManifest;
import io.ictus.model.bundle.ModelManifest.Member;
import io.ictus.signal.InvalidInputException;
import io.ictus.training.data.Recording;
import io.ictus.training.fit.Recipe;
import io.ictus.training.fit.Trainer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The networks that make up a model, before they are trained. */
public record Ensemble(List<Part> parts) {
  /** A network, and its say relative to the others. */
  public record Part(Recipe recipe, double weight) {
    public Part {
      if (!(weight > 0 && Double.isFinite(weight))) {
        throw new InvalidInputException("a network's weight must be positive, not " + weight);
      }
    }
  }

  public Ensemble {
    parts = List.copyOf(parts);
  }

  /** Trains every part. The bundle's alert settings are placeholders. */
  ModelBundle train(List<Recording> recordings, Workshop workshop, String stage)
      throws IOException {
    double total = parts.stream().mapToDouble(Part::weight).sum();
    List<Member> members = new ArrayList<>();
    Map<String, byte[]> graphs = new HashMap<>();
    for (Part part : parts) {
      Recipe recipe = part.recipe();
      byte[] graph =
          new Trainer(recipe, recordings, workshop.folder())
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
            Recipe.CLASSES,
            members,
            Thresholds.PATTERN,
            Map.of(),
            NullNode.getInstance(),
            NullNode.getInstance()),
        graphs);
  }
}
