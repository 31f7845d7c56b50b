package io.ictus.gateway.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.Selection;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.FrameSpec;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A device's declared signal, after validation and the selection of its EEG channels.
 *
 * @param width how many values each sample has, EEG or not
 */
@API(status = INTERNAL)
public record Device(Selection selection, int width, Warnings warnings) {
  private static final int MAX_LABEL_LENGTH = 64;

  /** Throws {@link InvalidInputException} unless the models can score such a signal. */
  public static Device of(List<String> labels, double rateHz, String unit, List<FrameSpec> frames) {
    if (labels.stream().anyMatch(label -> label.length() > MAX_LABEL_LENGTH)) {
      throw new InvalidInputException(
          "a channel's label has at most " + MAX_LABEL_LENGTH + " characters");
    }
    Warnings warnings = new Warnings();
    Selection selection =
        new Selection(
            labels.stream().map(label -> new Signal(label, rateHz, unit, true)).toList(),
            new ReadOptions(null, unit, ChannelMap.NONE, null),
            warnings);
    var unused = new SignalPath(selection.format(), frames);
    return new Device(selection, Signal.checkCount(labels.size()), warnings);
  }
}
