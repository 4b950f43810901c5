package org.cubetiler.sql;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.cubetiler.pyramid.store.Manifest;

/** The columns that every pyramid's table has. Those of its bands follow. */
enum TexelColumn {
  FACE,
  LEVEL,
  COLUMN,
  ROW,
  LON,
  LAT,
  SOLID_ANGLE,

  /** It comes after the bands, and in a uniform pyramid only when it is asked for by name. */
  LEAF,
  /** Only with the s2 method, and only when it is asked for by name. */
  S2_CELL;

  private static final String BAND = "band_";

  /** Empty for the column of a band. */
  static Optional<TexelColumn> named(String name) {
    return Arrays.stream(values())
        .filter(column -> column.name().equalsIgnoreCase(name))
        .findFirst();
  }

  static int bandOf(String name) {
    return Integer.parseInt(name.substring(BAND.length())) - 1;
  }

  static StructType schema(Manifest manifest) {
    int bands = manifest.settings().encoding().bands().count();
    StructType schema = new StructType();
    for (TexelColumn column : EnumSet.range(FACE, SOLID_ANGLE)) {
      schema =
          schema.add(
              column.name().toLowerCase(Locale.ROOT),
              switch (column) {
                case FACE -> DataTypes.StringType;
                case LEVEL -> DataTypes.IntegerType;
                case LEAF -> DataTypes.BooleanType;
                case COLUMN, ROW, S2_CELL -> DataTypes.LongType;
                case LON, LAT, SOLID_ANGLE -> DataTypes.DoubleType;
              },
              false);
    }
    for (int band = 1; band <= bands; band++) {
      schema = schema.add(BAND + band, DataTypes.DoubleType, true);
    }
    return manifest.isAdaptive() ? schema.add("leaf", DataTypes.BooleanType, false) : schema;
  }
}
