// Distances from points to a mesh, and the file of texels that the tests hold meshes against.
import { readFileSync } from "node:fs";

export const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a) => Math.sqrt(dot(a, a));
export const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
const CELLS = 96;

/** Each is seven little-endian doubles, and lies on WGS 84. */
export function* texelsIn(path) {
  const bytes = readFileSync(path);
  for (let at = 0; at < bytes.length; at += 56) {
    const [face, across, down, lon, lat, height, tolerance] = [0, 1, 2, 3, 4, 5, 6].map((i) =>
      bytes.readDoubleLE(at + 8 * i),
    );
    yield { face, across, down, lon, lat, height, tolerance, position: onEarth(lon, lat, height) };
  }
}

export function onEarth(lon, lat, height) {
  const [lambda, phi] = [(lon * Math.PI) / 180, (lat * Math.PI) / 180];
  const squared = 0.0066943799901413165;
  const normal = 6378137 / Math.sqrt(1 - squared * Math.sin(phi) ** 2);
  const fromAxis = (normal + height) * Math.cos(phi);
  return [
    fromAxis * Math.cos(lambda),
    fromAxis * Math.sin(lambda),
    (normal * (1 - squared) + height) * Math.sin(phi),
  ];
}

function toTriangle(point, corners) {
  const normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
  let inside = length(normal) > 0;
  let nearest = Infinity;
  corners.forEach((from, i) => {
    const edge = minus(corners[(i + 1) % 3], from);
    const offset = minus(point, from);
    const along = Math.max(0, Math.min(1, dot(offset, edge) / dot(edge, edge) || 0));
    nearest = Math.min(
      nearest,
      length(
        minus(
          offset,
          edge.map((value) => value * along),
        ),
      ),
    );
    inside &&= dot(cross(edge, offset), normal) >= 0;
  });
  return inside ? Math.abs(dot(minus(point, corners[0]), normal)) / length(normal) : nearest;
}

/** A function from a point to its distance from the triangles near it; Infinity if there are none. */
export function distanceTo(vertices, indices) {
  const middle = [0, 1, 2].map((axis) => vertices.reduce((sum, vertex) => sum + vertex[axis], 0));
  const east = cross([0.3, 0.2, 1], middle);
  const north = cross(middle, east);
  // Stereographic, as a mesh may be a hemisphere.
  const flat = (point) =>
    [east, north].map(
      (axis) => dot(point, axis) / (dot(point, middle) + length(point) * length(middle)),
    );
  const places = vertices.map(flat);
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((axis) => places.reduce((most, place) => pick(most, place[axis]), places[0][axis])),
  );
  const cell = (value, axis, more = 0) =>
    Math.max(
      0,
      Math.min(
        CELLS - 1,
        Math.floor(((value - low[axis]) / (high[axis] - low[axis])) * CELLS + more),
      ),
    );
  const cells = Array.from({ length: CELLS * CELLS }, () => []);
  for (let first = 0; first < indices.length; first += 3) {
    const corners = [0, 1, 2].map((i) => indices[first + i]);
    const [across, down] = [0, 1].map((axis) => corners.map((vertex) => places[vertex][axis]));
    const triangle = corners.map((vertex) => vertices[vertex]);
    for (let y = cell(Math.min(...down), 1, -0.05); y <= cell(Math.max(...down), 1, 0.05); y++) {
      for (
        let x = cell(Math.min(...across), 0, -0.05);
        x <= cell(Math.max(...across), 0, 0.05);
        x++
      ) {
        cells[y * CELLS + x].push(triangle);
      }
    }
  }
  return (point) => {
    const [x, y] = flat(point).map((value, axis) => cell(value, axis));
    return cells[y * CELLS + x].reduce(
      (least, each) => Math.min(least, toTriangle(point, each)),
      Infinity,
    );
  };
}

/** The largest distance, in tolerances, of any texel from the mesh that `pathOf` names for it. */
export function worstOf(texels, pathOf, meshAt) {
  const byMesh = new Map();
  let count = 0;
  for (const texel of texels) {
    const path = pathOf(texel);
    byMesh
      .set(path, byMesh.get(path) ?? [])
      .get(path)
      .push(texel);
    count++;
  }
  let worst = 0;
  for (const [path, held] of byMesh) {
    const { vertices, indices } = meshAt(path);
    const distance = distanceTo(vertices, indices);
    worst = held.reduce(
      (most, texel) => Math.max(most, distance(texel.position) / texel.tolerance),
      worst,
    );
  }
  return { texels: count, worst: Math.min(worst, 1e9) };
}
