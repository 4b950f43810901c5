/** @type {typeof import("cesium")} */
const Cesium = Reflect.get(window, "Cesium");
const holder = /** @type {HTMLElement} */ (document.getElementById("map"));
const address = new URL(holder.dataset.source ?? "", location.href).href;
const json = await (await fetch(address)).json();

const [radius, , polarRadius] = json.radii ?? json.extensions?.["3DTILES_ellipsoid"]?.radii ?? [];
if (radius && radius !== Cesium.Ellipsoid.WGS84.maximumRadius) {
  Cesium.Ellipsoid.default = new Cesium.Ellipsoid(radius, radius, polarRadius);
}

// 3D Tiles are the whole ground. quantized-mesh shapes Cesium's own globe, which may carry imagery.
const viewer = new Cesium.CesiumWidget(holder, json.root ? { globe: false } : { baseLayer: false });
const { scene, camera } = viewer;
if (json.root) {
  // A tile's error is that of its heights, so the relief needs a smaller limit than buildings do.
  const tileset = await Cesium.Cesium3DTileset.fromUrl(address, {
    maximumScreenSpaceError: 0.7,
    dynamicScreenSpaceError: false,
    lightColor: new Cesium.Cartesian3(6, 6, 6),
  });
  tileset.imageBasedLighting.imageBasedLightingFactor = new Cesium.Cartesian2(0.3, 0);
  scene.primitives.add(tileset);
} else {
  viewer.terrainProvider = await Cesium.CesiumTerrainProvider.fromUrl(new URL(".", address).href, {
    requestVertexNormals: true,
  });
  Object.assign(scene.globe, {
    baseColor: Cesium.Color.TAN,
    enableLighting: true,
    showGroundAtmosphere: false,
  });
}

// The light comes from the viewer's left, so that the relief shows at any place and hour.
const light = new Cesium.DirectionalLight({ direction: Cesium.Cartesian3.UNIT_X, intensity: 2.5 });
scene.light = light;
scene.preRender.addEventListener(() => {
  const toLight = Cesium.Cartesian3.normalize(camera.positionWC, new Cesium.Cartesian3());
  light.direction = Cesium.Cartesian3.subtract(camera.rightWC, toLight, toLight);
});

const view = json.view ?? json.extras?.view;
if (view && view.size < Cesium.Ellipsoid.default.maximumRadius) {
  camera.lookAt(
    Cesium.Cartesian3.fromDegrees(view.longitude, view.latitude, view.height),
    new Cesium.HeadingPitchRange(0, Cesium.Math.toRadians(-35), 1.2 * view.size),
  );
  camera.lookAtTransform(Cesium.Matrix4.IDENTITY);
}
Object.assign(window, { viewer });
