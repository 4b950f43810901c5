package org.cubetiler.base.raster;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the meaning of a raster's values. What is null is not known.
 *
 * @param unit the name of a {@link LengthUnit}, or any other unit as the file spells it
 * @param inMetres whether a pyramid of it must hold metres
 * @param geoid the name of the geoid or datum that heights are counted from
 * @param classes whether the values are codes, which must not be averaged, although they may have
 *     no palette
 * @param depths whether the values are counted downward
 */
public record Vertical(
    @Nullable String unit,
    boolean inMetres,
    @Nullable Heights heights,
    @Nullable String geoid,
    boolean classes,
    boolean depths)
    implements Serializable {
  public static final Vertical UNKNOWN = new Vertical(null, false, null, null, false, false);
  public static final Vertical CLASSES = new Vertical(null, false, null, null, true, false);

  /** A blank unit leaves this as it is. */
  public Vertical withUnit(String text) {
    return text.isBlank()
        ? this
        : new Vertical(
            LengthUnit.named(text).map(LengthUnit::toString).orElse(text.strip()),
            inMetres,
            heights,
            geoid,
            classes,
            depths);
  }

  /** A copy with the unit that the user stated, which marks the values for conversion to metres. */
  public Vertical stated(LengthUnit length) {
    return new Vertical(length.toString(), true, heights, geoid, classes, depths);
  }

  /** A copy whose values grow in a direction; null leaves it as it is. */
  public Vertical counted(@Nullable Positive direction) {
    return direction == null
        ? this
        : new Vertical(unit, inMetres, heights, geoid, classes, direction == Positive.DOWN);
  }

  public Vertical above(Heights surface, @Nullable String name) {
    return new Vertical(
        unit, inMetres, surface, surface == Heights.GEOID ? name : null, classes, depths);
  }

  /** This, with another's facts where it has none. */
  public Vertical or(Vertical other) {
    Vertical datum = heights == null ? other : this;
    return new Vertical(
        unit == null ? other.unit : unit,
        inMetres || other.inMetres,
        datum.heights,
        datum.geoid,
        classes || other.classes,
        depths || other.depths);
  }

  public Optional<LengthUnit> length() {
    return LengthUnit.named(unit);
  }

  /** 1 unless the unit is another length than the metre. */
  public double metresPerUnit() {
    return length().map(length -> length.metres).orElse(1.0);
  }

  /** The factor that makes a value a height in metres. It is negative for depths. */
  public double heightPerUnit() {
    return depths ? -metresPerUnit() : metresPerUnit();
  }

  /** For people, as in "us-ft, above the geoid (NAVD88)". Empty if nothing is known. */
  public String describe() {
    String surface =
        heights == null
            ? (depths ? "depths" : "")
            : (depths ? "below the " : "above the ")
                + heights
                + (geoid == null ? "" : " (" + geoid + ")");
    return unit == null ? surface : unit + (surface.isEmpty() ? "" : ", " + surface);
  }

  /** Whether values in these bands may be heights. Without a unit any may, but 8-bit grey. */
  public boolean mayBeHeights(Bands bands) {
    boolean grey = bands.type() == DataType.UINT8 && !bands.isScaled();
    return bands.count() == 1
        && bands.palette().isEmpty()
        && !classes
        && (unit == null ? !grey : length().isPresent());
  }
}
