package io.ictus.training.network;

import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.RhythmSpec;
import java.util.Locale;

/** The networks that can be trained. */
public enum Architecture {
  STCARN,
  MRP_NET,
  RHYTHM_NET,
  SPECTRUM_NET;

  Design design(Preset preset) {
    boolean paper = preset == Preset.PAPER;
    return switch (this) {
      case STCARN -> paper ? new Stcarn(64, 16, 256) : new Stcarn(8, 4, 32);
      case MRP_NET -> paper ? new MrpNet(64, 640) : new MrpNet(8, 160);
      case RHYTHM_NET -> new DerivationNet(new RhythmSpec(DerivationNet.SECONDS));
      case SPECTRUM_NET -> new DerivationNet(new MasSpec(DerivationNet.SECONDS));
    };
  }

  /** The images that the network takes. */
  public FrameSpec frame(Preset preset) {
    return design(preset).frame();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
