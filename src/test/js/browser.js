// Headless Chromium, and a loopback server for the files that a page needs.
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { chromium } from "playwright-core";

const TYPES = {
  ".html": "text/html",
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
  await page.goto(await serve(html, folders));
}

/** Starts a server that sets no header but a file's type, and returns its address. */
export async function serve(html, folders) {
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
  return `http://127.0.0.1:${server.address().port}/`;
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

/**
 * Opens the page of an export, and waits until its client has drawn all. What the page loads from a
 * public address comes from npm's package of that version. Returns whether the client is Cesium.
 */
export async function openClient(page, url) {
  await page.context().route(/^https:/, async (route) => {
    const [, name, version, file] = /\/npm\/([^@]+)@([^/]+)\/([^?]+)/.exec(route.request().url());
    const installed = JSON.parse(await readFile(`node_modules/${name}/package.json`)).version;
    await route.fulfill({
      status: version === installed ? 200 : 404,
      path: `node_modules/${name}/${file}`,
      headers: { "Access-Control-Allow-Origin": "*" },
    });
  });
  await page.goto(url);
  await page.waitForFunction(() => window.viewer ?? window.map.getStyle);
  return page.evaluate(async () => {
    const { viewer, map } = window;
    if (!viewer) {
      map.on("error", (event) => console.error(event.error.message));
      await map.redraw().once("idle");
    }
    const drawn = viewer?.scene && (viewer.scene.globe ?? viewer.scene.primitives.get(0));
    for (let calm = 0; drawn && calm < 6; calm = drawn.tilesLoaded ? calm + 1 : 0) {
      await new Promise(requestAnimationFrame);
    }
    return Boolean(drawn);
  });
}
