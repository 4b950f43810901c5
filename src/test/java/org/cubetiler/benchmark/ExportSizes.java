package org.cubetiler.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.cubetiler.testing.Built;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;

/** The size and time of each export for browsers, and of rounded tiles. */
final class ExportSizes {
  private static final Path ASTER = Path.of("../shared/samples/public/aster_exploradores_utm.tif");

  private ExportSizes() {}

  static void run(Bench bench) throws Exception {
    for (Path input :
        Stream.of(Cli.SAMPLE, Exported.COLORADO, ASTER).filter(Files::exists).toList()) {
      Built built =
          new Built(
              bench.measure("pyramid", bench.build(input, "--solid-angles tiles"), 1).output());
      LongAdder texels = new LongAdder();
      built.forEachTexel(
          built.settings.maxLevel(),
          (texel, values) -> texels.add(Double.isNaN(values[0]) ? 0 : 1));
      Map<String, Bench.Contender> forms = new LinkedHashMap<>();
      for (String form :
          List.of(
              "3d-tiles --max-error auto",
              "3d-tiles",
              "quantized-mesh",
              "xyz",
              "xyz --format terrarium-webp")) {
        forms.put(form, bench.export(built.folder, form));
      }
      for (Map.Entry<String, Bench.Result> form : bench.measure(forms, bench.runs).entrySet()) {
        Bench.report(
            "  %s, %s: %.1f bytes a texel",
            input.getFileName(), form.getKey(), form.getValue().bytes() / texels.doubleValue());
      }
    }
    for (String format :
        List.of("terrarium", "terrarium --precision 1", "terrarium-webp --precision 1")) {
      Path pyramid =
          bench
              .measure(
                  format,
                  bench.build(Exported.COLORADO, "--solid-angles tiles --format " + format),
                  1)
              .output();
      Bench.report("  %.2f MB of tiles", Exported.bytes(pyramid.resolve("tiles")) / 1e6);
    }
  }
}
