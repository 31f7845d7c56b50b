package io.ictus.signal;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameBuilder;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.signal.montage.Derivation;
import io.ictus.signal.montage.Montage;
import io.ictus.signal.trend.Step;
import io.ictus.signal.trend.TrendMeter;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Turns the samples of one session into frames, one for each second. It is not thread-safe.
 *
 * <p>Samples are placed by their index, and those already seen are dropped. A jump ahead in the
 * index is a gap: filters and windows restart after it, and no window is produced for a second that
 * the gap overlaps.
 */
@API(status = INTERNAL)
public final class SignalPath {
  private static final int MAX_LABELS_QUOTED = 24;

  /** The version of a snapshot that holds the derivations of the standard montage. */
  private static final byte STANDARD_SNAPSHOT = 1;

  /**
   * The version of a snapshot that has the same layout but holds the additional derivations of an
   * extended montage.
   */
  private static final byte EXTENDED_SNAPSHOT = 2;

  /** A snapshot starts with its version and two sample indices. The rest holds signal. */
  private static final int POSITION_BYTES = 1 + 2 * Long.BYTES;

  /** Kafka's limit is 1 MiB a record. This leaves room for the images' names. */
  private static final int MAX_FRAME_BYTES = 960_000;

  /**
   * The window that has just been completed. It is valid only during the callback that receives it.
   */
  public interface Window {
    /** The window's newest second. */
    Epoch epoch();

    /** Where the window ends, in seconds from the start of the session. */
    default long endSecond() {
      return epoch().second() + 1;
    }

    /** How many of the source's channels are scored. */
    int channels();

    /**
     * The channels that were faulty in the last second, as a map from label to FLAT, RAILED or
     * NOISY.
     */
    Map<String, String> faults();

    /**
     * Packs an image for each of the path's specifications, keyed by its id. A specification that
     * needs standard pairs is left out if none can be derived from the source.
     */
    Map<String, ByteBuffer> images();

    /**
     * Measures the step of trends that ends with this window. Empty if none ends here, or if a gap
     * overlaps it. Asking changes nothing else that the path gives.
     */
    default Optional<Step> trends() {
      return Optional.empty();
    }
  }

  private final SignalFormat format;
  private final Montage standard;
  private final List<FrameSpec> specs;
  private final Map<FrameSpec, FrameBuilder> builders = new HashMap<>();
  private final Deque<Epoch> latest = new ArrayDeque<>();
  private Montage montage;
  private @Nullable TrendMeter trendMeter;
  private QualityMeter quality;
  private @Nullable Conditioner conditioner;
  private long lastRestartSample;
  private long nextSample;

  /** Throws {@link InvalidInputException} if the frames cannot be made from these channels. */
  public SignalPath(SignalFormat format, List<FrameSpec> specs) {
    this.format = format;
    this.specs = List.copyOf(specs);
    standard = Montage.resolve(format.channels());
    boolean anyDerivation = specs.stream().anyMatch(ProfileSpec.class::isInstance);
    montage = anyDerivation ? standard.extended() : standard;
    quality = newQualityMeter();
    if (anyDerivation && montage.scalpDerivations().isEmpty()) {
      throw new InvalidInputException(
          "no pair of neighbouring 10-20 electrodes, nor another scalp derivation, among "
              + describeChannels()
              + "; this model needs at least one, such as C3-M2, or C3 and P3. Name them with --channel-map, or use a model of only mrp-net, which takes any channels");
    }
    if (!anyDerivation
        && !standard.isScalp()
        && specs.stream().anyMatch(FrameSpec::needsScalpMontage)) {
      throw new InvalidInputException(
          "no pair of neighbouring 10-20 electrodes among "
              + describeChannels()
              + "; this model needs at least one, such as C3 and P3. Name them with --channel-map, or use a model of only mrp-net, which takes any channels");
    }
    long bytes = specs.stream().mapToLong(spec -> spec.frameBytes(standard)).sum();
    if (bytes > MAX_FRAME_BYTES && specs.stream().anyMatch(ChannelSpec.class::isInstance)) {
      throw new InvalidInputException(
          "pictures of %s channels make frames of %s kB, and the limit is %s kB; choose one with --channel, or leave some out with --channel-map"
              .formatted(montage.derivations().size(), bytes / 1000, MAX_FRAME_BYTES / 1000));
    }
  }

