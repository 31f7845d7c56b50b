package io.ictus.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.StayChange;
import io.ictus.schemas.state.StayEvent;
import io.ictus.schemas.stay.Stays;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.frame.FrameSpec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WardTest {
  @Test
  void aDetectorIsRefusedAsAPredictor() throws IOException {
    try (Scorer detector = load(ModelBundle.open(ModelBundle.DEFAULT))) {
      assertThatThrownBy(() -> new Ward(detector, Map.of(), Map.of("b", detector), List.of()))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("cannot predict");
    }
  }

  @Test
  void eachBedGetsItsOwnModelsAndASimulatedPredictorScoresNothingReal() throws IOException {
    ModelBundle general = ModelBundle.open(ModelBundle.DEFAULT);
    ModelBundle own =
        general.with(
            general
                .manifest()
                .described("own", general.manifest().training(), general.manifest().figures()));
    try (Ward ward =
        new Ward(
            load(general),
            Map.of("b", load(own)),
            Map.of("b", load(ModelBundle.open(ModelBundle.DEMO_PREDICTOR))),
            List.of())) {
      Map<String, ByteBuffer> blank =
          ward.frames().stream()
              .collect(
                  Collectors.toMap(FrameSpec::id, spec -> ByteBuffer.allocate(spec.packedSize())));
      BiFunction<String, Origin, Frame> frame =
          (bed, origin) ->
              new Frame(
                  new SessionRef(bed, bed + origin, origin, 0L, null, false, 1.0),
                  1L,
                  blank,
                  false,
                  null);
      List<Score> scores =
          ward.score(
              List.of(
                  frame.apply("b", Origin.LIVE),
                  frame.apply("a", Origin.SIMULATED),
                  frame.apply("b", Origin.SIMULATED),
                  frame.apply("b", Origin.REPLAY)));
      assertThat(scores)
          .extracting(Score::getModel)
          .containsExactly("own", "default", "own", "own");
      assertThat(scores)
          .extracting(score -> score.getPrediction().isPresent())
          .containsExactly(false, false, true, false);
      assertThat(ward.describePrediction())
          .contains("b (simulated sessions only)", "off on other beds");

      ward.assign("a", "own");
      ward.assign("b", "never loaded");
      List<Frame> both = List.of(frame.apply("a", Origin.LIVE), frame.apply("b", Origin.LIVE));
      assertThat(ward.score(both)).extracting(Score::getModel).containsExactly("own", "own");
      ward.assign("a", null);
      assertThat(ward.score(both)).extracting(Score::getModel).containsExactly("default", "own");

      SignalFormat unpaired = new SignalFormat(List.of("C3-M2"), 256);
      assertThatThrownBy(() -> ward.check("b", unpaired)).isInstanceOf(InvalidInputException.class);
      modelsGoWithTheirPatient(
          ward, List.of(frame.apply("a", Origin.SIMULATED), frame.apply("b", Origin.SIMULATED)));
      assertThatCode(() -> ward.check("b", unpaired))
          .as("once the predictor's patient has left")
          .doesNotThrowAnyException();
    }
  }

  @Test
  void aReplacementKeepsItsPredecessorsBedsAndMustTakeFramesThatAreBuilt() throws IOException {
    ModelBundle general = ModelBundle.open(ModelBundle.DEFAULT);
    Function<String, Scorer> named =
        name ->
            load(
                general.with(
                    general
                        .manifest()
                        .described(
                            name, general.manifest().training(), general.manifest().figures())));
    Scorer spare = named.apply("spare");
    try (Ward ward = new Ward(load(general), Map.of(), Map.of(), List.of(spare));
        Ward narrow = new Ward(load(ModelBundle.open(ModelBundle.DEMO_PREDICTOR)));
        Scorer namesake = load(general)) {
      assertThatThrownBy(() -> narrow.replace(narrow.detector(), namesake))
          .hasMessageContaining("not being built");
      assertThatThrownBy(() -> ward.replace(spare, namesake))
          .hasMessageContaining("two models are called");
      ward.assign("a", "spare");
      ward.replace(spare, named.apply("better"));
      Map<String, ByteBuffer> blank =
          ward.frames().stream()
              .collect(
                  Collectors.toMap(FrameSpec::id, spec -> ByteBuffer.allocate(spec.packedSize())));
      assertThat(
              ward.score(
                  Stream.of("a", "b")
                      .map(
                          bed ->
                              new Frame(
                                  new SessionRef(bed, bed, Origin.LIVE, 0L, null, false, 1.0),
                                  1L,
                                  blank,
                                  false,
                                  null))
                      .toList()))
          .extracting(Score::getModel)
          .containsExactly("better", "default");
      assertThat(ward.detectorNames()).containsExactly("default", "better");
    }
  }

  @Test
  void aDischargeLeavesABedItsDetectorIfNoOtherCanScoreIt() throws IOException {
    Scorer narrow = load(ModelBundle.open(ModelBundle.DEMO_PREDICTOR));
    try (Ward ward =
        new Ward(
            load(ModelBundle.open(ModelBundle.DEFAULT)),
            Map.of("b", narrow),
            Map.of(),
            List.of())) {
      Stays stays = new Stays();
      ward.follow(stays);
      List<String> own = List.of(narrow.manifest().name());
      for (StayChange change : List.of(StayChange.ADMITTED, StayChange.DISCHARGED)) {
        stays.add(new StayEvent("1", change, "p", "b", "x", 1L, Map.of(), own), 1);
      }
      Frame whole =
          new Frame(
              new SessionRef("b", "b", Origin.LIVE, 0L, null, false, 1.0),
              1L,
              ward.frames().stream()
                  .collect(
                      Collectors.toMap(
                          FrameSpec::id, spec -> ByteBuffer.allocate(spec.packedSize()))),
              false,
              null);
      assertThat(ward.score(List.of(whole, only(whole, narrow.manifest().frames().get(0).id()))))
          .extracting(Score::getModel)
          .containsExactly("default", own.get(0));
    }
  }

  private static Frame only(Frame frame, String... kept) {
    Map<String, ByteBuffer> images = new HashMap<>(frame.getImages());
    images.keySet().retainAll(List.of(kept));
    return new Frame(frame.getSession(), 1L, images, false, null);
  }

  /**
   * Takes a ward in which bed b has a detector and a predictor, and a frame each of beds a and b.
   */
  private static void modelsGoWithTheirPatient(Ward ward, List<Frame> frames) {
    Stays stays = new Stays();
    ward.follow(stays);
    List<String> own = List.of("own", ward.predictorName("b").orElseThrow());
    Supplier<List<String>> models =
        () ->
            ward.score(frames).stream()
                .map(score -> score.getModel() + (score.getPrediction().isPresent() ? "+" : ""))
                .toList();

    stays.add(new StayEvent("1", StayChange.ADMITTED, "p", "b", "x", 10L, Map.of(), List.of()), 10);
    assertThat(models.get()).containsExactly("default", "own+");

    ward.assign("b", "own", 15);
    stays.add(new StayEvent("1", StayChange.MOVED, "", "a", "x", 20L, Map.of(), own), 20);
    stays.add(new StayEvent("2", StayChange.ADMITTED, "q", "b", "x", 30L, Map.of(), List.of()), 30);
    assertThat(models.get()).containsExactly("own+", "default");
    assertThat(ward.describePrediction()).startsWith("prediction armed on a (");

    Frame unpaired = only(frames.get(0), "profile-16s", "mrp-10s-160");
    ward.check(unpaired);
    assertThat(ward.score(List.of(unpaired)).get(0).getPrediction())
        .as("where the predictor cannot score the new bed")
        .isEmpty();

    stays.add(new StayEvent("1", StayChange.DISCHARGED, "", "a", "x", 40L, Map.of(), own), 40);
    ward.assign("b", "own", 45);
    assertThat(models.get()).containsExactly("default", "own");
    assertThat(ward.describePrediction()).isEqualTo("prediction off");
  }

  private static Scorer load(ModelBundle bundle) {
    return Scorer.load(bundle, List.of(Provider.CPU));
  }
}
