package io.ictus.cli.render;

import io.ictus.report.Palette;
import java.awt.image.BufferedImage;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One plane of a frame, ready to be drawn.
 *
 * @param values row by row, from 0 to 1
 */
record Panel(
    String title, int columns, FloatBuffer values, Palette palette, Axis across, Axis down) {
  /** An axis's labels by position, from 0 at the left or top to 1 at the opposite edge. */
  record Axis(Map<Double, String> labels) {
    static final Axis NONE = new Axis(Map.of());

    /** Spaces labels evenly from one edge to the other. */
    static Axis spread(String... labels) {
      return at(labels.length, i -> i / (labels.length - 1.0), i -> labels[i]);
    }

    /** Puts a label in the middle of each cell. */
    static Axis cells(List<String> labels) {
      return at(labels.size(), i -> (i + 0.5) / labels.size(), labels::get);
    }

    static Axis at(int count, IntToDoubleFunction place, IntFunction<String> label) {
      return new Axis(
          IntStream.range(0, count)
              .boxed()
              .collect(Collectors.toMap(place::applyAsDouble, label::apply)));
    }
  }

  int rows() {
    return values.capacity() / columns;
  }

  /** Draws one pixel for each value. */
  BufferedImage image() {
    BufferedImage image = new BufferedImage(columns, rows(), BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < values.capacity(); i++) {
      image.setRGB(i % columns, i / columns, palette.rgb(values.get(i)));
    }
    return image;
  }
}
