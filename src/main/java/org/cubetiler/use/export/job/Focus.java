package org.cubetiler.use.export.job;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiPredicate;
import org.cubetiler.base.raster.Body;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.query.TileSearch;
import org.cubetiler.pyramid.store.LayerSummary;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * Where a client's camera should begin: on one connected stretch of the finest data.
 *
 * @param box around that stretch; it may run past 180°
 * @param centre a place with data, near the box's middle
 * @param height there, in metres
 */
public record Focus(LonLatBox box, LonLat centre, double height) {
  /** A stretch is traced on the deepest level on which it has at most this many nodes. */
  private static final int MAX_NODES = 64;

  /** The finest nodes that are traced are this many levels below the tiles. */
  private static final int BELOW_TILES = 3;

  /** Where data of a level is looked for. */
  private record Place(LonLatBox box, int level) {}

  /** {@code mayHave} spares the search the nodes under which a level has no tile. */
  public static Focus of(ExportRequest request, BiPredicate<TileAddress, Integer> mayHave)
      throws IOException {
    TileReader tiles = TileReader.forWalk(request.pyramid());
    for (Place place : placesOf(request)) {
      TileSearch.Wanted wanted =
          node ->
              mayHave.test(node, place.level)
                  && request.grid().bounds(node).overlap(place.box) > 0
                  && tiles
                      .index()
                      .find(node.ancestor(Math.min(node.level(), place.level)))
                      .isPresent()
                  && tiles.hasData(node);
      Optional<TileAddress> seed =
          TileSearch.first(TileAddress.FACES, place.level + BELOW_TILES, wanted);
      if (seed.isPresent()) {
        return around(stretchOf(seed.get(), wanted), place.box, request, tiles);
      }
    }
    return new Focus(request.region(), middleOf(request.region()), 0);
  }

  /** Each layer in the region, from the finest, and then the whole region. */
  private static List<Place> placesOf(ExportRequest request) {
    int finest = request.levelOrFinest();
    List<Place> places = new ArrayList<>();
    for (LayerSummary layer : request.manifest().layers()) {
      if (layer.tiles() > 0 && request.reaches(layer.bounds())) {
        places.add(
            0,
            new Place(
                layer.bounds().clippedTo(request.region()), Math.min(finest, layer.maxLevel())));
      }
    }
    places.sort(Comparator.comparingInt(place -> -place.level));
    places.add(
        new Place(
            request.region(),
            places.isEmpty() ? finest : Math.min(finest, request.manifest().evenLevel())));
    return places;
  }

  private static List<TileAddress> stretchOf(TileAddress seed, TileSearch.Wanted wanted)
      throws IOException {
    List<TileAddress> stretch = new ArrayList<>(List.of(seed));
    Set<TileAddress> seen = new HashSet<>(stretch);
    for (int i = 0; i < stretch.size(); i++) {
      for (TileAddress next : stretch.get(i).neighbours()) {
        if (seen.add(next) && wanted.test(next)) {
          stretch.add(next);
        }
      }
      if (stretch.size() > MAX_NODES) {
        return stretchOf(seed.parent(), wanted);
      }
    }
    return stretch;
  }

  private static Focus around(
      List<TileAddress> stretch, LonLatBox limit, ExportRequest request, TileReader tiles)
      throws IOException {
    List<LonLatBox> parts = stretch.stream().map(request.grid()::bounds).toList();
    LonLatBox all =
        parts.stream().reduce((a, b) -> a.union(b.near(middleOf(a).lon()))).orElseThrow();
    LonLatBox box =
        (all.width() > 300 ? new LonLatBox(-180, all.south(), 180, all.north()) : all)
            .clippedTo(limit)
            .near(0);
    LonLat middle = middleOf(box);
    LonLat centre =
        heightAt(middle, request, tiles).isPresent()
            ? middle
            : parts.stream()
                .map(part -> middleOf(part.clippedTo(limit)))
                .min(Comparator.comparingDouble(middle::degreesTo))
                .orElseThrow();
    return new Focus(
        box,
        new LonLat(rounded(LonLat.unwrap(centre.lon(), 0)), rounded(centre.lat())),
        Math.rint(heightAt(centre, request, tiles).orElse(0)));
  }

  private static LonLat middleOf(LonLatBox box) {
    return new LonLat((box.west() + box.east()) / 2, (box.south() + box.north()) / 2);
  }

  private static OptionalDouble heightAt(LonLat place, ExportRequest request, TileReader tiles)
      throws IOException {
    double value = tiles.sample(place, request.levelOrFinest()).values().get(0);
    return Double.isFinite(value)
        ? OptionalDouble.of(value * request.manifest().vertical().heightPerUnit())
        : OptionalDouble.empty();
  }

  private static double rounded(double degrees) {
    return Math.rint(degrees * 1e6) / 1e6;
  }

  /** The last zoom of a web map at which the box fits one tile. */
  public int zoom() {
    double degrees = Math.max(box.width(), box.height() / Math.cos(Math.toRadians(centre.lat())));
    return Math.max(0, Math.getExponent(360 / degrees));
  }

  /** The place to look at, and the metres across what there is to see, for a globe. */
  public ObjectNode toView(Body body) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("longitude", centre.lon())
        .put("latitude", centre.lat())
        .put("height", height)
        .put("size", Math.ceil(Math.toRadians(box.side()) * body.equatorialRadius()));
  }
}
