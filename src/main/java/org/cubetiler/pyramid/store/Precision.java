package org.cubetiler.pyramid.store;

import java.io.Serializable;
import java.util.OptionalDouble;
import org.cubetiler.base.raster.Vertical;
import org.cubetiler.base.text.Numbers;

/**
 * The step to whose multiples a pyramid's stored values are rounded.
 *
 * @param step in physical units; 0 for none, and for {@code auto}
 * @param auto whether each level has its own, which follows the size of its texels
 * @param metresPerUnit the length of the values' unit, which {@code auto} needs
 */
public record Precision(double step, boolean auto, double metresPerUnit) implements Serializable {
  public static final Precision NONE = new Precision(0, false, 1);
  public static final Precision AUTO = new Precision(0, true, 1);

  /** Reads a positive number, or "auto". */
  public static Precision parse(String text) {
    OptionalDouble step = Numbers.positiveOrAuto(text);
    return new Precision(step.orElse(0), step.isEmpty(), 1);
  }

  public Precision in(Vertical vertical) {
    return auto ? new Precision(0, true, vertical.metresPerUnit()) : this;
  }

  public boolean rounds() {
    return auto || step > 0;
  }

  /** The step for texels of so many metres. */
  public double stepFor(double texelSize) {
    return auto
        ? Math.scalb(1.0, Math.getExponent(Math.min(1, texelSize / 32) / metresPerUnit))
        : step;
  }

  @Override
  public String toString() {
    return auto ? "auto" : Numbers.exact(step);
  }
}
