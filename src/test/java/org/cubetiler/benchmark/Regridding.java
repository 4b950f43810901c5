package org.cubetiler.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.cubetiler.testing.Tool;

/** The time of {@code regrid}: against cdo, and against a build of the same raster. */
record Regridding(Bench bench, Planets planets) {
  private Bench.Contender regrid(Object input, String options) {
    return output ->
        Bench.launch(
            bench.home.resolve("cubetiler"),
            "regrid",
            input,
            "--output",
            output.resolve("out.nc"),
            options);
  }

  void againstCdo() throws Exception {
    Path input = planets.netCdf(8192);
    Path grid =
        bench
            .measure("the grid alone", regrid("", "--grid C384 --as scrip"), 1)
            .output()
            .resolve("out.nc");
    Map<String, Bench.Contender> contenders = new LinkedHashMap<>();
    contenders.put(
        "cdo",
        output ->
            Bench.launch(
                "cdo -s -P 2 -b F64 remapcon," + grid,
                input,
                Files.createDirectories(output).resolve("out.nc")));
    contenders.put("regrid", regrid(input, "--grid C384"));
    contenders.put(
        "with every statistic",
        regrid(input, "--grid C384 --statistics mean,variance,min,max,cover --above 0"));
    Map<String, Bench.Result> results = bench.measure(contenders, bench.runs);
    Target.CDO.report(results.get("cdo").seconds() / results.get("regrid").seconds());
    Bench.report(
        "  root mean square difference: %s m",
        Tool.run(
                "cdo -s outputf,%.2g -sqrt -fldmean -sqr -sub -selname,Band1",
                results.get("regrid").output().resolve("out.nc"),
                results.get("cdo").output().resolve("out.nc"))
            .strip());
  }

  void gebco() throws Exception {
    Path input = planets.rows(86_400);
    String place = "--bounds=-180,-90,180,90 --body earth";
    Map<String, Bench.Result> results =
        bench.measure(
            new TreeMap<>(
                Map.of(
                    "build",
                    bench.build(input, place),
                    "ne3000",
                    regrid(input, place + " --grid ne3000 --statistics mean,variance --above 0"))),
            bench.runs);
    Target.NE3000.report(results.get("ne3000").seconds() / results.get("build").seconds());
    Bench.report("  %.2f GB", results.get("ne3000").bytes() / 1e9);
  }
}