  private String describeChannels() {
    List<String> labels = format.channels();
    return (labels.size() <= MAX_LABELS_QUOTED
            ? labels
            : labels.subList(0, MAX_LABELS_QUOTED)
                + " and "
                + (labels.size() - MAX_LABELS_QUOTED)
                + " more")
        + (standard.hasContacts() ? ", which are numbered contacts" : "");
  }

  private QualityMeter newQualityMeter() {
    boolean onlyScalp =
        !standard.isScalp()
            && specs.stream().anyMatch(ProfileSpec.class::isInstance)
            && specs.stream().allMatch(s -> s instanceof ProfileSpec || s.needsScalpMontage());
    return new QualityMeter(
        format, montage, onlyScalp ? montage.scalpDerivations() : montage.derivations());
  }

  /**
   * Throws {@link InvalidInputException} unless a model that takes these frames can score a source
   * of this format.
   */
  public static void check(SignalFormat format, List<FrameSpec> specs) {
    Montage standard = new SignalPath(format, specs).standard;
    specs.forEach(spec -> spec.check(standard));
  }

  /** The montage whose derivations the epochs hold. */
  public Montage montage() {
    return montage;
  }

  public SignalFormat format() {
    return format;
  }

  /** Processes a block, and passes each window that it completes to {@code windows}. */
  public void accept(Samples block, Consumer<Window> windows) {
    if (block.microvolts().length != format.channels().size()) {
      throw new InvalidInputException(
          "%s channels in a session of %s"
              .formatted(block.microvolts().length, format.channels().size()));
    }
    // Split the block where the quality meter's periods end, so that a window's faults do not
    // depend on the block size.
    for (long from = Math.max(block.first(), nextSample); from < block.end(); from = nextSample) {
      advance(block.slice(from, Math.min(block.end(), quality.periodEnd(from))), windows);
    }
  }

  /**
   * Whether a block arrived out of order: it starts before the signal resumed after the latest gap,
   * and holds no new samples. A block that repeats samples from after that gap is only a duplicate.
   */
  public boolean isOvertaken(Samples block) {
    return block.length() > 0 && block.first() < lastRestartSample && block.end() <= nextSample;
  }

  private void advance(Samples fresh, Consumer<Window> windows) {
    float[][] derivations = montage.apply(fresh.microvolts());
    Conditioner current = conditioner;
    if (current == null || fresh.first() > nextSample) {
      float[] offsets = new float[derivations.length];
      for (int d = 0; d < offsets.length; d++) {
        offsets[d] = derivations[d][0];
      }
      current = restartAt(fresh.first(), offsets);
    }
    nextSample = fresh.end();
    current.accept(
        derivations, epoch -> windows.accept(slide(epoch.withFaults(quality.faultyDerivations()))));
    quality.accept(fresh);
  }

  /** How many of the latest epochs {@link #restore} may ask for. */
  public int memorySeconds() {
    return specs.stream().mapToInt(FrameSpec::memorySeconds).reduce(Step.SECONDS - 1, Math::max);
  }

  /** The index after the latest sample. Samples before it are dropped. */
  public long nextSample() {
    return nextSample;
  }

  /** Whether {@link #restore} would ask for this second's epoch, given a snapshot taken now. */
  public boolean needsEpoch(long second) {
    return conditioner != null
        && second >= conditioner.firstSecond()
        && second >= conditioner.currentSecond() - memorySeconds()
        && second < conditioner.currentSecond();
  }

  /** The second of the newest epoch. Empty if none has been completed since the latest gap. */
  public OptionalLong latestEpoch() {
    long second = conditioner == null ? -1 : conditioner.currentSecond() - 1;
    return needsEpoch(second) ? OptionalLong.of(second) : OptionalLong.empty();
  }

  /**
   * Cuts a snapshot down to the session's position. A path that is restored from the result still
   * drops repeated samples, and continues as it does after a gap.
   */
  public static ByteBuffer withoutSignal(ByteBuffer snapshot) {
    byte[] position = new byte[Math.min(POSITION_BYTES, snapshot.remaining())];
    snapshot.duplicate().get(position);
    return ByteBuffer.wrap(position);
  }

