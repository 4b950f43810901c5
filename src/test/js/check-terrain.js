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
      // On a cliff it is level, and eight bits round it by a degree.
      return dot(vertex, normal) > -0.02 * length(vertex) * length(normal);
    });
  const held = vertices.every((vertex) => length(minus(vertex, sphere)) <= sphere[3] + 1e-3);
  return { vertices, indices, sides, lit, held, step: (high - low) / 32767 };
}

const problems = readdirSync(folder, { recursive: true }).filter(
  (file) => file.endsWith(".terrain") && !listed.has(file.replace(".terrain", "")),
);
const borders = new Map(
  [...listed].map((name) => {
    const { sides, step, lit, held } = read(name);
    problems.push(
      ...(lit ? [] : [`${name} has a normal that points in`]),
      ...(held ? [] : [`${name} leaves its sphere`]),
    );
    return [name, { sides, step }];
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
  JSON.stringify({ problems, tiles: listed.size, ...worstOf(texelsIn(texels), deepest, read) }),
);
