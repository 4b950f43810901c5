package org.cubetiler.tiling.spark;

import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.cubetiler.api.PyramidBuilder;

/**
 * Builds a pyramid on a session with Kryo, replaces it by a smaller one, and prints its integral.
 */
public final class UsersProgram {
  private UsersProgram() {}

  public static void main(String[] arguments) throws IOException {
    try (SparkSession spark =
        SparkSession.builder()
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .getOrCreate()) {
      PyramidBuilder builder =
          new PyramidBuilder(List.of(arguments[0]), arguments[1]).tileSize(16).overwrite(true);
      builder.maxLevel(2).build(spark);
      builder.maxLevel(1).build(spark);
      System.out.println(
          spark
              .read()
              .format("cubetiler")
              .load(arguments[1])
              .where("level = 1")
              .selectExpr("sum(band_1 * solid_angle)")
              .first()
              .getDouble(0));
    }
  }
}
