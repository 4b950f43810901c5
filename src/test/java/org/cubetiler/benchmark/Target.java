package org.cubetiler.benchmark;

import org.cubetiler.base.text.Numbers;

/**
 * What each measured ratio must reach, and what we aim for. A miss is printed, as a machine's speed
 * drifts.
 */
enum Target {
  INT16_SPEED("speed against GDAL", 3.2, 5, true),
  SPEED("speed against GDAL", 3.5, 5, true),
  OPENCV("speed against OpenCV", 1, 1.5, true),
  SPARK("speed on Spark against GDAL", 4.5, 6, true),
  XYZ("xyz's speed against the script", 2, 2, true),
  TILES_3D("3d-tiles against the build", 4, 2, false),
  QUANTIZED_MESH("quantized-mesh against the build", 6, 3, false),
  UPDATE("one changed file against the first run", 0.1),
  RERUN_REQUESTS("requests of a job with nothing to do", 149),
  LARGEST_TASK("longest task against all", 0.05),
  SIZE("bytes against GDAL's encoder", 1.05),
  EQUIRECT("equirect against the main run", 1.5),
  VERIFY("verify against the main run", 0.8),
  DEFAULT_BUILD("the default build against the main run", 1.15),
  START("six tiny tiles against GDAL's run", 0.1),
  UTM_LAYER("a texel with a layer against one without", 1.3),
  SHUFFLE("bytes shuffled against bytes written", 0.1, 0.02, false),
  METHOD("against the main run", 1.5, 1.15, false),
  AVERAGE("against the main run", 3, 1.5, false),
  CORES("two cores against one, start-up aside", 1.7, 1.9, true),
  TEN_TIMES("time for ten times the pixels", 11),
  FETCHED("bytes fetched against the file's", 1.5, 1.15, false),
  DELAY("time with 30 ms a request against none", 1.5),
  SITES("time with two sites against none", 3),
  SITE_TILES("tiles with two sites", 800),
  PATCH("time with a patch against none", 1.5),
  PROJECTED("a projected texel against an equirectangular one", 1.5),
  TEN_TIMES_THE_FILES("time for ten times the files", 12),
  GROWTH_BYTES("bytes for one more file against the first build", 0.01),
  GROWTH_TIME("time for one more file against the first build", 0.25),
  EXECUTOR_HEAP("an executor's heap for ten times the files", 1),
  ONE_MORE_SITE("bytes for a 21st site against twenty", 0.2),
  FROM_THE_WEB("time from the web against that from S3", 1.5),
  MANY_FILES("time in 1,024 files against one", 1.2),
  BLEND("time with a blend against none", 1.3),
  SPECULAR("the specular map against the build", 10),
  CDO("speed against cdo", 20, 50, true),
  NE3000("time against the default build", 2);

  private final String what;
  private final double required;
  private final double aim;
  private final boolean atLeast;

  Target(String what, double atMost) {
    this(what, atMost, atMost, false);
  }

  Target(String what, double required, double aim, boolean atLeast) {
    this.what = what;
    this.required = required;
    this.aim = aim;
    this.atLeast = atLeast;
  }

  void report(double measured) {
    report("", measured);
  }

  void report(String contender, double measured) {
    boolean met = atLeast ? measured >= required : measured <= required;
    Bench.report(
        "  %s: %.3f; required %s %s%s%s",
        (contender + " " + what).strip(),
        measured,
        atLeast ? "at least" : "at most",
        Numbers.exact(required),
        aim == required ? "" : ", aim " + Numbers.exact(aim),
        met ? "" : "; MISSED");
  }
}
