package org.cubetiler.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.connector.catalog.SupportsMetadataColumns;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.cubetiler.pyramid.store.Pyramid;

/** A pyramid as a table that can be read in batches. */
record TexelTable(Pyramid pyramid) implements SupportsRead, SupportsMetadataColumns {
  /** A column that SELECT * leaves out. */
  private record Hidden(String name, DataType dataType) implements MetadataColumn {}

  @Override
  public MetadataColumn[] metadataColumns() {
    List<MetadataColumn> columns = new ArrayList<>();
    if (!pyramid.manifest().isAdaptive()) {
      columns.add(new Hidden("leaf", DataTypes.BooleanType));
    }
    if (pyramid.settings().grid().method().toString().equals("s2")) {
      columns.add(new Hidden("s2_cell", DataTypes.LongType));
    }
    return columns.toArray(MetadataColumn[]::new);
  }

  @Override
  public String name() {
    return pyramid.folder().location();
  }

  /** Spark 4.0 needs this, although it is deprecated. */
  @Override
  @SuppressWarnings("deprecation")
  public StructType schema() {
    return TexelColumn.schema(pyramid.manifest());
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new Builder();
  }

  private final class Builder implements SupportsPushDownFilters, SupportsPushDownRequiredColumns {
    private StructType columns = schema();
    private List<Filter> filters = List.of();

    /** They only choose tiles, so Spark must still apply them all to the texels. */
    @Override
    public Filter[] pushFilters(Filter[] offered) {
      filters = Arrays.stream(offered).filter(TileFilter::canUse).toList();
      return offered;
    }

    @Override
    public Filter[] pushedFilters() {
      return filters.toArray(Filter[]::new);
    }

    @Override
    public void pruneColumns(StructType required) {
      columns = required;
    }

    @Override
    public Scan build() {
      return new TexelScan(pyramid, columns, new TileFilter(pyramid.settings().grid(), filters));
    }
  }
}
