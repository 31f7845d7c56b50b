package io.ictus.signal.frame;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.montage.ChannelLabel;
import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import io.ictus.signal.picture.Picture;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Specifies a single-channel picture of every derivation, or of one chosen derivation. A frame
 * holds each picture under the key {@code id/name}. Under the id alone it holds an empty image,
 * which marks that the specification was applied. A derivation has no picture while it is flat or
 * its window is still filling.
 *
 * @param channel the chosen derivation; null for all
 */
@API(status = INTERNAL)
public record ChannelSpec(Picture picture, @Nullable String channel) implements FrameSpec {
  /**
   * The sampling rate of the Bonn recordings. The papers give their window lengths and delays in
   * samples at this rate.
   */
  public static final double RATE_HZ = 173.61;

  static final char CHOSEN = '@';

  private static final char NAMED = '/';
  private static final int MAX_NAME_LENGTH = 80;

  public ChannelSpec {
    if (channel != null && (channel.isBlank() || channel.length() > MAX_NAME_LENGTH)) {
      throw new InvalidInputException(
          "a channel's name has 1 to " + MAX_NAME_LENGTH + " characters");
    }
  }

  @Override
  public ChannelSpec on(@Nullable String other) {
    return new ChannelSpec(picture, other);
  }

  /** The montage indices of the derivations to draw. Empty if the chosen one is missing. */
  List<Integer> derivationsIn(Montage montage) {
    List<Derivation> all = montage.derivations();
    IntStream indices = IntStream.range(0, all.size());
    if (channel == null) {
      return indices.boxed().toList();
    }
    ChannelLabel wanted = ChannelLabel.parse(channel);
    return indices
        .filter(d -> ChannelLabel.parse(all.get(d).name()).equals(wanted))
        .limit(1)
        .boxed()
        .toList();
  }

  @Override
  public void check(Montage montage) {
    if (derivationsIn(montage).isEmpty()) {
      throw new InvalidInputException(
          "channel %s is not among %s; choose one with --channel"
              .formatted(channel, montage.derivations().stream().map(Derivation::name).toList()));
    }
  }

  /** Finds this specification's pictures among a frame's images, keyed by derivation name. */
  public Map<String, ByteBuffer> picturesIn(Map<String, ByteBuffer> images) {
    String prefix = key("");
    Map<String, ByteBuffer> pictures = new TreeMap<>();
    images.forEach(
        (key, image) -> {
          if (key.startsWith(prefix)) {
            pictures.put(key.substring(prefix.length()), image);
          }
        });
    return pictures;
  }

  String key(String derivation) {
    return id() + NAMED + derivation;
  }

  @Override
  public String id() {
    return channel == null ? picture.id() : picture.id() + CHOSEN + channel;
  }

  @Override
  public int seconds() {
    return (int) Math.ceil(picture.samples() / RATE_HZ);
  }

  @Override
  public List<Integer> shape() {
    return picture.shape();
  }

  @Override
  public int packedSize() {
    return picture.packedSize();
  }

  @Override
  public boolean isWholeIn(Map<String, ByteBuffer> images) {
    return images.containsKey(id())
        && picturesIn(images).values().stream()
            .allMatch(image -> image.remaining() == packedSize());
  }

  @Override
  public List<ByteBuffer> imagesIn(Map<String, ByteBuffer> images) {
    return List.copyOf(picturesIn(images).values());
  }

  @Override
  public long frameBytes(Montage montage) {
    return (long) packedSize() * derivationsIn(montage).size();
  }

  @Override
  public boolean needsScalpMontage() {
    return false;
  }

  @Override
  public FrameBuilder newBuilder(Montage montage, double sourceRateHz) {
    return new ChannelBuilder(this, montage);
  }

  @Override
  public void unpack(ByteBuffer packed, float[] values, int offset) {
    picture.unpack(packed, values, offset);
  }
}
