package io.ictus.signal.frame;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.montage.Montage;
import io.ictus.signal.picture.Picture;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A kind of image and its size. The meaning of an id must never change, because stored models refer
 * to it.
 */
@API(status = INTERNAL)
public sealed interface FrameSpec permits MasSpec, MrpSpec, RhythmSpec, ProfileSpec, ChannelSpec {
  /** No frame depends on more than this many seconds of earlier signal. */
  int MAX_SECONDS = 60;

  /** The inverse of {@link #id}. */
  static FrameSpec parse(String id) {
    int chosen = id.indexOf(ChannelSpec.CHOSEN);
    Optional<Picture> picture = Picture.parse(chosen < 0 ? id : id.substring(0, chosen));
    if (picture.isPresent()) {
      return new ChannelSpec(picture.get(), chosen < 0 ? null : id.substring(chosen + 1));
    }
    Matcher parts =
        Pattern.compile("(mas|rhythm|profile|mrp)-(\\d{1,4})s(?:-(\\d{1,4}))?").matcher(id);
    if (!parts.matches() || parts.group(1).equals("mrp") != (parts.group(3) != null)) {
      throw new InvalidInputException("unknown frame \"" + id + "\"; it may need a newer Ictus");
    }
    int seconds = Integer.parseInt(parts.group(2));
    return switch (parts.group(1)) {
      case "mas" -> new MasSpec(seconds);
      case "rhythm" -> new RhythmSpec(seconds);
      case "profile" -> new ProfileSpec(seconds);
      default -> new MrpSpec(seconds, Integer.parseInt(parts.group(3)));
    };
  }

  /** The name under which frames and manifests refer to this specification. */
  String id();

  /** The length of the window. */
  int seconds();

  /** How many epochs, before its newest, an image depends on. At most {@link #MAX_SECONDS}. */
  default int memorySeconds() {
    return seconds();
  }

  /** The unpacked image's planes, rows and columns. */
  List<Integer> shape();

  /** The number of values in an unpacked image. */
  default int size() {
    return shape().stream().reduce(1, Math::multiplyExact);
  }

  /** The number of bytes in a packed image. */
  default int packedSize() {
    return size();
  }

  /** The number of bytes that this specification's images add to a frame. */
  default long frameBytes(Montage montage) {
    return packedSize();
  }

  /** Whether a frame's images include this specification's, complete and of the right size. */
  default boolean isWholeIn(Map<String, ByteBuffer> images) {
    ByteBuffer image = images.get(id());
    return image != null && image.remaining() == packedSize();
  }

  /** Returns this specification's images from a frame that {@link #isWholeIn} accepts. */
  default List<ByteBuffer> imagesIn(Map<String, ByteBuffer> images) {
    return List.of(requireNonNull(images.get(id())));
  }

  /**
   * Whether the image's rows are particular standard pairs, so that the source must provide at
   * least one such pair.
   */
  boolean needsScalpMontage();

  /** Throws {@link InvalidInputException} if it asks for a derivation that the montage lacks. */
  default void check(Montage montage) {}

  /**
   * For a single-channel picture, returns a specification that draws the given derivation, or every
   * derivation if that is null. Other kinds of specification return themselves.
   */
  default FrameSpec on(@Nullable String channel) {
    return this;
  }

  FrameBuilder newBuilder(Montage montage, double sourceRateHz);

  /** Writes the {@link #size} values that a network takes, starting at {@code offset}. */
  void unpack(ByteBuffer packed, float[] values, int offset);

  /** Unpacks images one after another, as {@link #batchShape} describes. */
  default float[] unpackAll(List<ByteBuffer> images) {
    float[] values = new float[images.size() * size()];
    for (int i = 0; i < images.size(); i++) {
      unpack(images.get(i), values, i * size());
    }
    return values;
  }

  /** {@link #shape} with the number of images in front. */
  default long[] batchShape(int images) {
    return Stream.concat(Stream.of(images), shape().stream())
        .mapToLong(Integer::longValue)
        .toArray();
  }
}
