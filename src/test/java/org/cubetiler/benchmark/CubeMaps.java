package org.cubetiler.benchmark;

import java.nio.file.Path;
import java.util.List;

/** The time of the cube maps for engines. Every process has a heap of 2 GB. */
record CubeMaps(Bench bench, Planets planets) {
  void specular() throws Exception {
    Bench.Result build =
        bench.measure("4096 × 2048 floats", bench.build(planets.sky(4096), ""), bench.runs);
    Bench.Result specular =
        bench.measure(
            "specular, 512",
            bench.export(build.output(), "ktx2 --filter specular --width 512"),
            bench.runs);
    Target.SPECULAR.report(specular.seconds() / build.seconds());
    bench.measure(
        "irradiance", bench.export(build.output(), "ktx2 --filter irradiance"), bench.runs);
  }

  /** Single runs from faces of 16,384, which is the most that a cube map may have. */
  void largest() throws Exception {
    Path pyramid =
        bench
            .measure(
                "65536 × 32768 int16",
                bench.build(planets.relief(65_536), "--solid-angles tiles"),
                1)
            .output();
    for (String form :
        List.of(
            "ktx2 --format r16",
            "ktx2 --format f16",
            "faces --format r16",
            "ktx2 --normals",
            "faces --normals",
            "ktx2 --filter specular",
            "ktx2 --normals --format uastc --level 3")) {
      Bench.Result result = bench.measure(form, bench.export(pyramid, form), 1);
      Bench.report("    %.2f GB", result.bytes() / 1e9);
      Bench.remove(result.output());
    }
  }
}
