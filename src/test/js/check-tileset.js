// Validates each mesh of a tileset, and holds its vertices against every box above it.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { validateBytes } from "gltf-validator";
import { readGlb } from "./glb.js";
import { dot } from "./triangles.js";

const report = { meshes: 0, tilesets: 0, textured: 0, problems: [], rootErrors: [], loosest: 0 };

async function meshOf(path) {
  const { bytes, json, vertices } = readGlb(path);
  const { issues } = await validateBytes(new Uint8Array(bytes));
  report.problems.push(
    ...issues.messages
      .filter((issue) => issue.severity <= 1)
      .map((issue) => `${path}: ${issue.message}`),
  );
  report.meshes++;
  report.textured += json.images?.length ?? 0;
  return vertices;
}

/** Returns every vertex at or below a tile. */
async function visit(tile, folder, errorAbove) {
  const path = tile.content && join(folder, tile.content.uri);
  let vertices = path
    ? await (path.endsWith(".json") ? visitTileset(path, tile.geometricError) : meshOf(path))
    : [];
  for (const child of tile.children ?? []) {
    vertices = vertices.concat(await visit(child, folder, tile.geometricError));
  }
  if (tile.geometricError > errorAbove) {
    report.problems.push(`${path} has a larger error than its parent`);
  }
  const { box } = tile.boundingVolume;
  for (const half of [3, 6, 9].map((first) => box.slice(first, first + 3))) {
    const reach =
      vertices.reduce(
        (most, vertex) => Math.max(most, Math.abs(dot(vertex, half) - dot(box, half))),
        0,
      ) / dot(half, half);
    if (!(reach <= 1)) {
      report.problems.push(`${path} reaches ${reach} of its box`);
    }
    report.loosest = Math.max(report.loosest, path ? 1 / reach : 0);
  }
  return vertices;
}

function visitTileset(path, errorAbove) {
  const { asset, root } = JSON.parse(readFileSync(path, "utf8"));
  report.tilesets += asset.version === "1.1";
  report.rootErrors.push(root.geometricError);
  return visit(root, dirname(path), errorAbove);
}

await visitTileset(join(process.argv[2], "tileset.json"), Infinity);
console.log(JSON.stringify(report));
