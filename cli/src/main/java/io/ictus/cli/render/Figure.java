package io.ictus.cli.render;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.List;
import org.apiguardian.api.API;

/** Panels of one size, side by side under a heading. */
@API(status = INTERNAL)
public final class Figure {
  private static final int MIN_PANEL_SIDE = 300;
  private static final int PANELS_A_ROW = 6;
  private static final int LEFT = 72;
  private static final int RIGHT = 28;
  private static final int ABOVE = 30;
  private static final int BELOW = 30;
  private static final int HEADING = 30;
  private static final int TICK = 4;

  private final String heading;
  private final List<Panel> panels;

  Figure(String heading, List<Panel> panels) {
    this.heading = heading;
    this.panels = panels;
  }

  /** Draws one pixel for each value, with no titles or axes, and so needs no font. */
  public BufferedImage bare() {
    int width = panels.get(0).columns();
    int height = panels.get(0).rows();
    BufferedImage all =
        new BufferedImage(width * panels.size(), height, BufferedImage.TYPE_INT_RGB);
    for (int p = 0; p < panels.size(); p++) {
      all.getRaster().setRect(p * width, 0, panels.get(p).image().getRaster());
    }
    return all;
  }

  /** Draws the panels enlarged by a whole factor, with titles and axes. */
  public BufferedImage labelled() {
    Panel first = panels.get(0);
    int zoom = (MIN_PANEL_SIDE - 1) / Math.min(first.rows(), first.columns()) + 1;
    int width = zoom * first.columns();
    int height = zoom * first.rows();
    int cellWidth = LEFT + width + RIGHT;
    int cellHeight = ABOVE + height + BELOW;
    BufferedImage page =
        new BufferedImage(
            Math.min(PANELS_A_ROW, panels.size()) * cellWidth,
            HEADING + ((panels.size() - 1) / PANELS_A_ROW + 1) * cellHeight,
            BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = page.createGraphics();
    try {
      pen.setRenderingHint(
          RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
      pen.setColor(Color.WHITE);
      pen.fillRect(0, 0, page.getWidth(), page.getHeight());
      pen.setColor(Color.DARK_GRAY);
      pen.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 13));
      pen.drawString(heading, 10, 20);
      pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
      for (int p = 0; p < panels.size(); p++) {
        draw(
            pen,
            panels.get(p),
            new Rectangle(
                p % PANELS_A_ROW * cellWidth + LEFT,
                HEADING + p / PANELS_A_ROW * cellHeight + ABOVE,
                width,
                height));
      }
    } finally {
      pen.dispose();
    }
    return page;
  }

  private static void draw(Graphics2D pen, Panel panel, Rectangle box) {
    pen.drawImage(panel.image(), box.x, box.y, box.width, box.height, null);
    pen.drawRect(box.x - 1, box.y - 1, box.width + 1, box.height + 1);
    pen.drawString(panel.title(), box.x, box.y - 10);
    FontMetrics font = pen.getFontMetrics();
    int bottom = box.y + box.height;
    panel
        .across()
        .labels()
        .forEach(
            (place, label) -> {
              int x = box.x + (int) (place * (box.width - 1));
              pen.drawLine(x, bottom, x, bottom + TICK);
              pen.drawString(
                  label, x - font.stringWidth(label) / 2, bottom + TICK + font.getHeight());
            });
    panel
        .down()
        .labels()
        .forEach(
            (place, label) -> {
              int y = box.y + (int) (place * (box.height - 1));
              pen.drawLine(box.x - TICK, y, box.x - 1, y);
              pen.drawString(label, box.x - 2 * TICK - font.stringWidth(label), y + TICK);
            });
  }
}
