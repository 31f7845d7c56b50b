package io.ictus.gateway.api;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.display.DisplayMontage;
import io.ictus.signal.display.Trace;
import io.ictus.signal.display.Traces;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Locale;

/** Writes a page of traces straight to bytes, since a tree would need an object for each value. */
final class TraceJson {
  private static final JsonFactory FACTORY = new JsonFactory();

  /** The longest number has a sign, 19 digits and a point. */
  private static final int MAX_NUMBER_LENGTH = 21;

  private TraceJson() {}

  static byte[] of(Traces page, Origin origin) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(1 << 16);
    try (JsonGenerator json = FACTORY.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("origin", origin.name());
      json.writeNumberField("fromSeconds", page.fromSecond());
      json.writeNumberField("toSeconds", page.toSecond());
      json.writeStringField("montage", nameOf(page.montage()));
      json.writeArrayFieldStart("montages");
      for (DisplayMontage montage : page.montages()) {
        json.writeString(nameOf(montage));
      }
      json.writeEndArray();
      json.writeArrayFieldStart("traces");
      for (Trace trace : page.traces()) {
        write(json, trace);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    return bytes.toByteArray();
  }

  static String nameOf(DisplayMontage montage) {
    return montage.name().toLowerCase(Locale.ROOT);
  }

  private static void write(JsonGenerator json, Trace trace) throws IOException {
    json.writeStartObject();
    json.writeStringField("label", trace.label());
    json.writeStringField("kind", trace.kind().name());
    if (trace.side() != null) {
      json.writeStringField("side", trace.side().name());
    }
    json.writeNumberField("group", trace.group());
    json.writeStringField("unit", trace.unit());
    json.writeNumberField("rateHz", trace.rateHz());
    json.writeArrayFieldStart("values");
    boolean microvolts = trace.unit().equals(Trace.MICROVOLTS);
    char[] digits = new char[MAX_NUMBER_LENGTH];
    for (float value : trace.values()) {
      if (!Float.isFinite(value)) {
        json.writeNull();
      } else if (microvolts) {
        int start = tenths(value, digits);
        json.writeNumber(digits, start, digits.length - start);
      } else {
        json.writeNumber(value);
      }
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  /** Writes a value with one decimal at the end of the digits, and returns where it starts. */
  private static int tenths(float value, char[] digits) {
    long rest = Math.round(Math.abs(value * 10.0));
    boolean negative = value < 0 && rest > 0;
    int at = digits.length;
    digits[--at] = (char) ('0' + rest % 10);
    digits[--at] = '.';
    do {
      rest /= 10;
      digits[--at] = (char) ('0' + rest % 10);
    } while (rest >= 10);
    if (negative) {
      digits[--at] = '-';
    }
    return at;
  }
}
