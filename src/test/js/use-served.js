// Opens the page that `serve` shows for an export, in CesiumJS or MapLibre, and gives the height at each place.
// Then it looks from a camera, and counts the pixels of the lower half that show the background.
import { readFileSync } from "node:fs";
import { openClient, screen, withPage } from "./browser.js";

const job = JSON.parse(readFileSync(process.argv[2], "utf8"));
const viewport = { width: 800, height: 450 };

async function inCesium({ places, camera }) {
  const { Cesium } = window;
  const { scene } = window.viewer;
  Object.assign(scene, { backgroundColor: Cesium.Color.MAGENTA, msaaSamples: 1 });
  for (const sky of [scene.skyBox, scene.skyAtmosphere, scene.sun, scene.moon]) {
    Object.assign(sky ?? {}, { show: false });
  }
  const [lon, lat, height, heading, pitch] = camera;
  scene.camera.setView({
    destination: Cesium.Cartesian3.fromDegrees(lon, lat, height),
    orientation: { heading: Cesium.Math.toRadians(heading), pitch: Cesium.Math.toRadians(pitch) },
  });

  const wanted = places.map((place) => Cesium.Cartographic.fromDegrees(...place));
  const tileset = scene.globe ? null : scene.primitives.get(0);
  if (tileset) {
    tileset.tileFailed.addEventListener((failure) => console.error(failure.message));
  } else {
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

  return { heights: found.map((place) => place?.height ?? null), credits };
}

async function inMapLibre({ places, camera }) {
  const { map } = window;
  const heights = [];
  for (const [lon, lat, zoom] of places) {
    await map.jumpTo({ center: [lon, lat], zoom }).once("idle");
    heights.push(map.queryTerrainElevation([lon, lat]));
  }

  const [lon, lat, zoom, bearing, pitch] = camera;
  await map.jumpTo({ center: [lon, lat], zoom, bearing, pitch }).once("idle");
  return { heights, credits: document.querySelector(".maplibregl-ctrl-attrib-inner").textContent };
}

await withPage(viewport, async (page) => {
  const cesium = await openClient(page, job.url);
  await page.evaluate(() => (document.body.style.background = "#f0f"));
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
