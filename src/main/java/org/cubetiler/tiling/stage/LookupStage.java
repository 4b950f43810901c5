package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.files.TransferQueue;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Spread;
import org.cubetiler.pyramid.check.Finding;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.LookupTable;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.tiling.plan.BuildPlan;

/** Sorts the tiles' rows into the pages of the lookup table, to write those or to check them. */
final class LookupStage {
  /** A page, or the share of it that one task has. */
  private record Page(String name, List<LookupTable.Entry> entries) implements Serializable {
    Checked checkedIn(PyramidFolder folder, String table) throws IOException {
      return new Checked(
          name, folder.holds(PyramidPaths.page(table, name), LookupTable.encode(entries)));
    }
  }

  private record Checked(String name, boolean agrees) implements Serializable {}

  private LookupStage() {}

  private static Spread<Page> pages(Spread<List<IndexRow>> rows, long tiles) throws IOException {
    return rows.flatMap(LookupStage::sharesOf)
        .groupBy(Page::name, Load.ofRequests((int) (1 + tiles / 1000), 4).tasks())
        .map(
            shares ->
                new Page(
                    shares.get(0).name,
                    shares.stream().flatMap(share -> share.entries.stream()).toList()))
        .flatMap(
            page -> LookupTable.isWritten(page.name, page.entries) ? List.of(page) : List.of());
  }

  private static List<Page> sharesOf(List<IndexRow> rows) {
    Map<String, Page> pages = new HashMap<>();
    for (IndexRow row : rows) {
      for (String name : LookupTable.pagesWith(row.tile())) {
        pages
            .computeIfAbsent(name, absent -> new Page(name, new ArrayList<>()))
            .entries
            .add(LookupTable.Entry.of(row));
      }
    }
    return List.copyOf(pages.values());
  }

  /** Writes the pages; with {@code compare}, only those that are not already there. */
  static void write(
      Spread<List<IndexRow>> rows,
      long tiles,
      Engine.Shared<BuildPlan> plan,
      String table,
      boolean compare)
      throws IOException {
    List<String> names =
        pages(rows, tiles)
            .mapTasks(
                (task, pages) -> {
                  PyramidFolder folder = plan.inTask().folder();
                  try (TransferQueue uploads = new TransferQueue()) {
                    for (Page page : pages) {
                      String path = PyramidPaths.page(table, page.name);
                      uploads.add(
                          folder.location(),
                          () -> folder.update(path, LookupTable.encode(page.entries), compare));
                    }
                  }
                  return pages.stream().map(Page::name).toList();
                })
            .collect();
    plan.onDriver()
        .folder()
        .update(PyramidPaths.pageNames(table), LookupTable.encodeNames(names), compare);
  }

  static List<Finding> check(
      Spread<List<IndexRow>> rows, Engine.Shared<Pyramid> pyramid, String table)
      throws IOException {
    PyramidFolder folder = pyramid.onDriver().folder();
    List<Checked> checked =
        pages(rows, pyramid.onDriver().manifest().tiles())
            .map(page -> page.checkedIn(pyramid.inTask().folder(), table))
            .collect();
    List<String> wrong = new ArrayList<>();
    checked.stream()
        .filter(page -> !page.agrees)
        .forEach(page -> wrong.add(PyramidPaths.page(table, page.name)));
    List<String> names = checked.stream().map(Checked::name).sorted().toList();
    if (!folder.holds(PyramidPaths.pageNames(table), LookupTable.encodeNames(names))) {
      wrong.add(PyramidPaths.pageNames(table));
    }
    return wrong.stream()
        .map(
            path ->
                new Finding(
                    folder.locate(path) + ": is lost, or disagrees with the index", List.of()))
        .toList();
  }
}
