// Reads every tile of a folder's z/x/y files from a PMTiles archive, and lists those that differ.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { PMTiles } from "pmtiles";

const [file, folder] = process.argv.slice(2);
const bytes = new Uint8Array(readFileSync(file)).buffer;
const archive = new PMTiles({
  getKey: () => file,
  getBytes: async (offset, length) => ({ data: bytes.slice(offset, offset + length) }),
});
const paths = readdirSync(folder, { recursive: true }).filter((path) =>
  /^\d+\/\d+\/\d+\./.test(path),
);
const different = [];
for (const path of paths) {
  const tile = await archive.getZxy(...path.split(/[/.]/, 3).map(Number));
  if (!tile || !readFileSync(join(folder, path)).equals(Buffer.from(tile.data))) {
    different.push(path);
  }
}
console.log(
  JSON.stringify({
    files: paths.length,
    different,
    header: await archive.getHeader(),
    metadata: await archive.getMetadata(),
  }),
);
