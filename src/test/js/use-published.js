// Opens a folder's index.html from a plain static server. Gives the place in the middle of the
// screen, and the standard deviation of the brightness around it.
import { openClient, screen, serve, withPage } from "./browser.js";

const [folder, screenshot] = process.argv.slice(2);
const viewport = { width: 800, height: 450 };

function centreInCesium() {
  const { Cesium, viewer } = window;
  const { scene, camera } = viewer;
  const ray = new Cesium.Ray(camera.positionWC, camera.directionWC);
  const place = Cesium.Cartographic.fromCartesian(
    scene.globe?.pick(ray, scene) ?? scene.pickFromRay(ray).position,
  );
  return [place.longitude, place.latitude].map(Cesium.Math.toDegrees);
}

await withPage(viewport, async (page) => {
  const cesium = await openClient(page, `${await serve("", { site: folder })}site/index.html`);
  const colourAt = await screen(page, screenshot);
  const reds = Array.from(
    { length: 200 * 100 },
    (_, i) => colourAt(300 + (i % 200), 175 + Math.floor(i / 200))[0],
  );
  const mean = reds.reduce((sum, red) => sum + red) / reds.length;
  return {
    centre: await page.evaluate(cesium ? centreInCesium : () => window.map.getCenter().toArray()),
    contrast: Math.sqrt(reds.reduce((sum, red) => sum + (red - mean) ** 2, 0) / reds.length),
  };
});
