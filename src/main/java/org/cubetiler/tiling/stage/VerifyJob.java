package org.cubetiler.tiling.stage;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Engine;
import org.cubetiler.base.parallel.KeptSpreads;
import org.cubetiler.base.parallel.Load;
import org.cubetiler.base.parallel.Progress;
import org.cubetiler.base.parallel.Spread;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.check.ArchiveCheck;
import org.cubetiler.pyramid.check.BorderStrip;
import org.cubetiler.pyramid.check.FamilyCheck;
import org.cubetiler.pyramid.check.Finding;
import org.cubetiler.pyramid.check.TableCheck;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidSettings;

/** Reads a whole pyramid, and holds its files against each other. */
public final class VerifyJob {
  private static final int MAX_FINDINGS = 100_000;

  private record Member(TileAddress head, IndexRow row) implements Serializable {}

  private record Archive(TileAddress root, String path) implements Serializable {}

  private VerifyJob() {}

  /** What a check of a pyramid weighs, for the choice of an engine. */
  public static double weightOf(Manifest manifest) {
    PyramidSettings settings = manifest.settings();
    return manifest.tiles()
        * (Math.pow(settings.grid().tileSize(), 2) * settings.encoding().bands().count()
            + Load.INDEX_ROW);
  }

  public static Verdict run(Engine engine, Pyramid pyramid, Progress progress) throws IOException {
    Manifest manifest = pyramid.manifest();
    Engine.Tally done = engine.tally();
    progress.stage("verify", "tiles", () -> done.sum() / manifest.tiles(), () -> (long) done.sum());
    double request = Locations.isLocal(pyramid.folder().location()) ? 0 : 2 * Load.REQUEST;
    int tasks =
        new Load(
                (int) Math.min(Integer.MAX_VALUE, manifest.tiles()),
                2 * Math.pow(pyramid.settings().codec().side(), 2) + request)
            .tasks();
    try (Engine.Shared<Pyramid> shared = engine.share(pyramid, pyramid.folder().storage());
        KeptSpreads kept = new KeptSpreads()) {
      Spread<TableCheck> parts =
          kept.keep(
              engine
                  .spread(
                      IntStream.range(0, manifest.indexParts()).boxed().toList(),
                      manifest.indexParts())
                  .map(part -> TableCheck.ofPart(shared.inTask(), part)));
      List<Finding> findings = new ArrayList<>(parts.flatMap(TableCheck::findings).collect());
      if (!findings.isEmpty() && parts.map(part -> part.rows() == null).collect().contains(true)) {
        return new Verdict(findings.size(), findings, false);
      }
      Spread<IndexRow> rows = parts.flatMap(part -> Objects.requireNonNull(part.rows()));
      findings.addAll(TableCheck.ofManifest(pyramid, countByLevel(rows)));
      Spread<List<IndexRow>> byPart = parts.map(part -> Objects.requireNonNull(part.rows()));
      if (manifest.lookup() != null) {
        findings.addAll(LookupStage.check(byPart, shared, manifest.lookup()));
      }
      if (manifest.solidAngleFiles() != null) {
        findings.addAll(SolidAngleStage.check(byPart, shared, manifest.solidAngleFiles()));
      }
      Spread<FamilyCheck.Result> families = kept.keep(families(rows, shared, tasks, done));
      Spread<Finding> found = families.flatMap(FamilyCheck.Result::findings);
      if (pyramid.settings().border() > 0) {
        found =
            found.union(
                families
                    .flatMap(FamilyCheck.Result::strips)
                    .groupBy(BorderStrip::key, fewer(tasks))
                    .flatMap(
                        strips ->
                            strips.stream()
                                .reduce(BorderStrip::plus)
                                .orElseThrow()
                                .findings(manifest.isAdaptive())));
      }
      String catalog = manifest.catalog();
      if (catalog != null) {
        Spread<List<IndexRow>> archives = rows.groupBy(IndexRow::path, fewer(tasks));
        found =
            found.union(
                archives.flatMap(
                    archive ->
                        ArchiveCheck.ofArchive(shared.inTask(), archive.get(0).path(), archive)));
        findings.addAll(
            ArchiveCheck.ofCatalog(
                pyramid,
                catalog,
                archives.map(VerifyJob::archiveOf).collect().stream()
                    .collect(
                        Collectors.toMap(Archive::root, Archive::path, (first, second) -> first))));
      }
      long count = findings.size() + kept.keep(found).count();
      if (count > findings.size()) {
        findings.addAll(found.take(MAX_FINDINGS));
      }
      findings.sort(Comparator.comparing(Finding::message));
      return new Verdict(count, findings, true);
    }
  }

  /** The tasks of a stage that decodes no tile. */
  private static int fewer(int tasks) {
    return 1 + tasks / 16;
  }

  private static Map<Integer, Long> countByLevel(Spread<IndexRow> rows) throws IOException {
    Map<Integer, Long> counts = new HashMap<>();
    rows.mapTasks(
            (task, all) ->
                List.of(
                    all.stream()
                        .collect(
                            Collectors.groupingBy(
                                row -> row.tile().level(), Collectors.counting()))))
        .collect()
        .forEach(part -> part.forEach((level, count) -> counts.merge(level, count, Long::sum)));
    return counts;
  }

  private static Spread<FamilyCheck.Result> families(
      Spread<IndexRow> rows, Engine.Shared<Pyramid> pyramid, int tasks, Engine.Tally done)
      throws IOException {

    return rows.flatMap(
            row -> FamilyCheck.familiesOf(row).stream().map(head -> new Member(head, row)).toList())
        .groupBy(member -> member.head.toString(), tasks)
        .mapTasks(
            (task, families) -> {
              FamilyCheck check = new FamilyCheck(pyramid.inTask());
              List<FamilyCheck.Result> results = new ArrayList<>();
              for (List<Member> family : families) {
                TileAddress head = family.get(0).head;
                results.add(check.check(head, family.stream().map(Member::row).toList()));
                done.add(family.size() - (head.level() == 0 ? 0.0 : 1.0));
              }
              return results;
            });
  }

  private static Archive archiveOf(List<IndexRow> rows) {
    return new Archive(
        rows.stream()
            .map(IndexRow::tile)
            .min(Comparator.comparingInt(TileAddress::level))
            .orElseThrow(),
        rows.get(0).path());
  }
}
