package io.ictus.training.paper;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MrpSpec;
import io.ictus.signal.picture.HilbertAndRecurrence;
import io.ictus.signal.picture.Picture;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Preset;
import io.ictus.training.segment.Publication;
import java.util.Locale;
import org.apiguardian.api.API;

/** The five papers, and how each runs its experiment. */
@API(status = INTERNAL)
public enum Paper {
  /** Wang et al. 2023. */
  STCARN(Architecture.STCARN, 2),
  /** Huang et al. 2023. */
  MRP_NET(Architecture.MRP_NET_SINGLE, 4),
  /** Zhang et al. 2024. */
  PMM(Architecture.PMM, 8),
  /** Ilakiyaselvan et al. 2020. */
  RPS_ALEXNET(Architecture.RPS_ALEXNET, 20),
  /** Sun et al. 2024. */
  HG_SANET(Architecture.HG_SANET, 3);

  private static final int MRP_STEP = 100;
  private static final int HG_STEP = 128;
  private static final int HG_BERN_SAMPLES = 1024;

  /**
   * Kramer's segments are no longer than the paper's window of 10 s, so a shorter window is used.
   */
  private static final FrameSpec KRAMER_PLOT = new MrpSpec(2, 128);

  private static final int KRAMER_WINDOWS_A_SECOND = 8;

  private final Architecture singleChannel;
  private final int epochs;

  Paper(Architecture singleChannel, int epochs) {
    this.singleChannel = singleChannel;
    this.epochs = epochs;
  }

  /** The network for a collection. Throws {@link InvalidInputException} if it has none. */
  Architecture architecture(Publication data) {
    if (this == STCARN && data != Publication.SCALP) {
      throw new InvalidInputException(
          "stcarn takes labelled scalp recordings with 10-20 electrodes, not " + data);
    }
    if (this == MRP_NET && data.isMultichannel()) {
      return Architecture.MRP_NET;
    }
    if (this != STCARN && data.isMultichannel()) {
      throw new InvalidInputException(
          "%s takes single-channel segments, not %s; `ictus train` and `ictus evaluate` run it on those"
              .formatted(this, data));
    }
    return singleChannel;
  }

  WindowExtractor extractor(Publication data, Preset preset) {
    if (data == Publication.ECOG_KRAMER) {
      return WindowExtractor.throughSignalPath(KRAMER_PLOT, KRAMER_WINDOWS_A_SECOND);
    }
    FrameSpec frame = architecture(data).frame(preset);
    if (!(frame instanceof ChannelSpec spec)) {
      return WindowExtractor.throughSignalPath(frame, 1);
    }
    Picture picture = spec.picture();
    if (picture instanceof HilbertAndRecurrence images && data == Publication.BERN_BARCELONA) {
      return WindowExtractor.asRecorded(
          new HilbertAndRecurrence(HG_BERN_SAMPLES, images.side()), HG_BERN_SAMPLES);
    }
    return WindowExtractor.asRecorded(
        picture, this == MRP_NET ? MRP_STEP : this == HG_SANET ? HG_STEP : picture.samples());
  }

  /** How often a compact network sees each training window. */
  int epochs() {
    return epochs;
  }

  /** Whether the paper reports accuracy by a majority vote over each recording's windows. */
  boolean votes() {
    return this == HG_SANET;
  }

  /** How the paper splits such data. */
  public Split split(Publication data) {
    return votes() || (this == MRP_NET && data.isMultichannel()) ? Split.RECORDING : Split.WINDOW;
  }

  /** Whether the paper itself ran on this collection. */
  boolean ranOn(Publication data) {
    return switch (data) {
      case BONN -> this != STCARN;
      case UCI -> this == PMM;
      case BERN_BARCELONA -> this == HG_SANET;
      case SWEC_ETHZ -> this == MRP_NET;
      // STCARN's experiment is on three and five states, which need hours before each seizure.
      case DELHI, ECOG_KRAMER, SCALP -> false;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
