// Reads a mesh of a tileset, plain or compressed.
import { readFileSync } from "node:fs";
import { MeshoptDecoder } from "meshoptimizer";

const ARRAYS = { 5120: Int8Array, 5123: Uint16Array, 5125: Uint32Array, 5126: Float32Array };

await MeshoptDecoder.ready;

/** The vertices are in the body's frame, where z is up. */
export function readGlb(path) {
  const bytes = readFileSync(path);
  const start = 28 + bytes.readUInt32LE(12);
  const json = JSON.parse(bytes.subarray(20, start - 8));
  const read = (accessor, width) => {
    const { bufferView, componentType, count } = json.accessors[accessor];
    const view = json.bufferViews[bufferView];
    const packed = view.extensions?.EXT_meshopt_compression;
    const { byteOffset, byteLength } = packed ?? view;
    const stored = new Uint8Array(
      bytes.subarray(start + byteOffset, start + byteOffset + byteLength),
    );
    const plain = packed ? new Uint8Array(view.byteLength) : stored;
    if (packed) {
      MeshoptDecoder.decodeGltfBuffer(
        plain,
        count,
        packed.byteStride,
        stored,
        packed.mode,
        packed.filter,
      );
    }
    const values = new ARRAYS[componentType](plain.buffer);
    const stride = values.length / count;
    return Array.from({ length: count }, (_, i) => [
      ...values.subarray(i * stride, i * stride + width),
    ]);
  };
  const { attributes, indices } = json.meshes[0].primitives[0];
  const { translation, scale = [1, 1, 1] } = json.nodes[0];
  const zUp = ([x, y, z]) => [x, -z, y];
  return {
    bytes,
    json,
    vertices: read(attributes.POSITION, 3).map((vertex) =>
      zUp(vertex.map((value, axis) => translation[axis] + scale[axis] * value)),
    ),
    normals: read(attributes.NORMAL, 3).map(zUp),
    indices: read(indices, 1).flat(),
  };
}
