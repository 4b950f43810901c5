package org.cubetiler.input.crs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.cubetiler.base.cache.RecentlyUsed;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.LonLatBox;
import org.cubetiler.input.crs.projection.Parameters;

/**
 * Picks a datum's shift to WGS 84 once it is known where a file lies, as PROJ does without grids:
 * the most accurate one whose area holds the file. Until then, the projection's definition names
 * the datum under {@link #KEY}, and shifts nothing.
 */
public final class ShiftChoice {
  static final String KEY = "shifts";

  /** Metres. A shift that is less accurate gets a note. */
  private static final double GOOD_ACCURACY = 3;

  private static final RecentlyUsed<String, List<Shift>> OF_DEFINITION = RecentlyUsed.holding(64);

  /** One of a datum's shifts, and the definition that has it in place of the datum. */
  private record Shift(
      String name, double accuracy, LonLatBox area, boolean offshore, String definition) {
    boolean moves() {
      return definition.contains("+towgs84=");
    }

    /** Degrees from a place to the area; 0 inside it. */
    double distanceTo(LonLat place) {
      double lon = LonLat.unwrap(place.lon(), (area.west() + area.east()) / 2);
      return Math.max(0, Math.max(area.west() - lon, lon - area.east()))
          + Math.max(0, Math.max(area.south() - place.lat(), place.lat() - area.north()));
    }

    String describe() {
      return name
          + (Double.isFinite(accuracy)
              ? ", accurate to " + Numbers.exact(accuracy) + " m"
              : ", of unknown accuracy");
    }
  }

  private ShiftChoice() {}

  private static List<Shift> shiftsOf(String definition) {
    Parameters given = Parameters.parse(definition);
    List<Shift> shifts = new ArrayList<>();
    for (List<String> row : Registry.rows("shifts", given.text(KEY))) {
      double[] edges =
          Arrays.stream(row.get(3).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      double accuracy = Double.parseDouble(row.get(2));
      shifts.add(
          new Shift(
              row.get(1),
              accuracy < 0 ? Double.POSITIVE_INFINITY : accuracy,
              new LonLatBox(
                  edges[0], edges[1], edges[2] + (edges[2] < edges[0] ? 360 : 0), edges[3]),
              !row.get(4).isEmpty(),
              ProjString.shifted(given, row.get(5)).toString()));
    }
    return shifts;
  }

  /** The georeference of a raster of some size, with its shift settled. */
  public static Georeference settle(
      Georeference where, int width, int height, Consumer<String> notes) {
    Projection open = where.projection();
    if (open == null) {
      return where;
    }
    Projection settled = open;
    if (open.definition().contains("+" + KEY + "=")) {
      settled = choose(open, samples(open, where.transform(), width, height), notes);
    }
    boolean plain = settled.isGeographic() && !settled.definition().contains("+towgs84=");
    return where.in(
        !plain ? settled : where.transform().isRotated() ? Projection.GEOGRAPHIC : null);
  }

  /** The raster's middle, and then its corners, as far as they show a place. */
  private static List<LonLat> samples(
      Projection projection, Affine transform, int width, int height) {
    List<LonLat> places = new ArrayList<>();
    for (double[] pixel :
        new double[][] {
          {width / 2.0, height / 2.0}, {0, 0}, {width, 0}, {0, height}, {width, height}
        }) {
      Optional.ofNullable(
              projection
                  .projector()
                  .placeAt(transform.xAt(pixel[0], pixel[1]), transform.yAt(pixel[0], pixel[1])))
          .ifPresent(places::add);
    }
    return places;
  }

  private static Projection choose(Projection open, List<LonLat> places, Consumer<String> notes) {
    List<Shift> shifts = OF_DEFINITION.get(open.definition(), () -> shiftsOf(open.definition()));
    BadInputException.require(
        !shifts.isEmpty(), "has a coordinate system whose +" + KEY + " is no datum");
    List<LonLat> middle = places.stream().limit(1).toList();
    Shift best = bestHolding(shifts, places).or(() -> bestHolding(shifts, middle)).orElse(null);
    if (best != null) {
      if (best.moves() && best.accuracy > GOOD_ACCURACY) {
        notes.accept(
            "the best shift of its datum here is "
                + best.describe()
                + "; --crs can give another, as +towgs84");
      }
      return new Projection(open.title(), best.definition, best.describe());
    }
    Shift nearest =
        Collections.min(shifts, Comparator.comparingDouble(each -> each.distanceTo(middle.get(0))));
    if (nearest.moves()) {
      notes.accept(
          "lies outside the area of each shift of its datum, so as in PROJ it is not shifted, and"
              + " may be off by hundreds of metres; --crs can give one, such as the nearest: "
              + Parameters.parse(nearest.definition).only("towgs84"));
    }
    return new Projection(
        open.title(),
        ProjString.shifted(Parameters.parse(open.definition()), "0,0,0").toString(),
        "");
  }

  /**
   * Of equals the first wins. A shift for the sea, whose area often takes in land, replaces none.
   */
  private static Optional<Shift> bestHolding(List<Shift> shifts, List<LonLat> places) {
    return shifts.stream()
        .filter(shift -> places.stream().allMatch(place -> shift.distanceTo(place) == 0))
        .reduce((best, next) -> next.accuracy < best.accuracy && !next.offshore ? next : best);
  }
}
