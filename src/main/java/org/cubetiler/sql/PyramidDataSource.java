package org.cubetiler.sql;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.cubetiler.base.files.Locations;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.tiling.spark.SessionStorage;
import org.cubetiler.tiling.spark.SparkVersion;

/** What {@code spark.read().format("cubetiler")} finds. */
public final class PyramidDataSource implements TableProvider, DataSourceRegister {
  @Override
  public String shortName() {
    return "cubetiler";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return TexelColumn.schema(open(options).manifest());
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return new TexelTable(open(new CaseInsensitiveStringMap(options)));
  }

  private static Pyramid open(CaseInsensitiveStringMap options) {
    String path = options.get("path");
    if (path == null) {
      throw new IllegalArgumentException(
          "the cubetiler source reads one pyramid: give its folder to load()");
    }
    try {
      SparkVersion.requireSupported();
      return Pyramid.open(
          SessionStorage.of(SparkSession.active(), options.asCaseSensitiveMap()),
          Locations.of(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