  /**
   * Serialises the path's state. Past epochs are not included, so the caller must keep the latest
   * {@link #memorySeconds} of them for {@link #restore}.
   */
  public byte[] snapshot() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(
          montage.derivations().equals(standard.derivations())
              ? STANDARD_SNAPSHOT
              : EXTENDED_SNAPSHOT);
      out.writeLong(lastRestartSample);
      out.writeLong(nextSample);
      if (conditioner != null) {
        conditioner.save(out);
        quality.save(out);
        out.writeInt(montageDigest());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Continues from a snapshot of a path with the same format. The session keeps the derivations
   * that it had, even if this path's frames would have given it others. If the labels no longer
   * give those derivations, as after an upgrade, it continues as it does after a gap.
   *
   * @param epochs finds an epoch by its second. Where the oldest are missing, as after a change to
   *     a longer window, windows refill as they do at the start of a session. Those before a
   *     missing one are not used.
   */
  public void restore(ByteBuffer snapshot, LongFunction<Optional<Epoch>> epochs) {
    byte version = snapshot.get();
    if (version != STANDARD_SNAPSHOT && version != EXTENDED_SNAPSHOT) {
      throw new IllegalStateException(
          "signal state of version " + version + " needs a newer Ictus");
    }
    long start = snapshot.getLong();
    nextSample = snapshot.getLong();
    if (snapshot.hasRemaining()) {
      montage = version == EXTENDED_SNAPSHOT ? standard.extended() : standard;
      quality = newQualityMeter();
      trendMeter = null;
      if (!fitsMontage(snapshot)) {
        return;
      }
      Conditioner restored = restartAt(start, new float[montage.derivations().size()]);
      restored.restore(snapshot);
      quality.restore(snapshot);
      Deque<Epoch> unbroken = new ArrayDeque<>();
      for (long second = restored.currentSecond() - 1; needsEpoch(second); second--) {
        Optional<Epoch> epoch = epochs.apply(second);
        if (epoch.isEmpty()) {
          break;
        }
        unbroken.push(epoch.get());
      }
      unbroken.forEach(this::slide);
    }
  }

  /**
   * Whether the rest of a snapshot belongs to this montage. It may end without a digest, and then
   * only its length can tell.
   */
  private boolean fitsMontage(ByteBuffer snapshot) {
    DataOutputStream counter = new DataOutputStream(OutputStream.nullOutputStream());
    try {
      new Conditioner(format.rateHz(), nextSample, new float[montage.derivations().size()])
          .save(counter);
      quality.save(counter);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    int more = snapshot.remaining() - counter.size();
    return more == 0
        || (more == Integer.BYTES && snapshot.getInt(snapshot.limit() - more) == montageDigest());
  }

  private int montageDigest() {
    int digest = 0;
    for (Derivation derivation : montage.derivations()) {
      digest = 31 * digest + derivation.name().hashCode();
      for (Derivation.Term term : derivation.terms()) {
        digest = 31 * digest + term.sign() * (term.channel() + 1);
      }
    }
    return digest;
  }

  private Conditioner restartAt(long firstSample, float[] offsets) {
    lastRestartSample = firstSample;
    quality.restart();
    latest.clear();
    for (FrameSpec spec : specs) {
      if (standard.isScalp() || !spec.needsScalpMontage()) {
        // The standard derivations come first in every epoch, so builders that are given the
        // standard montage can ignore the additional ones.
        builders.put(
            spec,
            spec.newBuilder(spec instanceof ProfileSpec ? montage : standard, format.rateHz()));
      }
    }
    conditioner = new Conditioner(format.rateHz(), firstSample, offsets);
    return conditioner;
  }

  private Window slide(Epoch epoch) {
    builders.values().forEach(builder -> builder.add(epoch));
    if (epoch.second() % Step.SECONDS == 0) {
      latest.clear();
    }
    latest.add(epoch);
    return new Window() {
      @Override
      public Epoch epoch() {
        return epoch;
      }

      @Override
      public int channels() {
        return quality.channels();
      }

      @Override
      public Map<String, String> faults() {
        return quality.faults();
      }

      @Override
      public Map<String, ByteBuffer> images() {
        Map<String, ByteBuffer> images = new TreeMap<>();
        builders.forEach((spec, builder) -> builder.addImages(spec.id(), images));
        return images;
      }

      @Override
      public Optional<Step> trends() {
        return latest.size() == Step.SECONDS
            ? Optional.of(trendMeter().measure(latest))
            : Optional.empty();
      }
    };
  }

  private TrendMeter trendMeter() {
    if (trendMeter == null) {
      trendMeter = new TrendMeter(format.channels(), montage);
    }
    return trendMeter;
  }
}
