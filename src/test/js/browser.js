// Headless Chromium, and a loopback server for the files that a page needs.
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { chromium } from "playwright-core";

const TYPES = {
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};

/** Runs `use` with a page, and prints what it returns together with the page's errors. */
export async function withPage(viewport, use) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
    args: [
      "--use-angle=swiftshader",
      "--enable-unsafe-swiftshader",
      "--disable-quic",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
  try {
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(120_000);
    const errors = [];
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("response", (response) => response.status() >= 400 && errors.push(response.url()));
    console.log(JSON.stringify({ ...(await use(page)), errors }));
  } finally {
    await browser.close();
  }
}

/** Opens a page of this HTML, with each folder served under its name. */
export async function openWith(page, html, folders) {
  const server = createServer(async (request, response) => {
    const [, name, ...rest] = normalize(new URL(request.url, "http://127.0.0.1").pathname).split(
      "/",
    );
    if (!Object.hasOwn(folders, name)) {
      response.writeHead(200, { "Content-Type": "text/html" }).end(`<!doctype html>${html}`);
      return;
    }
    const file = join(folders[name], ...rest);
    const body = await readFile(file).catch(() => null);
    response
      .writeHead(body ? 200 : 404, {
        "Content-Type": TYPES[extname(file)] ?? "application/octet-stream",
      })
      .end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening).unref());
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
}

/** What is on the screen: a function from x and y to red, green and blue. */
export async function screen(page, path) {
  const png = (await page.screenshot({ path })).toString("base64");
  const { width, rgba } = await page.evaluate(async (encoded) => {
    const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(encoded)]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    return {
      width: image.width,
      rgba: new Uint8Array(
        context.getImageData(0, 0, image.width, image.height).data.buffer,
      ).toBase64(),
    };
  }, png);
  const bytes = Buffer.from(rgba, "base64");
  return (x, y) => [...bytes.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
}
