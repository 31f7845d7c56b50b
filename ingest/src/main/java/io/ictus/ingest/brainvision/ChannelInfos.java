package io.ictus.ingest.brainvision;

import io.ictus.ingest.read.Signal;
import io.ictus.ingest.text.Decimals;
import io.ictus.signal.montage.ChannelLabel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A header's entries for its channels: name, reference, resolution and unit. */
final class ChannelInfos {
  private final List<Signal> signals = new ArrayList<>();
  private final double[] resolutions;

  ChannelInfos(Ini header, double rateHz) {
    resolutions = new double[Signal.checkCount((long) header.number("Common", "NumberOfChannels"))];
    List<Optional<String>> texts =
        IntStream.rangeClosed(1, resolutions.length)
            .mapToObj(n -> header.find("Channel", "Ch" + n))
            .toList();
    List<List<String>> entries =
        texts.stream().map(text -> Ini.fields(text.orElse(""), 4)).toList();
    String common = commonReference(header.recordedReference(), entries);
    for (int c = 0; c < resolutions.length; c++) {
      List<String> fields = entries.get(c);
      String reference = fields.get(1).isEmpty() ? common : fields.get(1);
      String fault = texts.get(c).isEmpty() ? "the header has no Ch" + (c + 1) : fault(fields);
      resolutions[c] = fault == null ? resolution(fields.get(2)) : 0;
      signals.add(
          new Signal(
              fields.get(0).isEmpty() ? null : fields.get(0),
              rateHz,
              fields.get(3).isEmpty() || hasDecimalComma(fields) ? "µV" : fields.get(3),
              true,
              reference.isEmpty() ? null : reference,
              fault));
    }
  }

  List<Signal> signals() {
    return signals;
  }

  double[] resolutions() {
    return resolutions;
  }

  /**
   * The recorder does not store its reference as a channel. If it is one, the data has been
   * referenced anew, and the recorder's note no longer holds.
   */
  private static String commonReference(String noted, List<List<String>> entries) {
    ChannelLabel reference = ChannelLabel.parse(noted);
    return entries.stream().anyMatch(fields -> ChannelLabel.parse(fields.get(0)).equals(reference))
        ? ""
        : noted;
  }

  private static @Nullable String fault(List<String> fields) {
    if (hasDecimalComma(fields)) {
      return "its resolution has a decimal comma, which BrainVision does not allow";
    }
    double resolution = resolution(fields.get(2));
    return resolution != 0 && Double.isFinite(resolution)
        ? null
        : "its resolution is \"" + fields.get(2) + "\"";
  }

  /** The digits after a decimal comma land in the unit's field. */
  private static boolean hasDecimalComma(List<String> fields) {
    return fields.get(3).matches("\\d.*") && fields.get(2).indexOf('.') < 0;
  }

  private static double resolution(String text) {
    if (text.isEmpty()) {
      return 1;
    }
    return Decimals.isNumber(text) ? new Decimals().parse(text) : Double.NaN;
  }
}
