package io.ictus.training.paper;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.training.segment.Publication;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Which of a collection's labels form which class.
 *
 * @param classes the last one counts as positive
 */
@API(status = INTERNAL)
public record Task(List<List<String>> classes) {
  /** The names of Bonn's folders, in the order of the papers' letters. */
  private static final String BONN_FOLDERS = "ZONFS";

  public Task {
    classes = classes.stream().map(List::copyOf).toList();
  }

  /**
   * The default task: seizure against the rest for Bonn's sets, and otherwise one class for each
   * label.
   */
  public static Task usual(Publication publication) {
    return parse(
        publication.hasBonnSets() ? "ABCD-E" : String.join("-", publication.labels()), publication);
  }

  /** Reads {@code AB-CD-E} or {@code interictal+preictal-ictal}. */
  public static Task parse(String text, Publication publication) {
    List<List<String>> classes =
        Stream.of(text.split("-", -1)).map(group -> labels(group, publication)).toList();
    List<String> all = classes.stream().flatMap(List::stream).toList();
    if (classes.size() < 2
        || classes.contains(List.of())
        || !publication.labels().containsAll(all)
        || all.stream().distinct().count() < all.size()) {
      throw new InvalidInputException(
          "task \"%s\" is not two or more classes of %s's %s, each used once, as in %s"
              .formatted(text, publication, publication.labels(), usual(publication)));
    }
    return new Task(classes);
  }

  public List<String> names() {
    return classes.stream()
        .map(labels -> String.join(labels.get(0).length() == 1 ? "" : "+", labels))
        .toList();
  }

  /** The index of a label's class, or -1 if the task leaves it out. */
  int classOf(String label) {
    return IntStream.range(0, classes.size())
        .filter(c -> classes.get(c).contains(label))
        .findAny()
        .orElse(-1);
  }

  @Override
  public String toString() {
    return String.join("-", names());
  }

  private static List<String> labels(String group, Publication publication) {
    if (!publication.hasBonnSets()) {
      return List.of(group.toLowerCase(Locale.ROOT).split("\\+", -1));
    }
    return group
        .toUpperCase(Locale.ROOT)
        .chars()
        .map(c -> BONN_FOLDERS.indexOf(c) < 0 ? c : 'A' + BONN_FOLDERS.indexOf(c))
        .sorted()
        .mapToObj(Character::toString)
        .toList();
  }
}
