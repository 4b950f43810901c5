// Runs the lines that `serve` printed in CesiumJS or MapLibre, and gives the height at each place.
// Then it looks from a camera, and counts the pixels of the lower half that show the background.
import { readFileSync } from "node:fs";
import { openWith, screen, withPage } from "./browser.js";

const job = JSON.parse(readFileSync(process.argv[2], "utf8"));
const viewport = { width: 800, height: 450 };
const HOLDER = `<body style="margin:0;background:#f0f"><div id="map" style="height:450px"></div>`;

async function inCesium({ snippet, places, camera }) {
  const { Cesium } = window;
  const { scene } = await new Function(
    "Cesium",
    `return (async () => {${snippet}; return viewer; })()`,
  )(Cesium);
  Object.assign(scene, { backgroundColor: Cesium.Color.MAGENTA, msaaSamples: 1 });
  for (const sky of [scene.skyBox, scene.skyAtmosphere, scene.sun, scene.moon]) {
    Object.assign(sky ?? {}, { show: false });
  }
  const [lon, lat, height, heading, pitch] = camera;
  scene.camera.setView({
    destination: Cesium.Cartesian3.fromDegrees(lon, lat, height),
    orientation: { heading: Cesium.Math.toRadians(heading), pitch: Cesium.Math.toRadians(pitch) },
  });
  const sun = Cesium.Cartesian3.normalize(
    Cesium.Cartesian3.fromDegrees(lon - 65, lat),
    new Cesium.Cartesian3(),
  );
  scene.light = new Cesium.DirectionalLight({
    direction: Cesium.Cartesian3.negate(sun, sun),
    intensity: 2.5,
  });
  const wanted = places.map((place) => Cesium.Cartographic.fromDegrees(...place));
  const tileset = scene.globe ? null : scene.primitives.get(0);
  if (tileset) {
    tileset.maximumScreenSpaceError = 4;
    tileset.tileFailed.addEventListener((failure) => console.error(failure.message));
  } else {
    Object.assign(scene.globe, {
      enableLighting: true,
      baseColor: Cesium.Color.TAN,
      showGroundAtmosphere: false,
    });
    scene.fog.enabled = false;
    scene.terrainProvider.errorEvent.addEventListener((failure) => console.error(failure.message));
  }
  const found = tileset
    ? await scene.sampleHeightMostDetailed(wanted)
    : await Cesium.sampleTerrainMostDetailed(scene.terrainProvider, wanted, true);
  for (let calm = 0; calm < 4; calm = (tileset ?? scene.globe).tilesLoaded ? calm + 1 : 0) {
    await new Promise(requestAnimationFrame);
  }
  const credits =
    document.querySelector(".cesium-credit-lightbox").textContent +
    document.querySelector(".cesium-widget-credits").textContent;
  document
    .querySelectorAll(".cesium-viewer > :not(.cesium-viewer-cesiumWidgetContainer)")
    .forEach((widget) => (widget.style.display = "none"));
  return { heights: found.map((place) => place?.height ?? null), credits };
}

async function inMapLibre({ snippet, places, camera }) {
  const maplibregl = await import("/lib/maplibre-gl.mjs");
  const map = new maplibregl.Map({
    container: "map",
    style: { version: 8, sources: {}, layers: [] },
    maxPitch: 85,
  });
  map.on("error", (event) => console.error(event.error.message));
  await map.once("load");
  new Function("map", "maplibregl", snippet)(map, maplibregl);
  const heights = [];
  for (const [lon, lat, zoom] of places) {
    await map.jumpTo({ center: [lon, lat], zoom }).once("idle");
    heights.push(map.queryTerrainElevation([lon, lat]));
  }
  map.addLayer({ id: "ground", type: "background", paint: { "background-color": "tan" } });
  const { type, url, encoding } = map.getStyle().sources.planet;
  map.addSource("shade", { type, url, ...(encoding && { encoding }) });
  map.addLayer({ id: "shade", type: encoding ? "hillshade" : "raster", source: "shade" });
  const [lon, lat, zoom, bearing, pitch] = camera;
  await map.jumpTo({ center: [lon, lat], zoom, bearing, pitch }).once("idle");
  return { heights, credits: document.querySelector(".maplibregl-ctrl-attrib-inner").textContent };
}

await withPage(viewport, async (page) => {
  const cesium = job.snippet.includes("CesiumJS");
  await (cesium
    ? openWith(
        page,
        `<script src="/lib/Cesium.js"></script><link rel="stylesheet" href="/lib/Widgets/widgets.css">${HOLDER}`,
        { lib: "node_modules/cesium/Build/Cesium" },
      )
    : openWith(
        page,
        `<script src="/archives/pmtiles.js"></script><link rel="stylesheet" href="/lib/maplibre-gl.css">${HOLDER}`,
        { lib: "node_modules/maplibre-gl/dist", archives: "node_modules/pmtiles/dist" },
      ));
  const seen = await page.evaluate(cesium ? inCesium : inMapLibre, job);
  const colourAt = await screen(page, job.screenshot);
  let background = 0;
  for (let y = viewport.height / 2; y < viewport.height; y++) {
    for (let x = 0; x < viewport.width; x++) {
      const [red, green, blue] = colourAt(x, y);
      background += red - green > 150 && blue - green > 150;
    }
  }
  return { ...seen, background, middle: colourAt(viewport.width / 2, viewport.height / 2) };
});
