package io.ictus.signal.montage;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The labels of one source, read together. Only the whole list shows whether a leading number is a
 * channel's number, whether a reference was cut off, and whether C3 is a numbered contact.
 */
@API(status = INTERNAL)
public final class SourceLabels {
  /** EDF cuts a label off at this length. */
  private static final int EDF_LENGTH = 16;

  private static final String CONTACT_MARK = "contact ";
  private static final Set<Set<String>> STANDARD_PAIRS =
      Montage.PAIRS.stream()
          .map(pair -> ChannelLabel.parse(pair).ends())
          .collect(Collectors.toUnmodifiableSet());

  private final List<String> texts;
  private final List<ChannelLabel> written;
  private final List<ChannelLabel> read = new ArrayList<>();
  private final BitSet doubtful = new BitSet();

  public SourceLabels(List<String> labels) {
    texts = List.copyOf(labels);
    written = InputNames.without(withoutNumbers(texts)).stream().map(LabelGrammar::split).toList();
    Contacts contacts = new Contacts(written);
    for (int c = 0; c < texts.size(); c++) {
      ChannelLabel label = written.get(c);
      // F3-C3 is no step along shaft C, so it is on the scalp unless F is a shaft too.
      boolean onScalp =
          texts.get(c).toLowerCase(Locale.ROOT).endsWith(LabelGrammar.SCALP_MARK)
              || (STANDARD_PAIRS.contains(label.modern().ends())
                  && !label.ends().stream().allMatch(contacts::contains));
      String electrode = label.electrode();
      String reference = wholeReference(c);
      if (!onScalp && contacts.contains(electrode)) {
        // The reference is renamed too, so that a shaft's A1-A2 does not link the two ears.
        read.add(new ChannelLabel(CONTACT_MARK + electrode, CONTACT_MARK + reference));
      } else if (!onScalp
          && contacts.contains(reference)
          && Electrodes.isScalp(Electrodes.modern(reference))) {
        read.add(new ChannelLabel(electrode, CONTACT_MARK + reference).modern());
      } else {
        read.add(new ChannelLabel(electrode, reference).modern());
      }
      doubtful.set(c, !onScalp && read.get(c).isScalp() && contacts.isDoubtful(electrode));
    }
  }

  /**
   * Marks labels where that is needed for the list to be read as intended. The labels are all that
   * a montage is later resolved from.
   *
   * @param contact whether the channel at an index is a numbered contact
   */
  public static List<String> marked(List<String> labels, IntPredicate contact) {
    List<String> marked = new ArrayList<>(labels);
    SourceLabels unmarked = new SourceLabels(labels);
    int[] contacts = IntStream.range(0, labels.size()).filter(contact).toArray();
    if (IntStream.of(contacts).anyMatch(c -> unmarked.get(c).isScalp())) {
      IntStream.of(contacts).forEach(c -> marked.set(c, CONTACT_MARK + labels.get(c)));
    }
    SourceLabels rest = new SourceLabels(marked);
    IntStream.range(0, labels.size())
        .filter(c -> rest.isContact(c) && !contact.test(c))
        .forEach(c -> marked.set(c, labels.get(c) + " " + LabelGrammar.SCALP_MARK));
    return marked;
  }

  /** A channel's electrode and reference. A contact has a name that no scalp electrode has. */
  public ChannelLabel get(int channel) {
    return read.get(channel);
  }

  /** Whether a channel has the name of a scalp electrode, but is taken for a numbered contact. */
  public boolean isContact(int channel) {
    return written.get(channel).modern().isScalp() && !read.get(channel).isScalp();
  }

  /** Whether a channel is taken for a scalp electrode, but could be a numbered contact. */
  public boolean isDoubtful(int channel) {
    return doubtful.get(channel);
  }

  List<ChannelLabel> all() {
    return read;
  }

  /**
   * The reference of which a channel's is the beginning, if its label was cut off. If that could be
   * either of two, the channel shares its reference with no other.
   */
  private String wholeReference(int channel) {
    String own = written.get(channel).reference();
    int length = texts.get(channel).length();
    if (length != EDF_LENGTH && length != EDF_LENGTH - 1) {
      return own;
    }
    // A label that was cut just after a space has lost that space too.
    String start = length == EDF_LENGTH ? own : own + " ";
    List<String> longer = new ArrayList<>();
    for (int c = 0; c < texts.size(); c++) {
      String other = written.get(c).reference();
      int otherLength = texts.get(c).length();
      if (other.equals(own) && otherLength < EDF_LENGTH - 1) {
        return own;
      }
      if (other.startsWith(start)
          && otherLength <= EDF_LENGTH
          && otherLength - other.length() < length - own.length()
          && !(Electrodes.isOnHead(own) && Electrodes.isOnHead(other))) {
        longer.add(other);
      }
    }
    String longest = longer.stream().reduce(own, (a, b) -> b.length() > a.length() ? b : a);
    return longer.stream().allMatch(longest::startsWith) ? longest : own + " of " + channel;
  }

  /**
   * The bare labels without their channel numbers. What follows the numbers is a list of electrodes
   * if it varies, as in "1-F3, 2-C3", and a reference if it does not, as in "1-Cz, 2-Cz".
   */
  private static List<String> withoutNumbers(List<String> labels) {
    List<String> bare = labels.stream().map(LabelGrammar::bare).toList();
    List<String> numbered =
        bare.stream().filter(label -> LabelGrammar.afterNumber(label).isPresent()).toList();
    if (numbered.stream().allMatch(label -> label.matches("0[12]\\D.*"))
        && (bare.stream().anyMatch(one -> LabelGrammar.split(one).isScalp())
            || bare.stream().allMatch(one -> one.contains("-")))) {
      // Where no other label has a number, 01 and 02 are O1 and O2.
      return bare;
    }
    if (numbered.size() == 1) {
      return bare.stream().map(LabelGrammar::withoutNumber).toList();
    }
    long distinct =
        numbered.stream()
            .map(LabelGrammar::afterNumber)
            .flatMap(Optional::stream)
            .distinct()
            .count();
    return 2 * distinct > numbered.size()
        ? bare.stream().map(label -> LabelGrammar.afterNumber(label).orElse(label)).toList()
        : bare;
  }
}
