package io.ictus.model.bundle;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.ictus.model.alert.AlertSettings;
import io.ictus.model.alert.PreictalSettings;
import io.ictus.model.alert.Sensitivity;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a model but its weights.
 *
 * @param classes what each member's logits stand for, in order
 * @param members networks whose logits are added, each times its weight
 * @param policy the alert settings in use
 * @param sensitivities the settings that a user may choose from
 * @param training how the model was made
 * @param figures what was measured with it
 * @param predictor null unless the model predicts seizures
 */
@API(status = INTERNAL)
public record ModelManifest(
    int formatVersion,
    String name,
    List<String> classes,
    List<Member> members,
    AlertSettings policy,
    Map<Sensitivity, AlertSettings> sensitivities,
    JsonNode training,
    JsonNode figures,
    @JsonSetter(nulls = Nulls.SET) @Nullable Predictor predictor) {
  public static final int FORMAT_VERSION = 1;
  public static final String ICTAL = "ictal";

  /** The prefix of each preictal class's name. The rest of the name is the class's time band. */
  public static final String PREICTAL = "preictal";

  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  /**
   * One network of the model. Its graph takes a batch of images and returns {@code logits}. It may
   * also return {@code derivations}: how much each derivation of the double banana, or each plane
   * of a profile frame, contributed to the logits.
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

  /**
   * The settings of a model that predicts seizures.
   *
   * @param passedChanceTest whether the model beat chance on its patient's later seizures
   * @param simulatedOnly whether the model was trained on simulated EEG, and so may score only
   *     simulated sessions
   */
  public record Predictor(
      PreictalSettings policy, boolean passedChanceTest, boolean simulatedOnly) {}

  public ModelManifest {
    requireName("a model's name", name);
    classes = List.copyOf(classes);
    members = List.copyOf(members);
    sensitivities = Collections.unmodifiableMap(new TreeMap<>(sensitivities));
    if (!classes.contains(ICTAL) || classes.size() < 2 || members.isEmpty()) {
      throw new InvalidInputException("a model needs a member, the class \"ictal\" and one other");
    }
    if ((predictor != null) != classes.stream().anyMatch(label -> label.startsWith(PREICTAL))) {
      throw new InvalidInputException(
          "a model has preictal classes if and only if it has predictor settings");
    }
  }

  /** The same model with one of its {@link #sensitivities} in use. */
  public ModelManifest at(Sensitivity sensitivity) {
    AlertSettings chosen = sensitivities.get(sensitivity);
    if (chosen == null) {
      throw new InvalidInputException(
          "model " + name + " has no settings for " + sensitivity + " sensitivity");
    }
    return tuned(chosen, sensitivities);
  }

  /** The same networks with other alert settings. */
  public ModelManifest tuned(
      AlertSettings newPolicy, Map<Sensitivity, AlertSettings> newSensitivities) {
    return new ModelManifest(
        formatVersion,
        name,
        classes,
        members,
        newPolicy,
        newSensitivities,
        training,
        figures,
        predictor);
  }

  /** The same model with another name, training description and figures. */
  public ModelManifest described(String newName, JsonNode newTraining, JsonNode newFigures) {
    return new ModelManifest(
        formatVersion,
        newName,
        classes,
        members,
        policy,
        sensitivities,
        newTraining,
        newFigures,
        predictor);
  }

  /** The same model with other predictor settings. */
  public ModelManifest as(Predictor newPredictor) {
    return new ModelManifest(
        formatVersion,
        name,
        classes,
        members,
        policy,
        sensitivities,
        training,
        figures,
        newPredictor);
  }

  /**
   * The same model with its single-channel networks restricted to one derivation. Given null, they
   * score every derivation.
   */
  public ModelManifest on(@Nullable String channel) {
    List<Member> restricted =
        members.stream()
            .map(
                m ->
                    new Member(
                        m.architecture(),
                        m.preset(),
                        m.graph(),
                        m.sha256(),
                        m.frameSpec().on(channel).id(),
                        m.weight()))
            .toList();
    // What was measured on other derivations does not hold for these.
    JsonNode valid = restricted.equals(members) ? figures : JsonNodeFactory.instance.objectNode();
    return new ModelManifest(
        formatVersion,
        name,
        classes,
        restricted,
        policy,
        sensitivities,
        training,
        valid,
        predictor);
  }

  /** Returns the manifest in the form in which a bundle stores it. */
  public JsonNode toJson() {
    return new ObjectMapper().valueToTree(this);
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
