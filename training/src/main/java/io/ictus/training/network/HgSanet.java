package io.ictus.training.network;

import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.picture.HilbertAndRecurrence;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * HG-SANet of Sun et al. (2024), section 2.2.3: two parallel CNNs on the Hilbert spectrum, a
 * residual one on the grayscale recurrence plot, and self-attention among the three. The sizes are
 * Ictus's.
 *
 * @param width filters in each branch's first block
 * @param side pixels along each image's edge
 */
record HgSanet(int width, int side) implements Design {
  private static final int SAMPLES = 512;
  private static final int HEADS = 2;
  private static final Kernel POOL = Kernel.square(2).stride(2).unpadded();

  @Override
  public FrameSpec frame() {
    return new ChannelSpec(new HilbertAndRecurrence(SAMPLES, side), null);
  }

  @Override
  public Outputs apply(Tensor images, int classes) {
    List<Tensor> planes = images.split(1, 2);
    Tensor tokens =
        Tensor.concat(
            1,
            List.of(
                spectrumBranch(planes.get(0), Kernel.row(5).stride(1, 2)),
                spectrumBranch(planes.get(0), Kernel.square(3).stride(1, 2)),
                recurrenceBranch(planes.get(1))));

    // Equations 9 to 13.
    int features = tokens.size(2);
    Tensor fused =
        Attention.heads(
            tokens.denseEach(features),
            tokens.denseEach(features),
            tokens.denseEach(features),
            HEADS);
    return new Outputs(fused.add(tokens).reshape(3 * features).relu().dense(classes), null);
  }

  /** Averages over time only, because the frequency of a rhythm matters and must be kept. */
  private Tensor spectrumBranch(Tensor spectrum, Kernel first) {
    Tensor x = spectrum.conv(width, first, 1).norm().relu().maxPool(POOL);
    x = x.conv(2 * width, first.stride(1), 1).norm().relu().maxPool(POOL);
    x = x.conv(4 * width, first.stride(1), 1).norm().relu().maxPool(POOL);
    return token(x.sum(3).scale(1.0 / x.size(3)).reshape(x.size(1) * x.size(2)).dropout(0.1));
  }

  private Tensor recurrenceBranch(Tensor plot) {
    Tensor x = plot.conv(width, 5, 2).norm().relu();
    x = Residual.block(x, 2 * width, 2, UnaryOperator.identity());
    x = Residual.block(x, 4 * width, 2, UnaryOperator.identity());
    return token(x.globalAverage());
  }

  private Tensor token(Tensor features) {
    return features.dense(8 * width).norm().reshape(1, 8 * width);
  }
}
