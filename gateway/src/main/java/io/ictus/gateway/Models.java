package io.ictus.gateway;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.report.ModelCard;
import io.ictus.signal.frame.FrameSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;

/**
 * What the gateway knows of the model servers' models.
 *
 * @param names the detectors that a bed can be given
 * @param configuredFor names the one that a bed has unless it is given another
 * @param frames what they take, by which a recording is refused before it is replayed
 * @param predictorFor names the predictor that is configured for a bed, if one is
 * @param cards gives what each detector's bundle says of it at present, by its name
 */
@API(status = INTERNAL)
public record Models(
    List<String> names,
    UnaryOperator<String> configuredFor,
    List<FrameSpec> frames,
    Function<String, Optional<String>> predictorFor,
    Supplier<Map<String, ModelCard>> cards) {
  /** Describes model servers without predictors, whose error rates are not known. */
  public Models(List<String> names, UnaryOperator<String> configuredFor, List<FrameSpec> frames) {
    this(names, configuredFor, frames, bed -> Optional.empty(), Map::of);
  }

  /** Names the detector of beds that have none of their own. No bed has an empty name. */
  public String defaultDetector() {
    return configuredFor.apply("");
  }

  /** Names the detector that is configured for this bed alone, if one is. */
  public Optional<String> ownDetector(String bed) {
    return Optional.of(configuredFor.apply(bed)).filter(name -> !name.equals(defaultDetector()));
  }
}
