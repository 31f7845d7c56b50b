package io.ictus.training.network;

import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.picture.PhasePortrait;

/**
 * AlexNet (Krizhevsky et al. 2012) on phase portraits, as Ilakiyaselvan et al. (2020) use it.
 *
 * @param published whether to use Caffe's layers, which ImageNet weights fit. Otherwise the layers
 *     are narrower and ungrouped, and batch normalisation replaces local response normalisation, so
 *     that they can be trained from scratch in a minute.
 */
record AlexNet(boolean published) implements Design {
  private static final int SAMPLES = 510;
  private static final Kernel POOL = Kernel.square(3).stride(2).unpadded();

  @Override
  public FrameSpec frame() {
    return new ChannelSpec(new PhasePortrait(SAMPLES, published ? 227 : 63), null);
  }

  @Override
  public double learningRate() {
    return published ? 1e-4 : Design.super.learningRate();
  }

  @Override
  public Outputs apply(Tensor images, int classes) {
    Tensor x = published ? caffe(images) : narrow(images);
    int units = published ? 4096 : 128;
    double dropout = published ? 0.5 : 0.1;
    x = x.reshape(x.size(1) * x.size(2) * x.size(3));
    x = x.dense(units).relu().dropout(dropout);
    x = x.dense(units).relu().dropout(dropout);
    return new Outputs(x.dense(classes), null);
  }

  private static Tensor caffe(Tensor images) {
    Tensor x = images.scale(128); // 0 to 255, as ImageNet weights expect
    x =
        x.conv(96, Kernel.square(11).stride(4).unpadded(), 1)
            .relu()
            .localNorm()
            .maxPool(POOL); // 27
    x = x.conv(256, Kernel.square(5), 2).relu().localNorm().maxPool(POOL); // 13
    x = x.conv(384, Kernel.square(3), 1).relu();
    x = x.conv(384, Kernel.square(3), 2).relu();
    return x.conv(256, Kernel.square(3), 2).relu().maxPool(POOL); // 6
  }

  private static Tensor narrow(Tensor images) {
    Tensor x = images.conv(16, 5, 2).norm().relu().maxPool(POOL); // 15
    x = x.conv(32, 5, 1).norm().relu().maxPool(POOL); // 7
    x = x.conv(48, 3, 1).norm().relu();
    x = x.conv(48, 3, 1).norm().relu();
    return x.conv(32, 3, 1).norm().relu().maxPool(POOL); // 3
  }
}
