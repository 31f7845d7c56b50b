package io.ictus.cli.options;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.ChannelMap;
import io.ictus.ingest.read.ReadOptions;
import java.io.IOException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Corrects what a file or a device says of its channels. */
@API(status = INTERNAL)
public final class InputOptions {
  public static final String FORMATS =
      "EDF, BDF, Nihon Kohden, BrainVision, Persyst, EEGLAB, XDF or text, also gzipped or zipped";

  /** These options, and those that apply only to files. */
  public static final class OfFiles {
    /** The bed that a recording is scored on unless the user names another. */
    public static final String DEFAULT_BED = "replay";

    @Option(
        names = "--rate",
        paramLabel = "HZ",
        description =
            "The sampling rate of a table or XDF stream. Default: what it states, or its time stamps show.")
    private @Nullable Double rateHz;

    @Option(
        names = "--stream",
        paramLabel = "NAME",
        description =
            "Which stream of an XDF file, by name or source id. Default: its one EEG stream.")
    private @Nullable String stream;

    @Mixin private final InputOptions channels = new InputOptions();

    public ReadOptions get() throws IOException {
      ReadOptions common = channels.get();
      return new ReadOptions(rateHz, common.unit(), common.channels(), stream);
    }
  }

  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      description = "V, mV, uV or nV, in place of the unit that the source gives.")
  private @Nullable String unit;

  @Option(
      names = "--channel-map",
      paramLabel = "FILE|PAIRS",
      description =
          "Rename channels, by label or number, as in 1=C3,2=P3. The name - leaves one out.")
  private @Nullable String channelMap;

  public ReadOptions get() throws IOException {
    return new ReadOptions(
        null, unit, channelMap == null ? ChannelMap.NONE : ChannelMap.of(channelMap), null);
  }
}
