package org.cubetiler.api;

import java.util.List;
import org.cubetiler.tiling.option.LayerOptions;
import org.cubetiler.tiling.option.OptionKeys;

/**
 * A layer for {@link PyramidBuilder#layer}: a mosaic with its own resolution, type and credit. What
 * is not set here is taken from the build.
 */
public final class LayerBuilder {
  final LayerOptions options;
  private final OptionKeys keys;

  /** Takes files, folders or globs. Where they overlap, the later one wins. */
  public LayerBuilder(List<String> inputs) {
    options = LayerOptions.of(inputs);
    keys = options.keys();
  }

  /**
   * Sets any key that a layer of a job file may have, as in {@code option("nodata", "0")}.
   *
   * @throws IllegalArgumentException if the key is unknown, or does not take the value
   */
  public LayerBuilder option(String key, String value) {
    ApiFailures.checking(() -> keys.set(key, value));
    return this;
  }

  /**
   * Sets the name that the manifest and the index give it. The default is that of its first input.
   */
  public LayerBuilder name(String name) {
    return option("name", name);
  }

  /** Sets whom the viewer and the exports credit for it. */
  public LayerBuilder credit(String text) {
    return option("credit", text);
  }

  /** Sets the deepest level that it asks for. The default is the first that is as fine as it. */
  public LayerBuilder maxLevel(int level) {
    return option("max-level", Integer.toString(level));
  }
}
