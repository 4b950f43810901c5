// Has Chromium decode Terrarium tiles, and gives the SHA-256 of each one's heights as doubles.
import { openWith, withPage } from "./browser.js";

const [folder, ...paths] = process.argv.slice(2);

await withPage({ width: 16, height: 16 }, async (page) => {
  await openWith(page, "", { tiles: folder });
  const digests = await page.evaluate(
    (wanted) =>
      Promise.all(
        wanted.map(async (path) => {
          const image = await createImageBitmap(await (await fetch(`/tiles/${path}`)).blob(), {
            colorSpaceConversion: "none",
          });
          const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
          context.drawImage(image, 0, 0);
          const rgba = context.getImageData(0, 0, image.width, image.height).data;
          const heights = Float64Array.from({ length: rgba.length / 4 }, (_, i) =>
            rgba[4 * i + 3]
              ? rgba[4 * i] * 256 + rgba[4 * i + 1] + rgba[4 * i + 2] / 256 - 32768
              : Infinity,
          );
          return new Uint8Array(await crypto.subtle.digest("SHA-256", heights)).toHex();
        }),
      ),
    paths,
  );
  return { digests };
});
