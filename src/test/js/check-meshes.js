// Holds an adaptive tileset's deepest meshes against a file of texels, and against each other.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readGlb } from "./glb.js";
import { cross, dot, minus, texelsIn, worstOf } from "./triangles.js";

const [folder, texels] = process.argv.slice(2);
const FACES = ["px", "nx", "py", "ny", "pz", "nz"];
const known = new Map();
const exists = (path) =>
  known.get(path) ?? known.set(path, existsSync(join(folder, path))).get(path);

function deepest({ face, across, down }) {
  const paths = [];
  do {
    const depth = paths.length;
    paths.push(
      `meshes/${FACES[face]}/${depth}/${Math.floor(across * 2 ** depth)}/${Math.floor(down * 2 ** depth)}.glb`,
    );
  } while (exists(paths.at(-1)));
  return paths.at(-2);
}

// With all vertices welded to a millimetre, an edge that two meshes share has four triangles: one
// of each, and one of each skirt. The foot of a skirt has one.
const edges = new Map();
const report = { inward: 0, facingAway: 0, copyrights: [] };

function meshAt(path) {
  const mesh = readGlb(join(folder, path));
  const { vertices, normals, indices, json } = mesh;
  const names = vertices.map((vertex) =>
    vertex.map((value) => Math.round(value * 1e3 + 0.123)).join(),
  );
  const own = new Map();
  const uses = (map, key) => map.set(key, (map.get(key) ?? 0) + 1);
  const keyOf = (corner) =>
    [names[indices[corner]], names[indices[corner - (corner % 3) + ((corner + 1) % 3)]]]
      .sort()
      .join();
  indices.forEach((_, corner) => uses(own, keyOf(corner)));
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = indices.slice(first, first + 3).map((vertex) => vertices[vertex]);
    report.facingAway += dot(cross(minus(b, a), minus(c, a)), a) < 0;
  }
  report.inward += normals.filter((normal, vertex) => !(dot(normal, vertices[vertex]) > 0)).length;
  own.forEach((count, key) => edges.set(key, (edges.get(key) ?? 0) + count));
  report.copyrights = [...new Set([...report.copyrights, json.asset.copyright ?? ""])];
  return mesh;
}

const errors = worstOf(texelsIn(texels), deepest, meshAt);
const withUses = (count) => [...edges.values()].filter((uses) => uses === count).length;
console.log(JSON.stringify({ ...report, ...errors, feet: withUses(1), shared: withUses(4) }));
