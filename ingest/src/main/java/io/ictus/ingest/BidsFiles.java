package io.ictus.ingest;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.SignalFormat;
import io.ictus.signal.montage.ChannelLabel;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * The files that BIDS asks for around EDF recordings with SzCORE events. Each method returns their
 * texts by their paths in the data set.
 *
 * <p>SzCORE's scorer reads every TSV file below a subject's folder as events. So the table of
 * channels lies at the top of the data set, from where the runs inherit it.
 */
@API(status = INTERNAL)
public final class BidsFiles {
  /** The part of a file's name that gives SzCORE's task. */
  public static final String TASK = "task-szMonitoring";

  private static final int EDF_LABEL_LENGTH = 16;

  private static final String README =
      """
      EEG with seizure labels, written by Ictus

      Each run is a stretch of EEG without a gap, as EDF+. Its events file has SzCORE's columns.

      A run's _eeg.json gives its origin: LIVE, REPLAY or SIMULATED. Simulated EEG is of no patient.
      The labels from "ictus simulate" are the times at which the simulator made a seizure.

      In an export from a ward, a seizure with a confidence is model-labelled: the detector found
      it, and no one has given a verdict. One with n/a was confirmed or added by a reviewer. All
      other time counts as background, whether or not anyone has read it. Dates and times are UTC.

      An export's table of channels lies in this folder and not beside its runs, because SzCORE's
      scorer takes every TSV file below a subject for an events file.
      """;

  private static final String EVENT_COLUMNS =
      """
      {
        "eventType": {
          "Description": "What the EEG shows, in SzCORE's terms.",
          "Levels": {"sz": "A seizure of any type.", "bckg": "A whole run with no labelled seizure."}
        },
        "confidence": {
          "Description": "The detector's highest smoothed score, from 0 to 1, if the seizure is model-labelled. It is not a calibrated probability."
        },
        "channels": {
          "Description": "The derivations that drove the detector's alert, strongest first.",
          "Delimiter": ","
        },
        "dateTime": {"Description": "When the run starts."},
        "recordingDuration": {"Description": "The length of the run.", "Units": "s"}
      }
      """;

  private BidsFiles() {}

  /** The files that describe a data set. They never vary, so data sets can be merged. */
  public static Map<String, String> ofDataset(String name) {
    ObjectNode description =
        JsonNodeFactory.instance
            .objectNode()
            .put("Name", name)
            .put("BIDSVersion", "1.9.0")
            .put("DatasetType", "raw");
    description.putArray("GeneratedBy").addObject().put("Name", "Ictus");
    return new TreeMap<>(Map.of("dataset_description.json", text(description), "README", README));
  }

  /**
   * The table of channels.
   *
   * @param entities the parts of a name, other than the subject, that the runs with these channels
   *     share, such as "ses-1_task-szMonitoring"
   * @param source the source's own format, whose labels are given where the EDF file's differ
   */
  public static Map<String, String> ofChannels(String entities, SignalFormat source) {
    List<String> names = withStoredLabels(source).channels();
    StringBuilder table = new StringBuilder("name\ttype\tunits\tdescription\n");
    for (int c = 0; c < names.size(); c++) {
      String label = source.channels().get(c);
      String description =
          label.isBlank() || label.equals(names.get(c))
              ? "n/a"
              : "The source calls it " + label.replaceAll("[\\p{C}\\p{Z}\"]", " ").strip();
      table
          .append(String.join("\t", names.get(c), type(label), "uV", description.strip()))
          .append('\n');
    }
    return Map.of(entities + "_channels.tsv", table.toString());
  }

  /**
   * The sidecars of a run and of its events.
   *
   * @param stem the path of the run's files, up to "_eeg.edf"
   */
  public static Map<String, String> ofRun(
      String stem, SignalFormat source, double seconds, Origin origin) {
    List<String> eeg = source.channels().stream().filter(ChannelLabel::mayBeEeg).toList();
    ObjectNode sidecar =
        JsonNodeFactory.instance
            .objectNode()
            .put("TaskName", TASK.substring(TASK.indexOf('-') + 1))
            .put("TaskDescription", "Monitoring for seizures. Origin: " + origin + ".")
            .put("SamplingFrequency", source.rateHz())
            .put("EEGReference", reference(eeg))
            .put("PowerLineFrequency", "n/a")
            .put("SoftwareFilters", "n/a")
            .put("EEGChannelCount", eeg.size())
            .put("RecordingType", "continuous")
            .put("RecordingDuration", Math.round(seconds * 1e6) / 1e6);
    return new TreeMap<>(
        Map.of(stem + "_eeg.json", text(sidecar), stem + "_events.json", EVENT_COLUMNS));
  }

  /**
   * Returns the format with labels that an EDF header and a TSV file both hold unchanged. BIDS
   * needs them to differ, so a repeated one gets a number, as in "T8-P8-1".
   */
  public static SignalFormat withStoredLabels(SignalFormat source) {
    List<String> plain = source.channels().stream().map(BidsFiles::plain).toList();
    Set<String> reserved = new HashSet<>(plain);
    Set<String> seen = new HashSet<>();
    return new SignalFormat(
        plain.stream().map(label -> seen.add(label) ? label : numbered(label, reserved)).toList(),
        source.rateHz());
  }

  private static String plain(String label) {
    String text =
        label
            .replaceAll("[\\p{Pd}\u2212]", "-")
            .replaceAll("[\\s\\p{Z}\"]+", " ")
            .strip()
            .replace("EDF Annotations", "EDF_Annotations")
            // The later alternatives would start a formula in a spreadsheet.
            .replaceAll("[^ -~]|^[=+@]|^-(?=.*[^-.0-9])", "_");
    return text.isEmpty() || text.equals("n/a") ? "unnamed" : cut(text, EDF_LABEL_LENGTH);
  }

  private static String numbered(String label, Set<String> reserved) {
    for (int number = 1; ; number++) {
      String suffix = "-" + number;
      String candidate = cut(label, EDF_LABEL_LENGTH - suffix.length()) + suffix;
      if (reserved.add(candidate)) {
        return candidate;
      }
    }
  }

  private static String cut(String text, int length) {
    return text.substring(0, Math.min(length, text.length())).strip();
  }

  private static String type(String label) {
    return ChannelLabel.mayBeEeg(label) ? "EEG" : "MISC";
  }

  private static String reference(List<String> labels) {
    Set<String> references =
        labels.stream()
            .map(ChannelLabel::parse)
            .map(label -> label.namesReference() ? label.reference() : "n/a")
            .collect(Collectors.toSet());
    return references.size() > 1
        ? "It differs between channels, as their names show."
        : references.stream().findAny().orElse("n/a");
  }

  private static String text(ObjectNode json) {
    return json.toPrettyString() + "\n";
  }
}
