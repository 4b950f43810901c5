package org.cubetiler.tiling.plan;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.pyramid.store.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FingerprintsTest {
  private static Set<Class<?>> recordsIn(Type type, Set<Class<?>> found) {
    if (type instanceof ParameterizedType generic) {
      Arrays.stream(generic.getActualTypeArguments()).forEach(each -> recordsIn(each, found));
    } else if (type.equals(PixelGrid.class)) {
      new ClassFileImporter()
          .importPackages("org.cubetiler.base.raster", "org.cubetiler.input.crs")
          .get(PixelGrid.class)
          .getAllSubclasses()
          .forEach(grid -> recordsIn(grid.reflect(), found));
    } else if (type instanceof Class<?> record && record.isRecord() && found.add(record)) {
      assertThat(CountedFields.DECISIONS)
          .as("decide in CountedFields which fields of %s count", record)
          .containsKey(record);
      CountedFields.Decision decision = CountedFields.DECISIONS.get(record);
      Stream.concat(decision.counted().stream(), decision.placed().stream())
          .forEach(field -> recordsIn(field.getGenericType(), found));
    }
    return found;
  }

  @Test
  void everyFieldOfAPlanIsDecidedOnce() {
    Set<Class<?>> records = new HashSet<>();
    Stream.of(BuildPlan.class, SourceFile.class, TileTree.Reach.class)
        .forEach(root -> recordsIn(root, records));
    assertThat(CountedFields.DECISIONS).containsOnlyKeys(records);
    CountedFields.DECISIONS.forEach(
        (record, decision) ->
            assertThat(
                    Stream.of(decision.counted(), decision.placed(), decision.ignored())
                        .flatMap(List::stream)
                        .map(RecordComponent::getName))
                .as("decide in CountedFields whether each field of %s counts", record)
                .containsExactlyInAnyOrderElementsOf(
                    Arrays.stream(record.getRecordComponents())
                        .map(RecordComponent::getName)
                        .toList()));
  }

  private static String ofEarth(String options, Integer... changed) {
    return new Fingerprints(Plans.of(options, List.of(Plans.earth(changed)))).ofPyramid();
  }

  /** If this fails, an upgrade would compute every pyramid again. */
  @Test
  void anUnchangedPlanKeepsItsFingerprintFromReleaseToRelease() {
    assertThat(ofEarth("")).isEqualTo("ec5ce67be289b3f583fa16e72daf0180");
  }

  @Test
  void everySettingAndFileGivesAnotherFingerprint() {
    Stream<String> settings =
        Stream.of(
            "",
            "method=qsc",
            "method=tangent",
            "method=tangent:0.8",
            "tile-size=32",
            "max-level=1",
            "depth=adaptive",
            "border=1",
            "resampling=cubic",
            "format=terrarium",
            "format=terrarium precision=1",
            "format=terrarium precision=auto",
            "data-type=float32",
            "solid-angles=tiles",
            "layout=packed",
            "fill=0",
            "fill=0 blend=90000",
            "heights=geoid",
            "heights=ellipsoid");
    assertThat(
            Stream.concat(
                settings.map(FingerprintsTest::ofEarth), Stream.of(ofEarth("", 3), ofEarth("", 4))))
        .doesNotHaveDuplicates();
    assertThat(ofEarth("retention=1h overwrite=true output=elsewhere")).isEqualTo(ofEarth(""));
  }

  @Test
  void anUnsetFieldIsNoZero() {
    Bands bands = Bands.of(DataType.INT16, 1);
    assertThat(CountedFields.digest(bands))
        .isNotEqualTo(CountedFields.digest(bands.withNodata(0.0)));
  }

  @Test
  void aFileChangesOnlyTheBlocksNearItAndAboveThem() {
    List<Set<String>> stems =
        Stream.of(Plans.earth(), Plans.earth(12))
            .map(
                files ->
                    Plans.graphOf(Plans.of("", List.of(files))).rounds.stream()
                        .flatMap(List::stream)
                        .map(Block::stem)
                        .collect(Collectors.toSet()))
            .toList();
    List<String> changed =
        stems.get(1).stream().filter(stem -> !stems.get(0).contains(stem)).toList();
    assertThat(changed)
        .hasSizeLessThan(stems.get(0).size() / 3)
        .anyMatch(stem -> stem.contains("/pz-0-0-0-"))
        .anyMatch(stem -> stem.contains("/pz-2-3-0-"))
        .noneMatch(stem -> stem.matches(".*/(nz|ny|nx)-.*"));
  }

  /** The fingerprints are the second release's, each for its own plan, apart from the last. */
  @ParameterizedTest
  @CsvSource({
    "'',1,6658e3833f3494b7b33753464dea939344f914356dcd7e6d563a51d7dcc92bd8,true",
    "resampling=average,2,1cb9b43264b585db67d3340ffb332f43522ffc0a2108dd6a943a5d01c1867fc7,true",
    "format=terrarium"
        + " precision=auto,1,6658e3833f3494b7b33753464dea939344f914356dcd7e6d563a51d7dcc92bd8,false",
    "heights=ellipsoid,1,b577506e6bb0476065a3d0f9336fa40f151d8de9faf13302330b0b844a3a51cd,false",
    "'',2,0faa2b5df0a793ab7006466470d052bbddf757b5cebbad33580f92da9094c4d0,false",
    "'',2,6658e3833f3494b7b33753464dea939344f914356dcd7e6d563a51d7dcc92bd8,false"
  })
  void anEarlierReleasesFingerprintCountsWhereItCouldMissNothing(
      String options, int layers, String fingerprint, boolean counts) {
    BuildPlan plan =
        Plans.of(
            options,
            List.of(Plans.earth(), List.of(Plans.file(10, 10, 1, "1"))).subList(0, layers));
    Manifest manifest =
        new Manifest(
            plan.settings(),
            "index",
            1,
            null,
            null,
            null,
            null,
            List.of(),
            List.of(),
            plan.stack().vertical());
    assertThat(EarlierReleases.built(plan, manifest, fingerprint)).isEqualTo(counts);
  }
}
