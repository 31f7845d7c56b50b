package io.ictus.ingest.read;

import static java.util.Objects.requireNonNullElse;

import io.ictus.signal.montage.ChannelLabel;
import io.ictus.signal.montage.SourceLabels;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The labels of a source's signals after a channel map. A montage is resolved from labels alone, so
 * this class also writes into them what else is known: a reference that the source states apart,
 * and which channels the user has named.
 */
final class MappedLabels {
  private final List<String> labels = new ArrayList<>();
  private final List<String> references = new ArrayList<>();
  private final BitSet eeg = new BitSet();
  private final BitSet scalp = new BitSet();
  private final BitSet contacts = new BitSet();
  private final BitSet doubtful = new BitSet();

  MappedLabels(List<Signal> signals, ChannelMap map, Warnings warnings) {
    List<String> own =
        IntStream.range(0, signals.size())
            .mapToObj(s -> requireNonNullElse(signals.get(s).label(), "Channel " + (s + 1)))
            .toList();
    List<Optional<String>> mapped = map.apply(signals, own, warnings);
    for (int s = 0; s < signals.size(); s++) {
      labels.add(mapped.get(s).orElse(own.get(s)));
      references.add(map.reference(requireNonNullElse(signals.get(s).reference(), "")));
      eeg.set(s, signals.get(s).mayBeEeg() && ChannelLabel.mayBeEeg(labels.get(s)));
    }
    // Naming some contacts of a grid says nothing of the others, so they are judged as recorded.
    List<Integer> kept = eeg.stream().boxed().toList();
    SourceLabels recorded =
        new SourceLabels(kept.stream().map(s -> withReference(own.get(s), s)).toList());
    for (int k = 0; k < kept.size(); k++) {
      int s = kept.get(k);
      boolean named = mapped.get(s).isPresent();
      contacts.set(s, !named && recorded.isContact(k));
      doubtful.set(s, !named && recorded.isDoubtful(k));
      scalp.set(s, (named ? ChannelLabel.parse(labels.get(s)) : recorded.get(k)).isScalp());
    }
  }

  /** The label of every signal. An unlabelled one is called "Channel" and its number. */
  List<String> all() {
    return labels;
  }

  boolean mayBeEeg(int signal) {
    return eeg.get(signal);
  }

  boolean isScalp(int signal) {
    return scalp.get(signal);
  }

  /** Whether a signal has the name of a scalp electrode, but is taken for a numbered contact. */
  boolean isContact(int signal) {
    return contacts.get(signal);
  }

  /** Whether a signal is taken for a scalp electrode, but could be a numbered contact. */
  boolean isDoubtful(int signal) {
    return doubtful.get(signal);
  }

  /**
   * The labels from which the montage of these signals is resolved. A reference that they all share
   * is added only if it is an electrode, since any other changes no derivation.
   */
  List<String> forMontage(List<Integer> signals) {
    boolean referenced =
        signals.stream().map(references::get).distinct().count() > 1
            || signals.stream().anyMatch(s -> ChannelLabel.parse(references.get(s)).isOnHead());
    return SourceLabels.marked(
        signals.stream()
            .map(s -> referenced ? withReference(labels.get(s), s) : labels.get(s))
            .toList(),
        c -> contacts.get(signals.get(c)));
  }

  /** A reference in the label itself takes precedence. */
  private String withReference(String label, int signal) {
    String reference = references.get(signal);
    ChannelLabel own = ChannelLabel.parse(label);
    if (reference.isEmpty() || (own.isScalp() && own.namesReference())) {
      return label;
    }
    String plain = own.electrode() + "-" + reference;
    String joined = label + "-" + reference;
    // A label that ends in a decoration, such as "F3 (uV)", cannot take a reference after it.
    return own.isScalp() && !ChannelLabel.parse(joined).equals(ChannelLabel.parse(plain))
        ? plain
        : joined;
  }
}
