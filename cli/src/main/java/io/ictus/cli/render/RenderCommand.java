package io.ictus.cli.render;

import static java.util.Objects.requireNonNullElse;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.cli.options.InputOptions;
import io.ictus.cli.options.OptionChecks;
import io.ictus.cli.terminal.ExitStatus;
import io.ictus.cli.terminal.Formats;
import io.ictus.cli.terminal.Progress;
import io.ictus.cli.terminal.Terminal;
import io.ictus.ingest.OutputFile;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalPath;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.montage.Montage;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import javax.imageio.ImageIO;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "render",
    description = "Draw one window of a recording, as a network sees it, as a PNG.")
@API(status = INTERNAL)
public final class RenderCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "A recording: " + InputOptions.FORMATS + ".")
  private Path file = Path.of("");

  @Option(
      names = "--frame",
      paramLabel = "KIND",
      description =
          View.NAMES
              + "; or an id that `ictus models` lists. Default: mas, or mrp without 10-20 electrodes.")
  private @Nullable String kind;

  @Option(
      names = "--at",
      paramLabel = "SECOND",
      description = "Where the window ends. Default: the first whole window.")
  private @Nullable Long atSecond;

  @Option(
      names = "--channel",
      paramLabel = "NAME",
      description = "The derivation of a single-channel frame, such as F7-T7. Default: the first.")
  private @Nullable String channel;

  @Option(names = "--out", paramLabel = "PNG", description = "Default: ${DEFAULT-VALUE}.")
  private Path out = Path.of("frame.png");

  @Option(names = "--bare", description = "A pixel for each value, with no axes or titles.")
  private boolean bare;

  @Mixin private final InputOptions.OfFiles input = new InputOptions.OfFiles();

  public RenderCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (!out.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw new InvalidInputException("--out names a .png file, not " + out);
    }
    Figure figure;
    try (ReaderSource source = Recordings.open(file, input.get())) {
      source.warnings().reportTo(warning -> terminal.note(file + ": warning: " + warning));
      Montage montage = Montage.resolve(source.format().channels());
      View view = View.parse(requireNonNullElse(kind, montage.isScalp() ? "mas" : "mrp"));
      FrameSpec frame = narrowed(view.frame(), montage);
      long end =
          requireNonNullElse(
              atSecond, Math.min(frame.seconds() + 1L, (long) source.durationSeconds()));
      String heading =
          (source.origin() == Origin.SIMULATED ? "SIMULATED " : "")
              + file.getFileName()
              + (frame instanceof ChannelSpec one ? ", " + one.channel() : "")
              + ", up to "
              + end
              + " s";
      figure = view.figure(heading, image(source, frame, end));
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(draw(figure), "png", png);
    OutputFile.write(out, png.toByteArray());
    terminal.print(out.toString());
    return ExitStatus.DONE;
  }

  private FrameSpec narrowed(FrameSpec frame, Montage montage) {
    if (!(frame instanceof ChannelSpec single)) {
      OptionChecks.refuse(spec, "for a frame of all channels", "--channel");
      return frame;
    }
    FrameSpec chosen =
        single.on(
            requireNonNullElse(
                channel,
                requireNonNullElse(single.channel(), montage.derivations().get(0).name())));
    InvalidInputException.check(file, () -> chosen.check(montage));
    return chosen;
  }

  /** Runs the filters from the start, so that the image is exactly what a model would be given. */
  private ByteBuffer image(ReaderSource source, FrameSpec frame, long end) throws IOException {
    SignalPath path =
        InvalidInputException.about(file, () -> new SignalPath(source.format(), List.of(frame)));
    Map<Long, List<ByteBuffer>> found = new HashMap<>();
    double seconds = 0;
    try (Progress progress = terminal.progress("reading")) {
      for (Optional<Samples> block = source.read();
          block.isPresent() && seconds <= end;
          block = source.read()) {
        path.accept(
            block.get(),
            window -> {
              if (window.endSecond() == end) {
                found.put(end, frame.imagesIn(window.images()));
              }
            });
        seconds = block.get().end() / source.format().rateHz();
        progress.accept(seconds / end);
      }
    }
    List<ByteBuffer> images = found.get(end);
    if (images == null || images.isEmpty()) {
      String cause =
          images != null
              ? "the channel is flat there, or has less than " + frame.seconds() + " s behind it"
              : end < 1
                  ? "the first ends at 1 s"
                  : end > seconds
                      ? "the recording ends at " + Formats.number(seconds) + " s"
                      : "that is in a gap";
      throw new InvalidInputException(file + ": no window ends at " + end + " s: " + cause);
    }
    return images.get(0);
  }

  private BufferedImage draw(Figure figure) {
    System.setProperty("java.awt.headless", "true");
    if (!bare) {
      try {
        return figure.labelled();
      } catch (LinkageError | InternalError | RuntimeException e) {
        // A machine without fonts throws one of these, depending on its JDK.
        terminal.note(
            "warning: Java cannot draw text here (" + e + "), so the picture has no labels");
      }
    }
    return figure.bare();
  }
}
