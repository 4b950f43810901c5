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
 */
public record Vertical(
    @Nullable String unit,
    boolean inMetres,
    @Nullable Heights heights,
    @Nullable String geoid,
    boolean classes)
    implements Serializable {
  public static final Vertical UNKNOWN = new Vertical(null, false, null, null, false);
  public static final Vertical CLASSES = new Vertical(null, false, null, null, true);

  /** A blank unit leaves this as it is. */
  public Vertical withUnit(String text) {
    return text.isBlank()
        ? this
        : new Vertical(
            LengthUnit.named(text).map(LengthUnit::toString).orElse(text.strip()),
            inMetres,
            heights,
            geoid,
            classes);
  }

  /** A copy with the unit that the user stated, which marks the values for conversion to metres. */
  public Vertical stated(LengthUnit length) {
    return new Vertical(length.toString(), true, heights, geoid, classes);
  }

  public Vertical above(Heights surface, @Nullable String name) {
    return new Vertical(unit, inMetres, surface, surface == Heights.GEOID ? name : null, classes);
  }

  /** This, with another's facts where it has none. */
  public Vertical or(Vertical other) {
    Vertical datum = heights == null ? other : this;
    return new Vertical(
        unit == null ? other.unit : unit,
        inMetres || other.inMetres,
        datum.heights,
        datum.geoid,
        classes || other.classes);
  }

  public Optional<LengthUnit> length() {
    return LengthUnit.named(unit);
  }

  /** 1 unless the unit is another length than the metre. */
  public double metresPerUnit() {
    return length().map(length -> length.metres).orElse(1.0);
  }

  /** For people, as in "us-ft, above the geoid (NAVD88)". Empty if nothing is known. */
  public String describe() {
    String surface =
        heights == null ? "" : "above the " + heights + (geoid == null ? "" : " (" + geoid + ")");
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
