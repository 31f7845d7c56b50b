package io.ictus.cli.options;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.model.bundle.ModelBundle;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which derivation the single-channel networks read. */
@API(status = INTERNAL)
public final class ChannelOption {
  private static final String ALL = "all";

  @Option(
      names = "--channel",
      paramLabel = "NAME",
      description =
          "The derivation that single-channel networks read, such as F7-T7, or all to pool every one. Default: as the model was trained, which is all unless chosen then.")
  private @Nullable String name;

  boolean isGiven() {
    return name != null;
  }

  public FrameSpec applyTo(FrameSpec frame) {
    return isGiven() ? frame.on(chosen()) : frame;
  }

  public ModelBundle applyTo(ModelBundle bundle) {
    return isGiven() ? bundle.with(bundle.manifest().on(chosen())) : bundle;
  }

  /** Throws if --channel was given, and none of the frames is of a single channel. */
  public void requireUse(List<FrameSpec> frames) {
    if (isGiven() && frames.stream().noneMatch(ChannelSpec.class::isInstance)) {
      throw new InvalidInputException(
          "--channel has no meaning without a single-channel network, such as pmm");
    }
  }

  private @Nullable String chosen() {
    return ALL.equalsIgnoreCase(name) ? null : name;
  }
}
