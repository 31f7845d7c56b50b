package io.ictus.ingest.lsl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.read.Signal;
import io.ictus.ingest.text.Decimals;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.StringReader;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apiguardian.api.API;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * A stream's description, as an outlet or an XDF header gives it.
 *
 * @param uid changes when an outlet is restarted, while the source id stays
 * @param rateHz nominal, and 0 for an irregular stream
 * @param format such as float32, int16 or string
 */
@API(status = INTERNAL)
public record StreamInfo(
    String name,
    String type,
    String sourceId,
    String host,
    String uid,
    double rateHz,
    String format,
    List<Signal> signals) {
  static final int MAX_XML_BYTES = 4 << 20;

  private static final Pattern OTHER_TYPE =
      Pattern.compile("(?i)ecg|ekg|eog|emg|stim|trig.*|marker.*|aux|acc.*|gyro.*|ppg|resp.*");

  static StreamInfo parse(byte[] xml) {
    Element info = root(xml);
    Decimals decimals = new Decimals();
    int count =
        Signal.checkCount(
            (long)
                InvalidInputException.about(
                        "channel_count", () -> decimals.parse(text(info, "channel_count")))
                    .doubleValue());
    double rate =
        InvalidInputException.about(
            "nominal_srate", () -> decimals.parse(text(info, "nominal_srate")));
    if (!(rate == 0 || (rate >= 1e-6 && rate <= 1e9))) {
      throw new InvalidInputException("a stream has a rate of " + rate + " Hz");
    }
    List<Element> channels =
        children(info, "desc")
            .flatMap(desc -> children(desc, "channels"))
            .flatMap(all -> children(all, "channel"))
            .toList();
    // Labels that do not match the channels one for one could name the wrong electrodes.
    List<Signal> signals =
        channels.size() != count
            ? Collections.nCopies(count, new Signal(null, rate, "", true))
            : channels.stream()
                .map(
                    channel ->
                        new Signal(
                            text(channel, "label").isEmpty() ? null : text(channel, "label"),
                            rate,
                            text(channel, "unit"),
                            !OTHER_TYPE.matcher(text(channel, "type")).matches()))
                .toList();
    return new StreamInfo(
        text(info, "name"),
        text(info, "type"),
        text(info, "source_id"),
        text(info, "hostname"),
        text(info, "uid"),
        rate,
        text(info, "channel_format"),
        signals);
  }

  /** Whether the stream carries numbers at a regular rate. */
  public boolean isSignal() {
    return rateHz > 0 && !format.equals("string");
  }

  public boolean isCalled(String nameOrSourceId) {
    return name.equalsIgnoreCase(nameOrSourceId)
        || (!sourceId.isEmpty() && sourceId.equals(nameOrSourceId));
  }

  @Override
  public String toString() {
    return "\"%s\" (%s, %s channels at %s Hz%s)"
        .formatted(
            name,
            type,
            signals.size(),
            rateHz,
            sourceId.isEmpty() ? "" : ", source id " + sourceId);
  }

  private static Element root(byte[] xml) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", 100);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      // Decode the text first, so that a Latin-1 byte in a unit does not make the XML invalid.
      String text = new String(xml, UTF_8);
      return builder
          .parse(
              new org.xml.sax.InputSource(
                  new StringReader(text.contains("\uFFFD") ? new String(xml, ISO_8859_1) : text)))
          .getDocumentElement();
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw new InvalidInputException(
          "a stream's description is not valid XML: " + e.getMessage(), e);
    }
  }

  private static Stream<Element> children(Element parent, String name) {
    return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNextSibling)
        .filter(node -> node instanceof Element && node.getNodeName().equalsIgnoreCase(name))
        .map(Element.class::cast);
  }

  private static String text(Element parent, String name) {
    return children(parent, name)
        .findFirst()
        .map(child -> child.getTextContent().strip())
        .orElse("");
  }
}
