package org.cubetiler.api;

import org.cubetiler.tiling.option.OptionKeys;
import org.cubetiler.use.export.request.ExportOptions;

/**
 * An export, for {@link PyramidBuilder#export} or {@link CubePyramid#export}. It does what {@code
 * cubetiler export} does, and so updates its own output.
 *
 * <pre>{@code
 * earth.export(new ExportBuilder("xyz", "www/alps").bounds(5, 43.5, 16.5, 48.5), spark);
 * }</pre>
 */
public final class ExportBuilder {
  final ExportOptions options = new ExportOptions();
  private final OptionKeys keys = options.keys();

  /**
   * Names what to write, and where.
   *
   * @param form as {@code --as} takes it, such as {@code quantized-mesh}
   */
  public ExportBuilder(String form, String output) {
    options.output = output;
    option("as", form);
  }

  /**
   * Sets any key that an export of a job file may have, apart from {@code report}, as in {@code
   * option("max-error", "auto")}.
   *
   * @throws IllegalArgumentException if the key is unknown, or does not take the value
   */
  public ExportBuilder option(String key, String value) {
    if (key.equals("report")) {
      throw new IllegalArgumentException(
          "no report is written here; CubePyramid.export returns the paths");
    }
    ApiFailures.checking(() -> keys.set(key, value));
    return this;
  }

  /** Sets the region in degrees. An east below west crosses 180°. */
  public ExportBuilder bounds(double west, double south, double east, double north) {
    return option("bounds", west + "," + south + "," + east + "," + north);
  }

  /** Sets the address at which a map's folder will be served. */
  public ExportBuilder url(String address) {
    return option("url", address);
  }
}
