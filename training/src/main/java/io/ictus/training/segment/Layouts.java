package io.ictus.training.segment;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.training.segment.Segment.Eeg;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Recognises each collection's files by their names, and cuts them into segments. */
final class Layouts {
  /**
   * A file that belongs to a known collection, and its segments.
   *
   * @param key the same for all copies of the file, such as one in an archive and one unpacked
   */
  record RecognisedFile(Publication publication, String key, Supplier<List<Segment>> segments) {}

  private static final Pattern BONN = Pattern.compile("(([zonfs])\\d{3})\\.txt");
  private static final Pattern BERN = Pattern.compile("(data_([fn])_ind\\d+)\\.(txt|csv)");
  private static final Pattern DELHI = Pattern.compile("(((?:inter|pre)?ictal)\\d+)\\.(mat|txt)");
  private static final Pattern KRAMER = Pattern.compile("(sz\\d+)_(pre|ict)\\.csv");
  private static final Pattern SWEC =
      Pattern.compile("(?s)(?:.*[/\\\\])?(id\\d+[a-z]?)(?:\\.zip)?[/\\\\](sz\\d+)\\.mat");

  private static final int BERN_HZ = 512;
  private static final int DELHI_HZ = 200;
  private static final int KRAMER_HZ = 400;
  private static final int SWEC_HZ = 512;

  /** The number of samples that a SWEC-ETHZ file holds before its seizure, and again after it. */
  private static final int SWEC_MARGIN = 180 * SWEC_HZ;

  private Layouts() {}

  static Optional<RecognisedFile> recognise(FileCatalogue.Entry entry) {
    String name = entry.fileName().toLowerCase(Locale.ROOT);
    return match(BONN, name, m -> bonn(entry, m))
        .or(() -> match(BERN, name, m -> bern(entry, m)))
        .or(() -> match(DELHI, name, m -> delhi(entry, m)))
        .or(() -> match(KRAMER, name, m -> kramer(entry, m)))
        .or(() -> match(SWEC, entry.name().toLowerCase(Locale.ROOT), m -> swec(entry, m)))
        .or(() -> name.endsWith(".csv") ? uci(entry) : Optional.empty());
  }

  private static RecognisedFile bonn(FileCatalogue.Entry entry, Matcher name) {
    String set = Publication.BONN.labels().get("zonfs".indexOf(name.group(2)));
    Segment segment =
        new Segment(
            name.group(1),
            set,
            () -> entry.read(file -> Eeg.numbered(ChannelSpec.RATE_HZ, NumberTable.read(file, 1))));
    return new RecognisedFile(Publication.BONN, name.group(1), () -> List.of(segment));
  }

  /** A file holds two neighbouring contacts, which become two segments of one recording. */
  private static RecognisedFile bern(FileCatalogue.Entry entry, Matcher name) {
    String label = name.group(2).equals("f") ? "focal" : "nonfocal";
    IntFunction<Segment> contact =
        c ->
            new Segment(
                name.group(1),
                label,
                () -> entry.read(file -> Eeg.numbered(BERN_HZ, NumberTable.read(file, 2)[c])));
    return new RecognisedFile(
        Publication.BERN_BARCELONA,
        name.group(1),
        () -> List.of(contact.apply(0), contact.apply(1)));
  }

  private static RecognisedFile delhi(FileCatalogue.Entry entry, Matcher name) {
    FileCatalogue.FileFunction<Eeg> reading =
        file -> {
          float[][] samples =
              name.group(3).equals("mat") ? MatlabMatrix.read(file) : NumberTable.read(file, 1);
          if (samples.length != 1) {
            throw new InvalidInputException(samples.length + " channels where there should be 1");
          }
          return Eeg.numbered(DELHI_HZ, samples);
        };
    Segment segment = new Segment(name.group(1), name.group(2), () -> entry.read(reading));
    return new RecognisedFile(Publication.DELHI, name.group(1), () -> List.of(segment));
  }

  /** Both files of a seizure count as one recording. */
  private static RecognisedFile kramer(FileCatalogue.Entry entry, Matcher name) {
    Segment segment =
        new Segment(
            name.group(1),
            name.group(2).equals("pre") ? "preictal" : "ictal",
            () -> entry.read(file -> Eeg.numbered(KRAMER_HZ, NumberTable.read(file, 0))));
    return new RecognisedFile(Publication.ECOG_KRAMER, name.group(), () -> List.of(segment));
  }

  /** The three minutes after a seizure are left out, as in Huang et al. (2023). */
  private static RecognisedFile swec(FileCatalogue.Entry entry, Matcher path) {
    String recording = path.group(1) + "/" + path.group(2);
    return new RecognisedFile(
        Publication.SWEC_ETHZ,
        recording,
        () ->
            List.of(
                new Segment(recording, "preictal", () -> entry.read(file -> swecPart(file, false))),
                new Segment(recording, "ictal", () -> entry.read(file -> swecPart(file, true)))));
  }

  private static Eeg swecPart(Path file, boolean ictal) throws IOException {
    float[][] samples = MatlabMatrix.read(file);
    int end = samples[0].length - SWEC_MARGIN;
    if (end <= SWEC_MARGIN) {
      throw new InvalidInputException(
          "its %s s cannot hold three minutes on each side of a seizure"
              .formatted(samples[0].length / SWEC_HZ));
    }
    Arrays.setAll(
        samples,
        c -> Arrays.copyOfRange(samples[c], ictal ? SWEC_MARGIN : 0, ictal ? end : SWEC_MARGIN));
    return Eeg.numbered(SWEC_HZ, samples);
  }

  private static Optional<RecognisedFile> uci(FileCatalogue.Entry entry) {
    return entry.read(UciTable::hasUciHeader)
        ? Optional.of(
            new RecognisedFile(Publication.UCI, "table", () -> entry.read(UciTable::read)))
        : Optional.empty();
  }

  private static Optional<RecognisedFile> match(
      Pattern pattern, String text, Function<Matcher, RecognisedFile> recognised) {
    return Optional.of(pattern.matcher(text)).filter(Matcher::matches).map(recognised);
  }
}
