package org.cubetiler.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.base.raster.Grid;
import org.cubetiler.base.raster.PixelBox;
import org.cubetiler.base.raster.PixelGrid;
import org.cubetiler.input.file.OpenSource;
import org.cubetiler.input.find.SourceFinder;
import org.cubetiler.input.layer.Source;
import org.cubetiler.input.reader.ReadOptions;

/** Opens inputs as a build does, without Spark. */
public final class Sources {
  public static final Storage LOCAL = new Storage(Map.of());

  private Sources() {}

  public static Source open(ReadOptions options, Path... files) throws IOException {
    List<String> inputs = Arrays.stream(files).map(Path::toString).toList();
    return new SourceFinder(LOCAL, null, Workers.onThreads()).find(inputs, options);
  }

  public static Source open(Path... files) throws IOException {
    return open(ReadOptions.NONE, files);
  }

  /** The grid of a source whose files all line up. */
  public static Grid grid(Source source) {
    assertThat(source.sheets()).hasSize(1);
    return (Grid) source.sheets().get(0).span();
  }

  /** All of a source's stored values, north up, a plane a band. */
  public static double[][] pixels(Source source) throws IOException {
    assertThat(source.sheets()).hasSize(1);
    PixelGrid grid = source.sheets().get(0).span();
    PixelBox box = grid.box();
    double[][] planes = new double[source.bands().count()][(int) box.area()];
    try (OpenSource open = source.sheets().get(0).open(LOCAL, grid, source.bands())) {
      open.read(box, planes, 0, (int) box.width());
    }
    return planes;
  }

  public static void assertPixels(Source source, TestTiff.Pixels expected) throws IOException {
    double[][] planes = pixels(source);
    int width = grid(source).width();
    for (int band = 0; band < planes.length; band++) {
      double[] wanted = new double[planes[band].length];
      for (int i = 0; i < wanted.length; i++) {
        wanted[i] = expected.at(i % width, i / width, band);
      }
      assertThat(Arrays.mismatch(planes[band], wanted))
          .as("first wrong pixel of band " + band)
          .isEqualTo(-1);
    }
  }
}
