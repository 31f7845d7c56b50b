package io.ictus.gateway.api;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.ictus.gateway.state.Timeline;
import io.ictus.signal.trend.Hemisphere;
import io.ictus.signal.trend.Step;
import io.ictus.signal.trend.TrendGrid;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;

/** Writes a grid as JSON. It builds no tree, which for a wide grid would take tens of megabytes. */
final class TrendJson {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private static final int TENTHS = 10;
  private static final int THOUSANDTHS = 1000;

  private interface Spectrum {
    double at(Hemisphere side, int column, int bin);
  }

  private final TrendGrid grid;
  private final JsonGenerator out;

  private TrendJson(TrendGrid grid, JsonGenerator out) {
    this.grid = grid;
    this.out = out;
  }

  static byte[] of(TrendGrid grid, Timeline timeline, boolean withSpectra, boolean complete)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
      TrendJson json = new TrendJson(grid, out);
      out.writeStartObject();
      out.writeNumberField("fromSeconds", grid.fromSecond());
      out.writeNumberField("toSeconds", grid.toSecond());
      out.writeNumberField("stepSeconds", grid.stepSeconds());
      out.writeBooleanField("complete", complete);
      out.writeBooleanField("sided", grid.isSided());
      json.parts(timeline.between(grid.fromSecond(), grid.toSecond()));
      json.numbers("frequenciesHz", Step.FREQUENCIES_HZ.size(), TENTHS, Step.FREQUENCIES_HZ::get);
      if (withSpectra) {
        json.spectra("spectrogram", grid::power);
        json.spectra("rhythmicity", grid::rhythmicity);
      }
      json.series();
      out.writeEndObject();
    }
    return bytes.toByteArray();
  }

  private void parts(Timeline shown) throws IOException {
    out.writeArrayFieldStart("parts");
    for (Timeline.Part part : shown.parts()) {
      out.writeStartObject();
      out.writeStringField("session", part.session().ref().getId());
      out.writeStringField("origin", part.session().ref().getOrigin().name());
      out.writeNumberField("offsetSeconds", part.offsetSeconds());
      out.writeNumberField("fromSeconds", part.offsetSeconds() + part.fromSecond());
      out.writeNumberField("toSeconds", part.offsetSeconds() + part.toSecond());
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private void spectra(String name, Spectrum spectrum) throws IOException {
    out.writeObjectFieldStart(name);
    for (Hemisphere side : Hemisphere.values()) {
      out.writeArrayFieldStart(nameOf(side));
      for (int column = 0; column < grid.columns(); column++) {
        if (!grid.has(side, column)) {
          out.writeNull();
          continue;
        }
        out.writeStartArray();
        for (int bin = 0; bin < Step.FREQUENCIES_HZ.size(); bin++) {
          number(spectrum.at(side, column, bin), TENTHS);
        }
        out.writeEndArray();
      }
      out.writeEndArray();
    }
    out.writeEndObject();
  }

  private void series() throws IOException {
    int columns = grid.columns();
    out.writeObjectFieldStart("aeeg");
    for (Hemisphere side : Hemisphere.values()) {
      out.writeObjectFieldStart(nameOf(side));
      numbers("lower", columns, TENTHS, column -> grid.lower(side, column));
      numbers("upper", columns, TENTHS, column -> grid.upper(side, column));
      out.writeEndObject();
    }
    out.writeEndObject();
    out.writeObjectFieldStart("suppression");
    for (Hemisphere side : Hemisphere.values()) {
      numbers(nameOf(side), columns, THOUSANDTHS, column -> grid.suppression(side, column));
    }
    out.writeEndObject();
    numbers("asymmetry", columns, THOUSANDTHS, grid::asymmetry);
    numbers("probability", columns, THOUSANDTHS, grid::probability);
  }

  private void numbers(String name, int count, int scale, IntToDoubleFunction values)
      throws IOException {
    out.writeArrayFieldStart(name);
    for (int i = 0; i < count; i++) {
      number(values.applyAsDouble(i), scale);
    }
    out.writeEndArray();
  }

  private void number(double value, int scale) throws IOException {
    long scaled = Math.round(value * scale);
    if (!Double.isFinite(value)) {
      out.writeNull();
    } else if (scaled % scale == 0) {
      out.writeNumber(scaled / scale);
    } else {
      out.writeNumber((double) scaled / scale);
    }
  }

  private static String nameOf(Hemisphere side) {
    return side.name().toLowerCase(Locale.ROOT);
  }
}
