package org.cubetiler.use.export.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.cubetiler.use.export.record.Reach;
import org.cubetiler.use.export.request.ExportOptions;
import org.cubetiler.use.export.request.ExportRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderJobTest {
  /**
   * Four levels of text files, each with the count of the leaves under it. It claims to be 20
   * levels deeper, as if it had billions of tiles.
   */
  private record Counts(ExportRequest request)
      implements TiledFolder<TileAddress>, Quadtree<TileAddress>, Export {
    @Override
    public Quadtree<TileAddress> tree(TileReader tiles) {
      return this;
    }

    @Override
    public String basis() {
      return "";
    }

    @Override
    public String shape() {
      return "";
    }

    @Override
    public List<TileAddress> roots() {
      return TileAddress.FACES;
    }

    @Override
    public List<TileAddress> children(TileAddress node) {
      return node.level() < 3 ? node.children() : List.of();
    }

    @Override
    public LonLatBox bounds(TileAddress node) {
      return request.grid().bounds(node);
    }

    @Override
    public int levelsBelow(TileAddress node, int pyramid, int level) {
      return 23 - node.level();
    }

    @Override
    public Reach reachOf(TileAddress node) {
      return new Reach(bounds(node), 1);
    }

    @Override
    public String keyOf(TileAddress node) {
      return "";
    }

    @Override
    public TiledFolder.Writer<TileAddress> writer(TileReader tiles) {
      return (node, children, files) -> {
        int leaves = Math.max(1, children.stream().mapToInt(JsonNode::asInt).sum());
        files.write(node + ".txt", Integer.toString(leaves).getBytes(StandardCharsets.UTF_8));
        return JsonNodeFactory.instance.numberNode(leaves);
      };
    }

    @Override
    public String firstFile(List<JsonNode> roots, Focus focus) {
      return roots.toString();
    }

    @Override
    public String describe() {
      return "";
    }

    @Override
    public Outcome write(ExportRun run) throws IOException {
      return FolderJob.write(run, this, 1);
    }
  }

  @Test
  void piecesThatAreCutAgainStillGiveEachNodeItsChildren(@TempDir Path scratch) throws IOException {
    ExportOptions options = new ExportOptions();
    options.keys().set("as", "xyz");
    options.output = scratch.resolve("out").toString();
    ExportRequest request =
        options.of(
            Pyramid.open(
                Sources.LOCAL,
                Cli.build(Cli.SAMPLE, scratch, "--tile-size 16 --max-level 0").folder.toString()));

    Export.Outcome outcome =
        ExportRun.write(
            request, ExportOutput.of(request), new Counts(request), Workers.onThreads(), 30);

    assertThat(scratch.resolve("out/tiles.json")).hasContent("[64, 64, 64, 64, 64, 64]");
    assertThat(outcome.changes().written()).hasSize(6 * 85 + 1);
  }
}
