package io.ictus.cli.render;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;

/** A kind of frame, and the panels that are drawn for it. */
@API(status = INTERNAL)
public final class View {
  /** The names that {@link #parse} accepts. Each selects a frame of about its paper's size. */
  public static final String NAMES =
      "mas, mrp, profile, rhythm, waveform, mrp-single, recurrence-plot, grayscale-plot, phase-portrait or hilbert-spectrum";

  private final FrameSpec frame;
  private final UnaryOperator<List<Panel>> choice;

  private View(FrameSpec frame, UnaryOperator<List<Panel>> choice) {
    this.frame = frame;
    this.choice = choice;
  }

  /** Takes one of {@link #NAMES}, or the id of a model's frame. */
  public static View parse(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "mas" -> whole("mas-3s");
      case "mrp" -> whole("mrp-10s-640");
      case "profile" -> whole("profile-16s");
      case "rhythm" -> whole("rhythm-16s");
      case "waveform" -> whole("wave-512");
      case "mrp-single" -> whole("recurrence-500-640");
      case "recurrence-plot" ->
          new View(FrameSpec.parse("recurrence-500-640"), Panels::thresholded);
      case "grayscale-plot" ->
          new View(FrameSpec.parse("hilbert-512-256"), all -> all.subList(1, 2));
      case "phase-portrait" -> whole("portrait-510-227");
      case "hilbert-spectrum" ->
          new View(FrameSpec.parse("hilbert-512-256"), all -> all.subList(0, 1));
      default -> {
        if (!name.matches("(?s)[a-z]+-\\d.*")) {
          throw new InvalidInputException(
              "--frame \"" + name + "\" is no frame's id, nor one of " + NAMES);
        }
        yield whole(name);
      }
    };
  }

  public FrameSpec frame() {
    return frame;
  }

  /** Lays a packed image out under a heading. */
  public Figure figure(String heading, ByteBuffer packed) {
    return new Figure(heading, choice.apply(Panels.of(frame, packed)));
  }

  private static View whole(String id) {
    return new View(FrameSpec.parse(id), UnaryOperator.identity());
  }
}
