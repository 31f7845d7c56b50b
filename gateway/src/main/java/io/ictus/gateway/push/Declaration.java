package io.ictus.gateway.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.frame.FrameSpec;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The channel labels, rate and unit that a device declares when it opens a session. They are stored
 * so that the session can be resumed after the gateway restarts.
 */
@API(status = INTERNAL)
public record Declaration(List<String> labels, double rateHz, String unit) {
  static Declaration fromTexts(List<String> texts) {
    return new Declaration(
        texts.subList(2, texts.size()), Double.parseDouble(texts.get(0)), texts.get(1));
  }

  List<String> toTexts() {
    return Stream.concat(Stream.of(Double.toString(rateHz), unit), labels.stream()).toList();
  }

  Device device(List<FrameSpec> frames) {
    return Device.of(labels, rateHz, unit, frames);
  }
}
