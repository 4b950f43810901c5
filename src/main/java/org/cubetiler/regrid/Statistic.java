package org.cubetiler.regrid;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cubetiler.base.text.Choices;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.tiling.texel.Summary;

/** What a variable of the output says of the pixels in each cell. */
enum Statistic {
  MEAN,
  VARIANCE,
  MIN,
  MAX,
  COVER,
  ABOVE,
  FRACTION;

  /** The statistics that --statistics takes. */
  private static final List<Statistic> NAMED = List.of(MEAN, VARIANCE, MIN, MAX, COVER);

  static Statistic parse(String text) {
    return Choices.parse(NAMED, text);
  }

  /**
   * False where only slivers of pixels reach into a texel, as they lie within its outline's error.
   */
  static boolean hasData(Summary summary, int texel) {
    return summary.min[texel] <= summary.max[texel];
  }

  /** The value in a texel, or NaN. For a fraction it is that of a class which the texel lacks. */
  double of(Summary summary, int texel) {
    if (!hasData(summary, texel)) {
      return this == COVER ? 0 : Double.NaN;
    }
    double cover = summary.cover[texel];
    return switch (this) {
      case MEAN -> summary.mean[texel];
      case VARIANCE -> summary.spread[texel] / cover;
      // The mean counts the slivers that the extremes leave out.
      case MIN -> Math.min(summary.min[texel], summary.mean[texel]);
      case MAX -> Math.max(summary.max[texel], summary.mean[texel]);
      case COVER -> share(cover, 1);
      case ABOVE -> share(summary.above[texel], cover);
      case FRACTION -> 0;
    };
  }

  static double share(double part, double whole) {
    return part >= Summary.WHOLE * whole ? 1 : part / whole;
  }

  /** The CF attributes of this statistic of a quantity, from those of the quantity itself. */
  Map<String, Object> attributes(String name, Map<String, String> own, double threshold) {
    String of = own.getOrDefault("long_name", name);
    String unit = own.getOrDefault("units", "");
    Map<String, Object> attributes =
        new HashMap<>(this == MEAN || this == MIN || this == MAX ? own : Map.of());
    attributes.put(
        "long_name",
        switch (this) {
          case MEAN -> of;
          case VARIANCE -> "variance of " + of;
          case MIN -> "least " + of;
          case MAX -> "greatest " + of;
          case COVER -> "share of the cell with data of " + of;
          case ABOVE ->
              "share of the covered area with " + of + " above " + Numbers.exact(threshold);
          case FRACTION -> "share of the covered area in each class of " + of;
        });
    switch (this) {
      case MEAN, VARIANCE -> attributes.put("cell_methods", "area: " + this);
      case MIN, MAX -> attributes.put("cell_methods", "area: " + this + "imum");
      case COVER, ABOVE, FRACTION -> attributes.put("units", "1");
    }
    if (this == VARIANCE && !unit.isEmpty()) {
      attributes.put("units", unit.matches("[A-Za-z]+") ? unit + "2" : "(" + unit + ")^2");
    }
    return attributes;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
