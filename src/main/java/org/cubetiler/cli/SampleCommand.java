package org.cubetiler.cli;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.pyramid.query.TexelSample;
import org.cubetiler.pyramid.query.TileReader;
import org.cubetiler.pyramid.store.Pyramid;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "sample",
    description = "Prints the physical value, a number a band, of the texel that holds a place.")
final class SampleCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "PYRAMID", description = "The pyramid's folder.")
  String folder = "";

  @Option(names = "--lon", required = true, paramLabel = "X", description = "Degrees east.")
  Double lon = 0.0;

  @Option(names = "--lat", required = true, paramLabel = "Y", description = "Degrees north.")
  Double lat = 0.0;

  @Option(names = "--level", paramLabel = "L", description = "Default: the finest.")
  @Nullable Integer level;

  @Option(names = "--json", description = "Print JSON, with the texel's address and solid angle.")
  boolean json;

  @Mixin ConfOptions conf = new ConfOptions();

  @Override
  public Integer call() throws IOException {
    if (!(Math.abs(lat) <= 90)) {
      throw new BadInputException("--lat must be from -90 to 90, not " + Numbers.exact(lat));
    }
    if (!(Math.abs(lon) <= 720)) {
      throw new BadInputException("--lon must be from -720 to 720, not " + Numbers.exact(lon));
    }
    Pyramid pyramid = Pyramid.open(conf.storage(), Locations.of(folder));
    int chosen = Objects.requireNonNullElse(level, pyramid.settings().maxLevel());
    pyramid.settings().requireLevel(chosen);
    LonLat place = new LonLat(lon, lat);
    TexelSample sample = new TileReader(pyramid).sample(place, chosen);
    spec.commandLine()
        .getOut()
        .println(json ? sample.toJson(place).toPrettyString() : toText(sample));
    return 0;
  }

  private static String toText(TexelSample sample) {
    return sample.values().stream()
        .map(value -> value.isNaN() ? "nodata" : Numbers.rounded(value, 12))
        .collect(Collectors.joining(" "));
  }
}
