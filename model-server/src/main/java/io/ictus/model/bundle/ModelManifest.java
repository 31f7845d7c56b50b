package io.ictus.model.bundle;

import com.fasterxml.jackson.databind.JsonNode;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.alert.Sensitivity;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Everything about a model but its weights.
 *
 * @param classes what each member's logits stand for, in order
 * @param members networks whose logits are added, each times its weight
 * @param policy the alert settings in use
 * @param sensitivities the settings that a user may choose from
 * @param training how the model was made
 * @param figures what was measured with it
 */
public record ModelManifest(
    int formatVersion,
    String name,
    List<String> classes,
    List<Member> members,
    AlertSettings policy,
    Map<Sensitivity, AlertSettings> sensitivities,
    JsonNode training,
    JsonNode figures) {
  public static final int FORMAT_VERSION = 1;
  public static final String ICTAL = "ictal";

  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  /**
   * One network. Its graph takes a batch of images and returns {@code logits}, and perhaps {@code
   * derivations}: the share that each derivation of the double banana had in them.
   *
   * @param graph the name of its ONNX file in the bundle
   * @param frame the id of the {@link FrameSpec} it takes
   */
  public record Member(
      String architecture,
      String preset,
      String graph,
      String sha256,
      String frame,
      double weight) {
    public Member {
      requireName("a graph's file name", graph);
      FrameSpec.parse(frame);
      if (!Double.isFinite(weight)) {
        throw new InvalidInputException("a member's weight is " + weight);
      }
    }

    public FrameSpec frameSpec() {
      return FrameSpec.parse(frame);
    }
  }

  public ModelManifest {
    requireName("a model's name", name);
    classes = List.copyOf(classes);
    members = List.copyOf(members);
    sensitivities = Collections.unmodifiableMap(new TreeMap<>(sensitivities));
    if (!classes.contains(ICTAL) || classes.size() < 2 || members.isEmpty()) {
      throw new InvalidInputException("a model needs a member, the class \"ictal\" and one other");
    }
  }

  /** The same model with one of its {@link #sensitivities} in use. */
  public ModelManifest at(Sensitivity sensitivity) {
    AlertSettings chosen = sensitivities.get(sensitivity);
    if (chosen == null) {
      throw new InvalidInputException(
          "model " + name + " has no settings for " + sensitivity + " sensitivity");
    }
    return new ModelManifest(
        formatVersion, name, classes, members, chosen, sensitivities, training, figures);
  }

  /** The frames that the members take, each once. */
  public List<FrameSpec> frames() {
    return members.stream().map(Member::frameSpec).distinct().toList();
  }

  /** Throws {@link InvalidInputException} unless the text is safe as a file name. */
  public static void requireName(String what, String text) {
    if (!NAME.matcher(text).matches()) {
      throw new InvalidInputException(
          what + " must be 1 to 64 letters, digits and . _ -, not \"" + text + "\"");
    }
  }
}
