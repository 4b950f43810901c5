package org.cubetiler.sql;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.Face;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.S2Cells;
import org.cubetiler.geometry.cube.SolidAngles;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.StoredTile;

/** Gives tiles' texels a few rows at a time, and computes only the columns that are asked for. */
final class TexelBatches implements PartitionReader<ColumnarBatch> {
  private static final int BATCH_TEXELS = 1 << 14;

  private final Pyramid pyramid;
  private final Iterator<StoredTile> tiles;
  private final String[] names;
  private final OnHeapColumnVector[] vectors;
  private final ColumnarBatch batch;
  private final SolidAngles solidAngles;
  private double[][] planes = {};
  private boolean leaf;
  private TexelBox frame = new TexelBox(Face.PX, 0, 0, 0, 0, 0);

  /** The rows of the current tile that are still to come. */
  private TexelBox rest = frame;

  TexelBatches(Pyramid pyramid, Iterator<StoredTile> tiles, StructType schema) {
    this.pyramid = pyramid;
    this.tiles = tiles;
    this.names = schema.fieldNames();
    this.vectors = OnHeapColumnVector.allocateColumns(BATCH_TEXELS, schema);
    this.batch = new ColumnarBatch(vectors);
    this.solidAngles = new SolidAngles(pyramid.settings().grid());
  }

  @Override
  public boolean next() throws IOException {
    if (rest.height() == 0) {
      if (!tiles.hasNext()) {
        return false;
      }
      StoredTile row = tiles.next();
      leaf = row.leaf();
      planes = pyramid.read(row);
      frame = pyramid.settings().frame(row.tile());
      rest = pyramid.settings().grid().box(row.tile());
    }
    int rows = Math.min(rest.height(), BATCH_TEXELS / rest.width());
    fill(rest.part(0, 0, rest.width(), rows));
    rest = rest.part(0, rows, rest.width(), rest.height() - rows);
    return true;
  }

  private void fill(TexelBox box) {
    List<Cell> texels = new ArrayList<>();
    for (long row = box.row(); row < box.endRow(); row++) {
      for (long column = box.column(); column < box.endColumn(); column++) {
        if (hasValue(frame.indexOf(column, row))) {
          texels.add(new Cell(box.face(), column, row));
        }
      }
    }
    List<LonLat> places =
        Arrays.stream(names).anyMatch(name -> name.matches("lon|lat"))
            ? texels.stream()
                .map(texel -> pyramid.settings().grid().centre(box.level(), texel))
                .toList()
            : List.of();
    for (int field = 0; field < names.length; field++) {
      OnHeapColumnVector vector = vectors[field];
      vector.reset();
      TexelColumn column = TexelColumn.named(names[field]).orElse(null);
      if (column == null) {
        addBand(vector, planes[TexelColumn.bandOf(names[field])], texels);
        continue;
      }
      switch (column) {
        case FACE -> {
          byte[] label = box.face().label().getBytes(StandardCharsets.US_ASCII);
          texels.forEach(texel -> vector.appendByteArray(label, 0, label.length));
        }
        case LEAF -> vector.appendBooleans(texels.size(), leaf);
        case LEVEL -> vector.appendInts(texels.size(), box.level());
        case COLUMN -> texels.forEach(texel -> vector.appendLong(texel.column()));
        case ROW -> texels.forEach(texel -> vector.appendLong(texel.row()));
        case S2_CELL -> {
          long side = pyramid.settings().grid().texelsPerSide(box.level());
          texels.forEach(texel -> vector.appendLong(S2Cells.idOf(texel, side)));
        }
        case LON -> places.forEach(place -> vector.appendDouble(place.lon()));
        case LAT -> places.forEach(place -> vector.appendDouble(place.lat()));
        case SOLID_ANGLE -> {
          double[] steradians = solidAngles.of(box);
          texels.forEach(
              texel -> vector.appendDouble(steradians[box.indexOf(texel.column(), texel.row())]));
        }
      }
    }
    batch.setNumRows(texels.size());
  }

  private boolean hasValue(int index) {
    for (double[] plane : planes) {
      if (!Double.isNaN(plane[index])) {
        return true;
      }
    }
    return false;
  }

  private void addBand(OnHeapColumnVector vector, double[] plane, List<Cell> texels) {
    for (Cell texel : texels) {
      double value = plane[frame.indexOf(texel.column(), texel.row())];
      if (Double.isNaN(value)) {
        vector.appendNull();
      } else {
        vector.appendDouble(value);
      }
    }
  }

  @Override
  public ColumnarBatch get() {
    return batch;
  }

  @Override
  public void close() {
    batch.close();
  }
}
