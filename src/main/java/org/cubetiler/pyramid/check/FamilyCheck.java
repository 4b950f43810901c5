package org.cubetiler.pyramid.check;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.codec.tile.Quantizer;
import org.cubetiler.base.codec.tile.TileEncoding;
import org.cubetiler.base.codec.tile.TileImages;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.Pyramid;

/** Checks a tile and its children together. An instance serves one thread. */
public final class FamilyCheck {
  /** What was found, and the strips that are still to be compared with other families'. */
  public record Result(List<Finding> findings, List<BorderStrip> strips) implements Serializable {}

  private static final double[][] UNREAD = {};

  private final Pyramid pyramid;
  private final ParentCheck parents;

  /** A lossy format's error has no bound, so its values cannot be held against each other. */
  private final boolean lossless;

  public FamilyCheck(Pyramid pyramid) {
    this.pyramid = pyramid;
    this.parents = new ParentCheck(pyramid.settings());
    this.lossless = !pyramid.settings().encoding().format().isLossy();
    // An executor without the library must not call every tile damaged.
    TileImages.requireSupport(pyramid.settings().encoding().format());
  }

  /** The parents of the families that a tile belongs to. */
  public static List<TileAddress> familiesOf(IndexRow row) {
    TileAddress tile = row.tile();
    return tile.level() == 0
        ? List.of(tile)
        : row.leaf() ? List.of(tile.parent()) : List.of(tile.parent(), tile);
  }

  /** A tile is reported on as a child; only one without a parent is reported on as a parent. */
  public Result check(TileAddress head, Iterable<IndexRow> members) throws IOException {
    Map<TileAddress, IndexRow> rows = new HashMap<>();
    members.forEach(row -> rows.put(row.tile(), row));
    Result result = new Result(new ArrayList<>(), new ArrayList<>());
    IndexRow headRow = rows.get(head);
    double[][] parent = UNREAD;
    if (headRow == null) {

      result.findings.add(
          Finding.of("tile " + head + " has children, but is a leaf or is not in the index", head));
    } else {
      parent =
          read(
              headRow,
              head.level() == 0 ? result : new Result(new ArrayList<>(), new ArrayList<>()));
    }
    for (int quadrant = 0;
        (headRow == null || !headRow.leaf() || rows.size() > 1) && quadrant < 4;
        quadrant++) {
      TileAddress tile = head.child(quadrant);
      IndexRow row = rows.get(tile);
      double[][] child = row == null ? UNREAD : read(row, result);
      if (lossless && parent.length > 0 && (row == null || child.length > 0)) {
        parents
            .disagreement(parent, tile, row, child)
            .ifPresent(
                texel ->
                    result.findings.add(
                        Finding.of(
                            "tile "
                                + head
                                + " disagrees with its child "
                                + tile
                                + ", first at column "
                                + texel.column()
                                + ", row "
                                + texel.row(),
                            head,
                            tile)));
      }
    }
    return result;
  }

  private double[][] read(IndexRow row, Result result) throws IOException {
    double[][] planes = UNREAD;
    try {
      planes = pyramid.decode(row, pyramid.readExactly(row));
    } catch (BadInputException e) {
      result.findings.add(Finding.of(e.getMessage(), row.tile()));
    }
    if (pyramid.settings().precision().rounds()) {
      checkPrecision(row.tile(), planes, result);
    }
    if (lossless) {
      result.strips.addAll(BorderStrip.of(pyramid.settings(), row.tile(), planes));
    }
    return planes;
  }

  /** A value that was rounded to its level's step stays as it is when it is rounded again. */
  private void checkPrecision(TileAddress tile, double[][] planes, Result result) {
    TileEncoding encoding = pyramid.settings().encoding();
    Bands bands = encoding.bands();
    double step = pyramid.settings().step(tile.level());
    Quantizer quantizer = new Quantizer(bands, encoding, step);
    for (int band = 0; band < planes.length; band++) {
      for (double value : planes[band]) {
        double moved =
            Double.isFinite(value)
                ? Math.abs(quantizer.physicalAsStored(band, bands.stored(band, value)) - value)
                : 0;
        if (moved > 0
            && moved
                > 2 * encoding.step(band, value) + 1e-12 * Math.abs(bands.offset().get(band))) {
          result.findings.add(
              Finding.of(
                  "tile "
                      + tile
                      + " holds "
                      + Numbers.rounded(value, 9)
                      + ", which is no multiple of its level's precision, "
                      + Numbers.exact(step),
                  tile));
          return;
        }
      }
    }
  }
}
