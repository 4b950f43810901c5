package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Spread;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.tiling.output.BlockRecords;
import org.cubetiler.tiling.plan.BuildPlan;
import org.cubetiler.tiling.plan.Bundle;
import org.cubetiler.tiling.plan.Schedule;

/**
 * Reads the rows of kept blocks from their {@link Bundle}s, and writes the bundles that are new.
 */
final class BundleStage {
  private record Member(String bundle, BlockResult result) implements Serializable {}

  private BundleStage() {}

  static Spread<BlockResult> read(
      Engine engine, List<Schedule.KeptBundle> bundles, Engine.Shared<BuildPlan> plan)
      throws IOException {
    return engine
        .spread(bundles, Load.ofRequests(bundles.size(), 4).tasks())
        .flatMap(
            bundle -> {
              Map<TileAddress, List<IndexRow>> rows =
                  new BlockRecords(plan.inTask().folder()).readBundle(bundle.file());
              return bundle.roots().stream()
                  .map(
                      root ->
                          new BlockResult(
                              root, Objects.requireNonNull(rows.get(root)), List.of(), 0))
                  .toList();
            });
  }

  static void write(
      Engine engine,
      List<Bundle> bundles,
      Spread<BlockResult> results,
      Engine.Shared<BuildPlan> plan)
      throws IOException {
    if (bundles.isEmpty()) {
      return;
    }
    Map<TileAddress, String> stems = new HashMap<>();
    bundles.forEach(bundle -> bundle.roots().forEach(root -> stems.put(root, bundle.stem())));
    // This shared value is not closed, as tasks ask nothing of the storage through it.
    Engine.Shared<Map<TileAddress, String>> shared = engine.share(stems, new Storage(Map.of()));
    results
        .flatMap(
            result ->
                Stream.ofNullable(shared.inTask().get(result.root()))
                    .map(stem -> new Member(stem, result))
                    .toList())
        .groupBy(Member::bundle, Load.ofRequests(bundles.size(), 4).tasks())
        .map(
            members -> {
              Map<TileAddress, List<IndexRow>> rows = new HashMap<>();
              members.forEach(member -> rows.put(member.result.root(), member.result.rows()));
              new BlockRecords(plan.inTask().folder()).writeBundle(members.get(0).bundle, rows);
              return true;
            })
        .count();
  }
}
