package io.ictus.cli.render;

import io.ictus.cli.render.Panel.Axis;
import io.ictus.report.Palette;
import io.ictus.signal.frame.ChannelSpec;
import io.ictus.signal.frame.FrameSpec;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.MrpSpec;
import io.ictus.signal.frame.ProfileSpec;
import io.ictus.signal.montage.Montage;
import io.ictus.signal.phase.Recurrences;
import io.ictus.signal.picture.PhasePortrait;
import io.ictus.signal.picture.Picture;
import io.ictus.signal.picture.RecurrencePlot;
import io.ictus.signal.picture.Waveform;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Gives each kind of frame its titles, axes and colours. */
final class Panels {
  private static final double RECURRING_SHARE = 0.1;
  private static final List<Integer> MARKED_HZ = List.of(0, 1, 4, 8, 13, 30, 60);
  private static final int WAVE_ROWS = 160;

  private Panels() {}

  static List<Panel> of(FrameSpec frame, ByteBuffer packed) {
    float[] values = frame.unpackAll(List.of(packed));
    int planes = frame.shape().get(0);
    int columns = frame.shape().get(2);
    int size = values.length / planes;
    IntFunction<FloatBuffer> plane = p -> FloatBuffer.wrap(values).slice(p * size, size);
    Axis seconds = Axis.spread("-" + frame.seconds() + " s", "0");
    if (frame instanceof ChannelSpec spec) {
      return ofChannel(spec.picture(), columns, plane);
    }
    if (frame instanceof ProfileSpec spec) {
      return spec.derivationsIn(Map.of(spec.id(), packed)).entrySet().stream()
          .map(
              derivation ->
                  new Panel(
                      derivation.getKey(),
                      columns,
                      mapped(plane.apply(derivation.getValue()), v -> (v + 3) / 6),
                      Palette.HEAT,
                      Axis.spread("first measure", "last"),
                      Axis.spread("-" + frame.seconds() + " s", "0")))
          .toList();
    }
    if (frame instanceof MrpSpec) {
      return List.of(
          new Panel(
              "Distance between instants, all channels",
              columns,
              stretched(plane.apply(0)),
              Palette.HEAT,
              seconds,
              seconds));
    }
    if (frame instanceof MasSpec) {
      // The colour scale runs from 0.3 to 100 microvolts.
      return IntStream.range(0, planes)
          .mapToObj(
              p ->
                  new Panel(
                      "Mean amplitude, " + (p - planes) + " s to " + (p + 1 - planes) + " s",
                      columns,
                      mapped(plane.apply(p), v -> (v - 0.53) / 0.91),
                      Palette.HEAT,
                      Axis.spread("0.5", "4", "8", "13", "30", "70 Hz"),
                      Axis.cells(MasSpec.ROWS)))
          .toList();
    }
    return IntStream.range(0, planes)
        .mapToObj(
            p ->
                new Panel(
                    "Measure " + (p + 1),
                    columns,
                    stretched(plane.apply(p)),
                    Palette.HEAT,
                    seconds,
                    Axis.cells(Montage.DOUBLE_BANANA)))
        .toList();
  }

  private static List<Panel> ofChannel(Picture picture, int side, IntFunction<FloatBuffer> plane) {
    Axis time =
        Axis.spread(
            String.format(Locale.ROOT, "-%.2f s", picture.samples() / ChannelSpec.RATE_HZ), "0");
    Axis points = Axis.spread("first", "last");
    if (picture instanceof Waveform) {
      return List.of(
          new Panel(
              "Waveform, on a soft scale",
              side,
              traced(stretched(plane.apply(0))),
              Palette.INK,
              time,
              Axis.NONE));
    }
    if (picture instanceof RecurrencePlot) {
      return List.of(
          new Panel(
              "Distance between points of phase space",
              side,
              stretched(plane.apply(0)),
              Palette.HEAT,
              points,
              points));
    }
    if (picture instanceof PhasePortrait) {
      List<String> titles = List.of("x(t + 6) against x(t)", "Time spent there", "On fixed axes");
      return IntStream.range(0, titles.size())
          .mapToObj(
              p ->
                  new Panel(
                      titles.get(p),
                      side,
                      mapped(plane.apply(p), v -> 1.4 * v),
                      Palette.INK,
                      p < 2 ? Axis.spread("least", "most") : Axis.spread("-2.5 mV", "0", "2.5 mV"),
                      p < 2 ? Axis.spread("most", "least") : Axis.spread("2.5 mV", "0", "-2.5 mV")))
          .toList();
    }
    Axis hertz =
        Axis.at(
            MARKED_HZ.size(),
            i -> 1 - Math.sqrt(2 * MARKED_HZ.get(i) / ChannelSpec.RATE_HZ),
            i -> MARKED_HZ.get(i) + " Hz");
    return List.of(
        new Panel("Hilbert spectrum", side, stretched(plane.apply(0)), Palette.HEAT, time, hertz),
        new Panel(
            "Grayscale recurrence plot",
            side,
            stretched(plane.apply(1)),
            Palette.GREY,
            points,
            points));
  }

  /**
   * Turns a plot of distances into a binary recurrence plot. The packed distances suffice, because
   * packing keeps their order.
   */
  static List<Panel> thresholded(List<Panel> panels) {
    Panel plot = panels.get(0);
    float[] values = new float[plot.values().capacity()];
    plot.values().get(0, values);
    boolean[] recurs = Recurrences.thresholded(values, RECURRING_SHARE);
    for (int i = 0; i < values.length; i++) {
      values[i] = recurs[i] ? 1 : 0;
    }
    return List.of(
        new Panel(
            "Recurrence plot: the closest tenth of all pairs",
            plot.columns(),
            FloatBuffer.wrap(values),
            Palette.INK,
            plot.across(),
            plot.down()));
  }

  private static FloatBuffer traced(FloatBuffer heights) {
    int columns = heights.capacity();
    FloatBuffer ink = FloatBuffer.allocate(WAVE_ROWS * columns);
    for (int i = 0; i < columns; i++) {
      int before = Math.round((1 - heights.get(Math.max(0, i - 1))) * (WAVE_ROWS - 1));
      int now = Math.round((1 - heights.get(i)) * (WAVE_ROWS - 1));
      for (int row = Math.min(before, now); row <= Math.max(before, now); row++) {
        ink.put(row * columns + i, 1);
      }
    }
    return ink;
  }

  private static FloatBuffer stretched(FloatBuffer values) {
    DoubleSummaryStatistics range =
        IntStream.range(0, values.capacity()).mapToDouble(values::get).summaryStatistics();
    double span = Math.max(Double.MIN_NORMAL, range.getMax() - range.getMin());
    return mapped(values, v -> (v - range.getMin()) / span);
  }

  private static FloatBuffer mapped(FloatBuffer values, DoubleUnaryOperator scale) {
    FloatBuffer result = FloatBuffer.allocate(values.capacity());
    for (int i = 0; i < values.capacity(); i++) {
      result.put(i, (float) scale.applyAsDouble(values.get(i)));
    }
    return result;
  }
}
