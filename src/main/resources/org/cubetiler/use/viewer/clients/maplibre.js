import * as maplibregl from "maplibre-gl";

const holder = /** @type {HTMLElement} */ (document.getElementById("map"));
const address = new URL(holder.dataset.source ?? "", location.href).href;

/** The archive's TileJSON. MapLibre takes a tile from the zoom above only after a 404. */
async function openArchive() {
  /** @type {typeof import("pmtiles")} */
  const pmtiles = Reflect.get(window, "pmtiles");
  const archive = new pmtiles.PMTiles(address);
  maplibregl.addProtocol("pmtiles", async ({ url }, { signal }) => {
    const [z, x, y] = url.split("/").slice(-3).map(Number);
    const tile = await archive.getZxy(z, x, y, signal);
    return tile ?? Promise.reject(Object.assign(new Error("no such tile"), { status: 404 }));
  });
  const header = await archive.getHeader();
  return {
    .../** @type {object} */ (await archive.getMetadata()),
    tiles: ["pmtiles://{z}/{x}/{y}"],
    maxzoom: header.maxZoom,
    bounds: [header.minLon, header.minLat, header.maxLon, header.maxLat],
    center: [header.centerLon, header.centerLat, header.centerZoom],
  };
}

/** The folder's TileJSON. MapLibre needs the tiles' whole address. */
async function openFolder() {
  const json = await (await fetch(address)).json();
  return { ...json, tiles: [new URL(".", address) + json.tiles[0].replace(/.*\/(?={z})/, "")] };
}

const json = await (/\.pmtiles$/i.test(address) ? openArchive() : openFolder());
const { tiles, maxzoom, bounds, attribution, tileSize, encoding } = json;
const source = { tiles, maxzoom, bounds, attribution, tileSize };
const [lon, lat, zoom] = json.center ?? [0, 0, 0];
const map = new maplibregl.Map({
  container: holder,
  center: [lon, lat],
  zoom,
  pitch: encoding && zoom > 4 ? 50 : 0,
  maxPitch: 85,
});
map.setStyle(
  encoding
    ? {
        version: 8,
        // MapLibre picks other zooms for the shape of the ground than for its shading.
        sources: {
          ground: { type: "raster-dem", encoding, ...source },
          shade: { type: "raster-dem", encoding, ...source },
        },
        terrain: { source: "ground" },
        layers: [
          { id: "paper", type: "background", paint: { "background-color": "tan" } },
          { id: "shade", type: "hillshade", source: "shade" },
        ],
      }
    : {
        version: 8,
        sources: { image: { type: "raster", ...source } },
        layers: [{ id: "image", type: "raster", source: "image" }],
      },
);
map.addControl(new maplibregl.NavigationControl({ visualizePitch: true }));
Object.assign(window, { map });
