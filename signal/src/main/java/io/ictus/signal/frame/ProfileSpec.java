package io.ictus.signal.frame;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.montage.Montage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * Specifies a profile frame, which holds measures of each second of each of the {@link
 * Montage#scalpDerivations}, whatever their names. Planes are the derivations, rows the seconds,
 * and columns the measures that {@code ProfileMeasures} lists. A derivation's measures depend on no
 * other derivation.
 *
 * <p>The packed image starts with the number of derivations, in a byte. Their measures follow, each
 * a signed byte in steps of 1/32. Then comes each one's name in UTF-8, after its length in four
 * bytes. Unpacking fills the unused planes with zeros.
 */
@API(status = INTERNAL)
public record ProfileSpec(int seconds) implements FrameSpec {
  /** The number of values for one second of one derivation. */
  public static final int MEASURES = ProfileMeasures.COUNT;

  /** A packed measure is this many times its value. */
  public static final int STEPS = 32;

  private static final int PLANES = Montage.DOUBLE_BANANA.size();

  public ProfileSpec {
    if (seconds < 1 || seconds + ProfileMeasures.EARLIER_SECONDS > MAX_SECONDS) {
      throw new InvalidInputException("a profile frame cannot span " + seconds + " s");
    }
  }

  @Override
  public String id() {
    return "profile-" + seconds + "s";
  }

  @Override
  public int memorySeconds() {
    return seconds - 1 + ProfileMeasures.EARLIER_SECONDS;
  }

  @Override
  public List<Integer> shape() {
    return List.of(PLANES, seconds, MEASURES);
  }

  /** The size of an image in which every plane is used, not counting the names. */
  @Override
  public int packedSize() {
    return 1 + size();
  }

  @Override
  public boolean isWholeIn(Map<String, ByteBuffer> images) {
    ByteBuffer image = images.get(id());
    return image != null && image.hasRemaining() && names(image).size() == count(image);
  }

  /**
   * The derivations that have signal in a frame's newest second, each with the index of its plane.
   * The frame must be one that {@link #isWholeIn} accepts.
   */
  public Map<String, Integer> derivationsIn(Map<String, ByteBuffer> images) {
    ByteBuffer image = requireNonNull(images.get(id())).slice();
    List<String> names = names(image);
    Map<String, Integer> planes = new LinkedHashMap<>();
    for (int d = 0; d < names.size(); d++) {
      if (image.get(1 + (d + 1) * planeSize() - MEASURES) != 0) {
        planes.put(names.get(d), d);
      }
    }
    return planes;
  }

  /** The packed measures of an image, by derivation, second and measure. */
  public ByteBuffer measuresIn(ByteBuffer image) {
    return image.slice(image.position() + 1, count(image) * planeSize());
  }

  @Override
  public boolean needsScalpMontage() {
    return false;
  }

  @Override
  public FrameBuilder newBuilder(Montage montage, double sourceRateHz) {
    return new ProfileBuilder(this, montage);
  }

  @Override
  public void unpack(ByteBuffer packed, float[] values, int offset) {
    ByteBuffer measures = measuresIn(packed);
    int length = measures.remaining();
    for (int i = 0; i < length; i++) {
      values[offset + i] = measures.get(i) / (float) STEPS;
    }
    Arrays.fill(values, offset + length, offset + size(), 0);
  }

  /** Returns a packed image for derivations with these names, with all measures zero. */
  byte[] blank(List<String> names) {
    List<byte[]> texts = names.stream().map(name -> name.getBytes(UTF_8)).toList();
    int start = 1 + names.size() * planeSize();
    ByteBuffer image =
        ByteBuffer.allocate(start + texts.stream().mapToInt(t -> Integer.BYTES + t.length).sum());
    image.put((byte) names.size()).position(start);
    texts.forEach(text -> image.putInt(text.length).put(text));
    return image.array();
  }

  int planeSize() {
    return seconds * MEASURES;
  }

  private static int count(ByteBuffer image) {
    return image.get(image.position());
  }

  /**
   * Reads as many names as possible. For a damaged image, their number differs from the count in
   * its first byte.
   */
  private List<String> names(ByteBuffer image) {
    int count = count(image);
    List<String> names = new ArrayList<>();
    if (count < 0 || count > PLANES || image.remaining() <= count * planeSize()) {
      return names;
    }
    ByteBuffer in = image.slice().position(1 + count * planeSize());
    while (names.size() < count && in.remaining() >= Integer.BYTES) {
      int length = in.getInt();
      if (length < 0 || length > in.remaining()) {
        break;
      }
      byte[] text = new byte[length];
      in.get(text);
      names.add(new String(text, UTF_8));
    }
    return names;
  }
}
