package org.cubetiler;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  /** Each package may import only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "geometry.mapping",
          "geometry.cube",
          "base.failure",
          "base.text",
          "base.digest",
          "base.cache",
          "base.raster",
          "base.codec",
          "base.files",
          "base.parallel",
          "input.archive",
          "input.crs",
          "input.reader",
          "input.format",
          "input.file",
          "input.ingest",
          "input.layer",
          "pyramid.store",
          "pyramid.ownership",
          "input.find",
          "pyramid.query",
          "pyramid.check",
          "pyramid.colour",
          "tiling.texel",
          "tiling.resample",
          "tiling.composite",
          "tiling.reduce",
          "tiling.output",
          "tiling.option",
          "tiling.plan",
          "tiling.stage",
          "tiling.spark",
          "use.export",
          "use.viewer",
          "use.analysis",
          "regrid",
          "sql",
          "api",
          "cli");

  private static final JavaClasses PRODUCT = new ClassFileImporter().importPath("target/classes");

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "org.cubetiler." + layer + "..").toArray(String[]::new);
  }

  @Test
  void everyClassIsInALayer() {
    classes()
        .that()
        .doNotHaveSimpleName("package-info")
        .should()
        .resideInAnyPackage(packages(LAYERS))
        .check(PRODUCT);
  }

  @Test
  void noLayerImportsALaterOne() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(layer, LAYERS.size())))
          .check(PRODUCT);
    }
  }

  @Test
  void noPackagesImportEachOther() {
    slices().matching("org.cubetiler.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void geometryAndWarpingNeedOnlyTheJdk() {
    classes()
        .that()
        .resideInAnyPackage(
            packages(
                List.of(
                    "geometry",
                    "base.failure",
                    "base.text",
                    "base.raster",
                    "tiling.texel",
                    "tiling.resample",
                    "tiling.reduce")))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("java..", "org.cubetiler..", "org.jspecify..", "")
        .check(PRODUCT);
  }

  /** Executors may come late, and dynamic allocation asks for them only if tasks are waiting. */
  @Test
  void noStageIsSizedByTheCluster() {
    noClasses().should().callMethod(JavaSparkContext.class, "defaultParallelism").check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({
    "org.apache.spark..,tiling.spark sql api cli",
    "org.apache.hadoop.fs..,base.files",
    "org.apache.hadoop..,base.files pyramid.store",
    "org.apache.parquet..,pyramid.store",
    "com.google.common..,base.cache input.find",
    "picocli..,tiling.option use.export.request regrid cli"
  })
  void aLibraryStaysInItsLayer(String library, String layers) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(List.of(layers.split(" "))))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(PRODUCT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "tanh"})
  void whatDecidesATexelIsTheSameOnEveryMachine(String function) {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages(List.of("geometry", "base", "input", "pyramid.store", "tiling", "regrid")))
        .should()
        .callMethod(Math.class, function, double.class)
        .check(PRODUCT);
  }
}
