package io.ictus.training.paper;

import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.picture.Picture;
import io.ictus.training.segment.Segment;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Cuts segments into windows and draws their images. It is thread-safe.
 *
 * @param frame the specification of the images
 */
record WindowExtractor(FrameSpec frame, Function<Segment, List<Window>> windows) {
  /**
   * Cuts windows every {@code step} samples as the single-channel papers do: unfiltered, and at the
   * collection's own rate.
   */
  static WindowExtractor asRecorded(Picture picture, int step) {
    return new WindowExtractor(
        new ChannelSpec(picture, null),
        segment -> {
          float[] series = segment.read().microvolts()[0];
          List<Window> windows = new ArrayList<>();
          for (int from = 0; from + picture.samples() <= series.length; from += step) {
            float[] samples = Arrays.copyOfRange(series, from, from + picture.samples());
            windows.add(
                new Window(
                    segment,
                    ByteBuffer.wrap(picture.draw(samples)),
                    step == samples.length ? FloatBuffer.wrap(samples) : null));
          }
          return windows;
        });
  }

  /**
   * Makes windows with the same signal path as a bed's EEG. To get more of them, it runs each
   * segment {@code starts} times, from offsets spread over the first second.
   */
  static WindowExtractor throughSignalPath(FrameSpec frame, int starts) {
    return new WindowExtractor(
        frame,
        segment -> {
          Segment.Eeg eeg = segment.read();
          return IntStream.range(0, starts)
              .boxed()
              .flatMap(
                  start ->
                      InvalidInputException.about(
                          segment.recording(),
                          () ->
                              eeg.images(frame, (double) start / starts, Double.POSITIVE_INFINITY))
                          .stream())
              .map(image -> new Window(segment, image, null))
              .toList();
        });
  }
}
