// Holds quantized-mesh tiles, read by the format's description, against a file of texels.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { dot, length, minus, onEarth, texelsIn, worstOf } from "./triangles.js";

const [folder, texels] = process.argv.slice(2);
const layer = JSON.parse(readFileSync(join(folder, "layer.json"), "utf8"));
const listed = new Set();
layer.available.forEach((ranges, zoom) => {
  for (const { startX, startY, endX, endY } of ranges) {
    for (let x = startX; x <= endX; x++) {
      for (let y = startY; y <= endY; y++) {
        listed.add(`${zoom}/${x}/${y}`);
      }
    }
  }
});

function read(name) {
  const bytes = gunzipSync(readFileSync(join(folder, `${name}.terrain`)));
  const [zoom, x, y] = name.split("/").map(Number);
  const [low, high] = [24, 28].map((offset) => bytes.readFloatLE(offset));
  let at = 88;
  const next = (size) => bytes.readUIntLE((at += size) - size, size);
  const count = next(4);
  const [us, vs, steps] = [0, 1, 2].map(() => {
    let value = 0;
    return Array.from({ length: count }, () => next(2)).map(
      (code) => (value += (code >> 1) ^ -(code & 1)),
    );
  });
  let highest = 0;
  const indices = Array.from({ length: 3 * next(4) }, () => next(2)).map((code) =>
    code === 0 ? highest++ : highest - code,
  );
  const heights = steps.map((step) => low + ((high - low) * step) / 32767);
  const sides = [vs, us, vs, us].map((along) =>
    Array.from({ length: next(4) }, () => next(2))
      .map((vertex) => [along[vertex], heights[vertex]])
      .sort((a, b) => a[0] - b[0]),
  );
  const size = 180 / 2 ** zoom;
  const vertices = heights.map((height, i) =>
    onEarth((x + us[i] / 32767) * size - 180, (y + vs[i] / 32767) * size - 90, height),
  );
  const sphere = [32, 40, 48, 56].map((offset) => bytes.readDoubleLE(offset));
  const lit =
    next(1) === 1 &&
    next(4) === 2 * count &&
    vertices.every((vertex) => {
      const [a, b] = [next(1) / 127.5 - 1, next(1) / 127.5 - 1];
      const c = 1 - Math.abs(a) - Math.abs(b);
      const normal =
        c < 0 ? [Math.sign(a) * (1 - Math.abs(b)), Math.sign(b) * (1 - Math.abs(a)), c] : [a, b, c];

      return dot(vertex, normal) > 0;
    });
  const held = vertices.every((vertex) => length(minus(vertex, sphere)) <= sphere[3] + 1e-3);
  // A wall's triangle has no area from above. Its foot lies under a vertex of the border.
  const surface = [];
  const walled = new Set();
  for (let first = 0; first < indices.length; first += 3) {
    const corners = indices.slice(first, first + 3);
    const side = [us, vs, us, vs].findIndex((across, i) =>
      corners.every((vertex) => across[vertex] === (i < 2 ? 0 : 32767)),
    );
    if (side < 0) {
      surface.push(...corners);
    } else {
      corners.forEach(
        (vertex) => steps[vertex] === 0 && walled.add(`${side} ${(side % 2 ? us : vs)[vertex]}`),
      );
    }
  }
  return {
    vertices,
    indices: surface,
    sides,
    walled,
    lit,
    held,
    low,
    high,
    step: (high - low) / 32767,
  };
}

const problems = readdirSync(folder, { recursive: true }).filter(
  (file) => file.endsWith(".terrain") && !listed.has(file.replace(".terrain", "")),
);
const borders = new Map(
  [...listed].map((name) => {
    const { sides, walled, step, lit, held, low, high } = read(name);
    problems.push(
      ...(lit ? [] : [`${name} has a normal that points in`]),
      ...(held ? [] : [`${name} leaves its sphere`]),
    );
    return [name, { sides, walled, step, low, high }];
  }),
);
for (const [name, own] of borders) {
  const [zoom, x, y] = name.split("/").map(Number);
  [`${zoom}/${(x + 1) % 2 ** (zoom + 1)}/${y}`, `${zoom}/${x}/${y + 1}`].forEach((beside, side) => {
    const other = borders.get(beside);
    const meets = ([along, height], i) =>
      other.sides[side][i]?.[0] === along &&
      Math.abs(other.sides[side][i][1] - height) <= (own.step + other.step) / 2 + 1e-6;
    if (other && !own.sides[side + 2].every(meets)) {
      problems.push(`${name} does not meet ${beside}`);
    }
  });
}

/** The height that a side has at a place, and how far down the tile is closed there. */
function edgeAt(tile, zoom, side, along) {
  const points = tile.sides[side];
  const next = Math.max(
    1,
    points.findIndex(([step]) => step >= along),
  );
  const [[from, first], [to, last]] = [points[next - 1], points[next]];
  const height = first + ((last - first) * (along - from)) / (to - from);
  const skirt = (5 * Math.PI * 6378137) / 260 / 2 ** zoom;
  const walled = tile.walled.has(`${side} ${from}`) && tile.walled.has(`${side} ${to}`);
  return { height, bottom: Math.min(height - skirt, walled ? tile.low - 0.01 : Infinity) };
}

// Each side is held against the tile one zoom coarser beside it, and each header against the parent's.
let gaping = 0;
for (const [name, own] of borders) {
  const [zoom, x, y] = name.split("/").map(Number);
  const parent = borders.get(`${zoom - 1}/${x >> 1}/${y >> 1}`);
  if (parent && (parent.low > own.low || parent.high < own.high)) {
    problems.push(`${name} leaves the heights of its parent`);
  }
  [
    [-1, 0],
    [0, -1],
    [1, 0],
    [0, 1],
  ].forEach(([dx, dy], side) => {
    const coarse = borders.get(`${zoom - 1}/${(x + dx) >> 1}/${(y + dy) >> 1}`);
    const gapes = (_, i) => {
      const along = (i * 32767) / 256;
      const here = edgeAt(own, zoom, side, along);
      const there = edgeAt(
        coarse,
        zoom - 1,
        (side + 2) % 4,
        (along + 32767 * ((dx ? y : x) % 2)) / 2,
      );
      return here.bottom > there.height || there.bottom > here.height;
    };
    gaping += Boolean(coarse && coarse !== parent && Array.from({ length: 257 }).some(gapes));
  });
}

function deepest({ lon, lat }) {
  const nameAt = (zoom) =>
    [
      zoom,
      Math.floor(((lon + 180) / 180) * 2 ** zoom),
      Math.floor(((lat + 90) / 180) * 2 ** zoom),
    ].join("/");
  return nameAt(layer.available.findLastIndex((_, zoom) => listed.has(nameAt(zoom))));
}

console.log(
  JSON.stringify({
    problems,
    gaping,
    tiles: listed.size,
    ...worstOf(texelsIn(texels), deepest, read),
  }),
);
