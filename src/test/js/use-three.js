// Loads the cube maps of a folder in three.js, as the manual says, reads them, and draws with them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openWith, screen, withPage } from "./browser.js";

const [folder, screenshots] = process.argv.slice(2);
const SIDE = 400;
const manual = /```js\n(import \* as THREE[^`]*)```/.exec(readFileSync("docs/engines.md", "utf8"));
const imports = { three: "/three/build/three.module.js", "three/addons/": "/three/examples/jsm/" };

/** Runs in the page, and leaves what the other steps need in `window.stage`. */
async function prepare([loaderSource, side]) {
  const THREE = await import("three");
  const { KTX2Loader } = await import("three/addons/loaders/KTX2Loader.js");
  const { loadCube } = await import(
    URL.createObjectURL(new Blob([loaderSource], { type: "text/javascript" }))
  );
  const renderer = new THREE.WebGLRenderer({ preserveDrawingBuffer: true });
  renderer.setSize(2 * side, side);
  document.body.append(renderer.domElement);
  const compressed = new KTX2Loader()
    .setTranscoderPath("/three/examples/jsm/libs/basis/")
    .detectSupport(renderer);
  const load = (name) =>
    name.includes("uastc")
      ? compressed.loadAsync(`/maps/${name}.ktx2`)
      : loadCube(`/maps/${name}.ktx2`);
  const material = (values, vertexShader, fragmentShader) =>
    new THREE.ShaderMaterial({
      uniforms: Object.fromEntries(Object.entries(values).map(([key, value]) => [key, { value }])),
      vertexShader,
      fragmentShader,
    });
  window.stage = { THREE, renderer, load, material };
}

/** What the GPU gives for each [x, y, z, mip] of each map. */
async function sample(probes) {
  const { THREE, renderer, load, material } = window.stage;
  const target = new THREE.WebGLRenderTarget(1, 1, { type: THREE.FloatType });
  const values = {};
  renderer.setRenderTarget(target);
  for (const [name, places] of Object.entries(probes)) {
    const place = new THREE.Vector4();
    const quad = new THREE.Mesh(
      new THREE.PlaneGeometry(2, 2),
      material(
        { cube: await load(name), place },
        "void main() { gl_Position = vec4(position, 1); }",
        `uniform samplerCube cube; uniform vec4 place;
         void main() { gl_FragColor = textureLod(cube, place.xyz, place.w); }`,
      ),
    );
    values[name] = places.map((each) => {
      const pixel = new Float32Array(4);
      place.fromArray(each);
      renderer.render(quad, new THREE.Camera());
      renderer.readRenderTargetPixels(target, 0, 0, 1, 1, pixel);
      return [...pixel];
    });
  }
  renderer.setRenderTarget(null);
  return values;
}

/** The Earth from above 90° E and from above the pole, with its relief 30 times as high. */
async function drawEarth({ lookup, min, max }) {
  const { THREE, renderer, load, material } = window.stage;
  const shared = `${lookup} uniform samplerCube heights, normals; varying vec3 up; varying vec3 sun;
    float metres() { return mix(${min}., ${max}., textureLod(heights, cubeLookup(up), 0.).r); }`;
  const terrain = material(
    { heights: await load("earth-r16"), normals: await load("earth-normals") },
    `${shared} void main() {
       up = position;
       sun = normalize(vec3(-0.5, 0.5, 0.7)) * mat3(modelViewMatrix);
       gl_Position = projectionMatrix * modelViewMatrix * vec4(up * (1. + 30. * metres() / 6371e3), 1);
     }`,
    `${shared} void main() {
       vec3 normal = textureLod(normals, cubeLookup(up), 0.).xyz;
       normal = normalize(normalize(up) + 30. * (normal - normalize(up)));
       vec3 colour = metres() > 0. ? vec3(0.9, 0.75, 0.5) : vec3(0.3, 0.5, 0.9);
       gl_FragColor = vec4(colour * (0.15 + 0.85 * max(0., dot(normal, sun))), 1);
     }`,
  );
  const scene = new THREE.Scene();
  [-1, 1].forEach((side) => {
    const globe = new THREE.Mesh(new THREE.SphereGeometry(1, 256, 128), terrain);
    globe.position.x = 1.05 * side;
    globe.rotation.set(side < 0 ? 0.55 : Math.PI / 2, side < 0 ? -Math.PI / 2 : 0, 0);
    scene.add(globe);
  });
  renderer.render(scene, new THREE.OrthographicCamera(-2.1, 2.1, 1.05, -1.05, -2, 2));
}

/** Above, a matte, a rough and a smooth sphere lit by our maps; below, as three.js lights them. */
async function drawSpheres(name) {
  const { THREE, renderer, load, material } = window.stage;
  const [specular, irradiance] = [await load(`${name}-specular`), await load(`${name}-irradiance`)];
  const scene = new THREE.Scene();
  scene.environment = specular;
  [1, 0.5, 0].forEach((roughness, column) => {
    const matte = column === 0;
    const ours = material(
      { cube: matte ? irradiance : specular, mip: matte ? 0 : roughness * specular.mipmaps.length },
      `varying vec3 up;
       void main() { up = position; gl_Position = projectionMatrix * modelViewMatrix * vec4(up, 1); }`,
      `uniform samplerCube cube; uniform float mip; varying vec3 up;
       void main() {
         vec3 way = ${matte ? "up" : "reflect(vec3(0, 0, -1), normalize(up))"};
         gl_FragColor = linearToOutputTexel(textureLod(cube, way * vec3(-1, 1, 1), mip));
       }`,
    );
    const theirs = new THREE.MeshStandardMaterial({ roughness, metalness: matte ? 0 : 1 });
    [ours, theirs].forEach((each, row) => {
      const sphere = new THREE.Mesh(new THREE.SphereGeometry(0.95, 96, 48), each);
      sphere.position.set(2 * column - 2, 1 - 2 * row, 0);
      scene.add(sphere);
    });
  });
  renderer.render(scene, new THREE.OrthographicCamera(-4, 4, 2, -2, -2, 2));
}

/** The view towards the panorama's middle. */
async function drawSky(name) {
  const { THREE, renderer, load } = window.stage;
  const camera = new THREE.PerspectiveCamera(70, 2);
  camera.lookAt(0, 0, 1);
  renderer.render(Object.assign(new THREE.Scene(), { background: await load(name) }), camera);
}

await withPage({ width: 2 * SIDE, height: SIDE }, async (page) => {
  await openWith(
    page,
    `<script type="importmap">${JSON.stringify({ imports })}</script><body style="margin:0">`,
    { three: "node_modules/three", maps: folder },
  );
  await page.evaluate(prepare, [manual[1], SIDE]);
  const job = JSON.parse(readFileSync(join(folder, "job.json"), "utf8"));
  const seen = { values: await page.evaluate(sample, job.probes) };
  for (const [name, draw, argument] of [
    ["earth", drawEarth, job.earth],
    ["spheres", drawSpheres, "light"],
    ["sky", drawSky, "letters-uastc"],
  ]) {
    await page.evaluate(draw, argument);
    const colourAt = await screen(page, join(screenshots, `three-${name}.png`));
    seen[name] = job.pixels[name].map(([x, y]) => colourAt(x, y));
  }
  return seen;
});
