package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Spread;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.check.Finding;
import org.cubetiler.pyramid.check.TableCheck;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.LookupTable;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidSettings;
import org.cubetiler.pyramid.store.SolidAngleTable;
import org.cubetiler.pyramid.store.TableFiles;
import org.cubetiler.tiling.plan.BuildPlan;

/** Sorts the tiles' positions into the files of a table that is cut by place, to write or check. */
final class SolidAngleStage {
  /** A file of the table, or the share of its positions that one block has. */
  private record Part(String name, List<TileAddress> positions) implements Serializable {}

  private SolidAngleStage() {}

  private static Spread<Part> parts(
      Spread<List<IndexRow>> rows, PyramidSettings settings, long tiles) throws IOException {
    double texels = Math.pow(settings.grid().tileSize(), 2);
    return rows.flatMap(
            block ->
                SolidAngleTable.positionsOf(block.stream().map(IndexRow::tile)).stream()
                    .collect(Collectors.groupingBy(tile -> SolidAngleTable.placeOf(settings, tile)))
                    .entrySet()
                    .stream()
                    .map(share -> new Part(share.getKey(), share.getValue()))
                    .toList())
        .groupBy(Part::name, new Load((int) Math.min(Integer.MAX_VALUE, tiles), texels / 8).tasks())
        .map(
            shares ->
                new Part(
                    shares.get(0).name,
                    SolidAngleTable.positionsOf(
                        shares.stream().flatMap(share -> share.positions.stream()))));
  }

  /** Writes the files of a table, and the list of their names. */
  static void write(
      Engine engine,
      Spread<List<IndexRow>> rows,
      long tiles,
      Engine.Shared<BuildPlan> plan,
      TableFiles files,
      Progress progress)
      throws IOException {
    Engine.Tally done = engine.tally();
    progress.stage("angles", "positions", () -> done.sum() / tiles, () -> (long) done.sum());
    List<String> names =
        parts(rows, files.names().settings(), tiles)
            .map(
                part -> {
                  files.storeSolidAngles(plan.inTask().folder(), part.name, part.positions);
                  done.add(part.positions.size());
                  return part.name;
                })
            .collect();
    plan.onDriver()
        .folder()
        .update(
            Objects.requireNonNull(files.names().solidAngleFiles()),
            LookupTable.encodeNames(names),
            true);
  }

  static List<Finding> check(
      Spread<List<IndexRow>> rows, Engine.Shared<Pyramid> pyramid, String list) throws IOException {
    Manifest manifest = pyramid.onDriver().manifest();
    PyramidFolder folder = pyramid.onDriver().folder();
    Spread<Part> parts = parts(rows, manifest.settings(), manifest.tiles());
    List<Finding> findings =
        new ArrayList<>(
            parts
                .flatMap(
                    part -> TableCheck.ofSolidAngles(pyramid.inTask(), part.name, part.positions))
                .collect());
    if (!folder.holds(list, LookupTable.encodeNames(parts.map(Part::name).collect()))) {
      findings.add(
          new Finding(folder.locate(list) + ": is lost, or disagrees with the index", List.of()));
    }
    return findings;
  }
}
