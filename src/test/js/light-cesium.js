// Lights a matte and a smooth sphere in CesiumJS by each specular map, and shows six faces as its sky.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { read } from "ktx-parse";
import { SphereGeometry } from "three";
import { openWith, screen, withPage } from "./browser.js";

const [folder, screenshots, ...names] = process.argv.slice(2);

/** A glTF of two white spheres side by side: a matte one, and one of smooth metal. */
function spheres() {
  const { attributes, index } = new SphereGeometry(1, 96, 48);
  const arrays = [attributes.position.array, index.array];
  return {
    asset: { version: "2.0" },
    scene: 0,
    scenes: [{ nodes: [0, 1] }],
    nodes: [0, 1].map((mesh) => ({ mesh, translation: [2.2 * mesh - 1.1, 0, 0] })),
    meshes: [0, 1].map((material) => ({
      primitives: [{ attributes: { POSITION: 0, NORMAL: 0 }, indices: 1, material }],
    })),
    materials: [0, 1].map((metal) => ({
      pbrMetallicRoughness: { metallicFactor: metal, roughnessFactor: 1 - metal },
    })),
    accessors: [
      {
        bufferView: 0,
        componentType: 5126,
        count: attributes.position.count,
        type: "VEC3",
        min: [-1, -1, -1],
        max: [1, 1, 1],
      },
      { bufferView: 1, componentType: 5123, count: index.count, type: "SCALAR" },
    ],
    bufferViews: arrays.map(({ byteLength }, buffer) => ({ buffer, byteLength })),
    buffers: arrays.map(({ buffer, byteLength }) => ({
      byteLength,
      uri: `data:application/octet-stream;base64,${Buffer.from(buffer).toString("base64")}`,
    })),
  };
}

/** Runs in the page. The camera looks at the spheres from where the panorama's middle is. */
async function light({ gltf, url, harmonics }) {
  const { Axis, Cartesian3, Matrix4, Model } = window.Cesium;
  const { scene } = window.widget;
  const model = await Model.fromGltfAsync({
    url: URL.createObjectURL(new Blob([JSON.stringify(gltf)])),
    modelMatrix: Matrix4.fromTranslation(new Cartesian3(1e7, 0, 0)),
    forwardAxis: Axis.X,
    lightColor: Cartesian3.ZERO,
  });
  const lighting = model.imageBasedLighting;
  lighting.specularEnvironmentMaps = url;
  lighting.sphericalHarmonicCoefficients = harmonics.map((term) => Cartesian3.fromArray(term));
  scene.primitives.removeAll();
  scene.primitives.add(model);
  scene.camera.frustum.fov = 2 * Math.atan(2.2 / 50);
  scene.camera.setView({
    destination: new Cartesian3(1e7, -50, 0),
    orientation: { direction: Cartesian3.UNIT_Y, up: Cartesian3.UNIT_Z },
  });
  for (let calm = 0; calm < 5; await new Promise(requestAnimationFrame)) {
    calm = model.ready && lighting.specularEnvironmentCubeMap?.ready ? calm + 1 : 0;
  }
}

/** Runs in the page. The camera looks towards the panorama's middle, and 30° up. */
async function showSky() {
  const { Cartesian3, CubeMapPanorama, Matrix3 } = window.Cesium;
  const { scene } = window.widget;
  const faces = {
    positiveX: "px",
    negativeX: "nx",
    positiveY: "ny",
    negativeY: "py",
    positiveZ: "pz",
    negativeZ: "nz",
  };
  const sources = Object.fromEntries(
    Object.entries(faces).map(([key, face]) => [key, `/maps/faces/${face}.png`]),
  );
  scene.primitives.removeAll();
  const sky = scene.primitives.add(new CubeMapPanorama({ sources, transform: Matrix3.IDENTITY }));
  scene.camera.frustum.fov = (2 * Math.PI) / 3;
  scene.camera.direction = new Cartesian3(0, -0.5, Math.sqrt(0.75));
  scene.camera.up = new Cartesian3(0, -Math.sqrt(0.75), -0.5);
  scene.camera.right = Cartesian3.UNIT_X.clone();
  for (let calm = 0; calm < 5; await new Promise(requestAnimationFrame)) {
    calm = sky._cubeMap ? calm + 1 : 0;
  }
}

await withPage({ width: 800, height: 400 }, async (page) => {
  await openWith(
    page,
    `<script src="/lib/Cesium.js"></script><link rel="stylesheet" href="/lib/Widgets/widgets.css">
     <body style="margin:0"><div id="view" style="height:400px"></div>`,
    { lib: "node_modules/cesium/Build/Cesium", maps: folder },
  );
  await page.evaluate(() => {
    const bare = { globe: false, skyBox: false, skyAtmosphere: false, msaaSamples: 1 };
    window.widget = new window.Cesium.CesiumWidget("view", bare);
  });
  const seen = {};
  for (const name of names) {
    const { keyValue } = read(readFileSync(join(folder, `${name}.ktx2`)));
    const harmonics = JSON.parse(
      Buffer.from(keyValue["cubetiler.harmonics"]).toString().slice(0, -1),
    );
    await page.evaluate(light, { gltf: spheres(), url: `/maps/${name}.ktx2`, harmonics });
    const colourAt = await screen(page, join(screenshots, `cesium-${name}.png`));
    // The left and the right of the matte sphere, and of the smooth one.
    seen[name] = [90, 310, 490, 710].map((x) => colourAt(x, 200));
  }
  await page.evaluate(showSky);
  const colourAt = await screen(page, join(screenshots, "cesium-sky.png"));
  return {
    ...seen,
    sky: [
      [400, 200],
      [400, 67],
      [631, 200],
    ].map(([x, y]) => colourAt(x, y)),
  };
});
