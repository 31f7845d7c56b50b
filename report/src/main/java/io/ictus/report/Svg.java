package io.ictus.report;

import j2html.tags.ContainerTag;

/** An SVG element. The drawings' unit is the millimetre of the printed page. */
final class Svg extends ContainerTag<Svg> {
  /** This fits both A4 and Letter with the page's margins. */
  static final int WIDTH = 180;

  Svg(String name) {
    super(name);
  }

  static Svg drawing(double height, String description) {
    return new Svg("svg")
        .attr("viewBox", "0 0 " + WIDTH + " " + mm(height))
        .attr("role", "img")
        .attr("aria-label", description);
  }

  static Svg box(String name, double x, double y, double width, double height) {
    return new Svg(name)
        .attr("x", mm(x))
        .attr("y", mm(y))
        .attr("width", mm(width))
        .attr("height", mm(height));
  }

  static Svg rect(String style, double x, double y, double width, double height) {
    return box("rect", x, y, width, height).withClass(style);
  }

  static Svg path(String style, CharSequence steps) {
    return new Svg("path").withClass(style).attr("d", steps.toString());
  }

  static Svg line(String style, double x1, double y1, double x2, double y2) {
    return path(style, "M" + point(x1, y1) + "L" + point(x2, y2));
  }

  /** Returns a label whose height is centred on {@code y}. */
  static Svg label(String style, double x, double y, String text) {
    return new Svg("text").withClass(style).attr("x", mm(x)).attr("y", mm(y + 0.85)).withText(text);
  }

  /** Returns the steps of a path round a rectangle, whose left and right edges are a span. */
  static String bar(Span edges, double top, double height) {
    return "M%sH%sv%sH%sZ"
        .formatted(point(edges.from(), top), mm(edges.to()), mm(height), mm(edges.from()));
  }

  static String point(double x, double y) {
    return mm(x) + " " + mm(y);
  }

  static String mm(double value) {
    return Words.number(value, 2);
  }
}
