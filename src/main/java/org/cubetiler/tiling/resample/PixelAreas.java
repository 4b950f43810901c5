package org.cubetiler.tiling.resample;

import java.util.Arrays;
import org.cubetiler.geometry.cube.Face;

/**
 * The exact area that an outline covers of each pixel of a window, in pixel widths times the area
 * coordinate. Each edge adds what lies to its right, and a running sum along each row does the
 * rest.
 */
final class PixelAreas {
  /** The covered pixels' box: its first pixel's index in the window, and its size. */
  int first;

  int columns;
  int rows;

  /** Each pixel's covered area, in rows of {@code columns + 1}. Rounding leaves traces outside. */
  double[] areas = new double[64];

  /** The sum of the areas. */
  double total;

  /** The area of a whole pixel in the middle row. */
  double pixelArea;

  private double[] rowEdges = {};
  private int windowRows;
  private int stride;
  private double windowLeft;
  private int topRow;

  void use(Window window, Probe probe, Face face) {
    windowRows = (int) window.box.height();
    stride = window.stride;
    windowLeft = (double) window.box.x();
    topRow = 0;
    if (rowEdges.length <= windowRows) {
      rowEdges = new double[2 * windowRows];
    }
    for (int row = 0; row <= windowRows; row++) {
      rowEdges[row] = probe.areaCoordinate(face, (double) (window.box.y() + row));
    }
  }

  void measure(Outline outline) {
    double[] x = outline.x;
    double[] y = outline.y;
    double minX = x[0];
    double maxX = x[0];
    double minY = y[0];
    double maxY = y[0];
    for (int i = 1; i < outline.vertices; i++) {
      minX = x[i] < minX ? x[i] : minX;
      maxX = x[i] > maxX ? x[i] : maxX;
      minY = y[i] < minY ? y[i] : minY;
      maxY = y[i] > maxY ? y[i] : maxY;
    }
    topRow = rowOf(minY, topRow);
    rows = rowOf(maxY, topRow) + 1 - topRow;
    double left = Math.max(windowLeft, Math.floor(minX));
    columns = Math.max(0, (int) (Math.min(windowLeft + stride, Math.floor(maxX) + 1) - left));
    first = topRow * stride + (int) (left - windowLeft);
    pixelArea = pixelAreaIn(rows / 2);
    int size = rows * (columns + 1);
    if (areas.length < size) {
      areas = new double[2 * size];
    }
    Arrays.fill(areas, 0, size, 0);
    for (int i = 0; columns > 0 && i < outline.vertices; i++) {
      if (y[i] > y[i + 1]) {
        addEdge(x[i + 1] - left, y[i + 1], x[i] - left, y[i], 1);
      } else if (y[i] < y[i + 1]) {
        addEdge(x[i] - left, y[i], x[i + 1] - left, y[i + 1], -1);
      }
    }
    total = 0;
    for (int start = 0; start < size; start += columns + 1) {
      double running = 0;
      for (int i = start; i < start + columns; i++) {
        running += areas[i];
        areas[i] = running;
        total += running;
      }
    }
  }

  /** The area of a whole pixel in one of the covered rows. */
  double pixelAreaIn(int row) {
    return rowEdges[topRow + row + 1] - rowEdges[topRow + row];
  }

  /** The area coordinate of a window row's upper edge. */
  double edge(int row) {
    return rowEdges[row];
  }

  /** Walks from a row near the answer, as neighbouring texels lie in neighbouring rows. */
  int rowOf(double y, int guess) {
    int row = guess;
    while (row > 0 && rowEdges[row] > y) {
      row--;
    }
    while (row < windowRows - 1 && rowEdges[row + 1] <= y) {
      row++;
    }
    return row;
  }

  private void addEdge(double topX, double topY, double bottomX, double bottomY, int sign) {
    double slope = (bottomX - topX) / (bottomY - topY);
    for (int row = rowOf(topY, topRow); row < topRow + rows && rowEdges[row] < bottomY; row++) {
      double from = rowEdges[row] > topY ? rowEdges[row] : topY;
      double to = rowEdges[row + 1] < bottomY ? rowEdges[row + 1] : bottomY;
      if (to > from) {
        double a = topX + (from - topY) * slope;
        double b = topX + (to - topY) * slope;
        addSpan((row - topRow) * (columns + 1), a < b ? a : b, a < b ? b : a, sign * (to - from));
      }
    }
  }

  /** Adds a piece of an edge that crosses {@code height} of one row, between two values of x. */
  private void addSpan(int start, double left, double right, double height) {
    if (right <= 0) {
      areas[start] += height;
      return;
    }
    int column = left > 0 ? (int) left : 0;
    if (left >= 0 && column < columns && right <= column + 1) {
      addWithin(start + column, (left + right) / 2 - column, height);
      return;
    }
    double perPixel = height / (right - left);
    if (left < 0) {
      areas[start] -= left * perPixel;
    }
    for (; column < columns && column < right; column++) {
      double from = left > column ? left : column;
      double to = right < column + 1 ? right : column + 1;
      addWithin(start + column, (from + to) / 2 - column, (to - from) * perPixel);
    }
  }

  private void addWithin(int index, double middle, double height) {
    areas[index] += height * (1 - middle);
    areas[index + 1] += height * middle;
  }
}
