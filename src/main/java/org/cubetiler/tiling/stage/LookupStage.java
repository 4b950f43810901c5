package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
  private record Page(String name, List<LookupTable.Entry> entries) implements Serializable {}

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
                      uploads.add(
                          folder.location(),
                          () ->
                              store(
                                  folder,
                                  PyramidPaths.page(table, page.name),
                                  LookupTable.encode(page.entries),
                                  compare));
                    }
                  }
                  return pages.stream().map(Page::name).toList();
                })
            .collect();
    store(
        plan.onDriver().folder(),
        PyramidPaths.pageNames(table),
        LookupTable.encodeNames(names),
        compare);
  }

  private static void store(PyramidFolder folder, String path, byte[] bytes, boolean compare)
      throws IOException {
    if (!compare || !folder.holds(path, bytes)) {
      folder.write(path, bytes);
    }
  }

  static List<Finding> check(
      Spread<List<IndexRow>> rows, Engine.Shared<Pyramid> pyramid, String table)
      throws IOException {
    PyramidFolder folder = pyramid.onDriver().folder();
    Map<String, Boolean> agrees = new TreeMap<>();
    pages(rows, pyramid.onDriver().manifest().tiles())
        .map(
            page ->
                new Checked(
                    page.name,
                    pyramid
                        .inTask()
                        .folder()
                        .holds(
                            PyramidPaths.page(table, page.name), LookupTable.encode(page.entries))))
        .collect()
        .forEach(page -> agrees.put(page.name, page.agrees));
    List<String> wrong =
        new ArrayList<>(
            agrees.keySet().stream()
                .filter(page -> !agrees.getOrDefault(page, true))
                .map(page -> PyramidPaths.page(table, page))
                .toList());
    if (!folder.holds(PyramidPaths.pageNames(table), LookupTable.encodeNames(agrees.keySet()))) {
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
