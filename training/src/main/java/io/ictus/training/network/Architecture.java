package io.ictus.training.network;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.MrpSpec;
import io.ictus.signal.frame.RhythmSpec;
import io.ictus.signal.picture.RecurrencePlot;
import java.util.Locale;
import org.apiguardian.api.API;

/** The networks that can be trained. */
@API(status = INTERNAL)
public enum Architecture {
  STCARN,
  MRP_NET,
  RHYTHM_NET,
  SPECTRUM_NET,
  MRP_NET_SINGLE,
  PMM,
  RPS_ALEXNET,
  HG_SANET,
  PROFILE_NET;

  Design design(Preset preset) {
    boolean paper = preset == Preset.PAPER;
    return switch (this) {
      case STCARN -> paper ? new Stcarn(64, 16, 256) : new Stcarn(8, 4, 32);
      case MRP_NET -> new MrpNet(paper ? 64 : 8, new MrpSpec(10, paper ? 640 : 160));
      case MRP_NET_SINGLE ->
          new MrpNet(
              paper ? 64 : 8, new ChannelSpec(new RecurrencePlot(500, paper ? 640 : 96), null));
      case PMM -> paper ? new Pmm(128, 8) : new Pmm(32, 4);
      case RPS_ALEXNET -> new AlexNet(paper);
      case HG_SANET -> paper ? new HgSanet(32, 256) : new HgSanet(8, 64);
      case PROFILE_NET -> new ProfileNet();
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
