package io.ictus.report;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Draws a table of values as a picture within the page, with one pixel for each value. */
final class HeatMap {
  /** Few colours keep the picture small. One more is transparent, for a missing value. */
  private static final int COLOURS = 63;

  /** Gives the value of a cell: from 0 to 1, or NaN. Row 0 is the lowest. */
  interface Cells {
    double at(int column, int row);
  }

  private HeatMap() {}

  /** Fills an {@code image} element that has its place already. */
  static Svg draw(Svg image, Palette palette, int columns, int rows, Cells cells) {
    int[] colours = new int[COLOURS + 1];
    for (int i = 0; i < COLOURS; i++) {
      colours[i] = palette.rgb(i / (COLOURS - 1f));
    }
    BufferedImage picture =
        new BufferedImage(
            columns,
            rows,
            BufferedImage.TYPE_BYTE_INDEXED,
            new IndexColorModel(
                8, colours.length, colours, 0, false, COLOURS, DataBuffer.TYPE_BYTE));
    for (int column = 0; column < columns; column++) {
      for (int row = 0; row < rows; row++) {
        double value = Math.max(0, Math.min(1, cells.at(column, row)));
        int index = Double.isNaN(value) ? COLOURS : (int) Math.round(value * (COLOURS - 1));
        picture.getRaster().setSample(column, rows - 1 - row, 0, index);
      }
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    // Given a plain stream, ImageIO would write the picture to a temporary file first.
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(png)) {
      ImageIO.write(picture, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return image
        .attr("preserveAspectRatio", "none")
        .attr(
            "href",
            "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray()));
  }
}
