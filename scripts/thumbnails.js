// `npm run thumbnails [ID…]`: photographs presets in the real page, for the gallery. With no ids, it does those that lack one.
/* global Image, document -- one function here runs in the page */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { browsers, ensureBrowser } from "./browser.js";
import { ensureDependencies, ROOT } from "./checkout.js";

const FOLDER = join(ROOT, "public/thumbnails");
const SIZE = { width: 400, height: 250 };
/** The transport bar's height, which the window needs besides the picture's. */
const BAR = 49;

ensureDependencies();
const { chromium } = await import("@playwright/test");
const { runnerImport } = await import("vite");
/** @type {{ module: typeof import("../src/scenario/presets/thumbnail") }} */
const { module: presets } = await runnerImport(join(ROOT, "src/scenario/presets/thumbnail.ts"), {
  configFile: false,
});

const asked = process.argv.slice(2);
const fileOf = (/** @type {string} */ id) => join(FOLDER, `${id}.webp`);
const wanted = presets
  .thumbnailScenes()
  .filter(({ id }) => (asked.length > 0 ? asked.includes(id) : !existsSync(fileOf(id))));

const server = spawn(process.execPath, [join(ROOT, "scripts/cli.js"), "serve", "--port", "0"], {
  stdio: ["ignore", "pipe", "ignore"],
});
const address = /http\S+/.exec(String(await once(server.stdout, "data")))?.[0];
const browser = await chromium.launch({ executablePath: await ensureBrowser(), args: browsers.quiet });
mkdirSync(FOLDER, { recursive: true });
try {
  for (const { id, fragment } of wanted) {
    const page = await browser.newPage({
      viewport: { width: 2 * SIZE.width, height: 2 * SIZE.height + BAR },
      colorScheme: "dark",
    });
    await page.goto(`${address}?embed#${fragment}`);
    await page.getByRole("button", { name: "Play", exact: true }).waitFor({ timeout: 180_000 });
    await page.waitForTimeout(2500);
    const png = await page
      .locator(".lab > :first-child")
      .screenshot({ style: ".floating, .overlay text { display: none !important }" });
    const webp = await page.evaluate(
      async ({ source, size }) => {
        const image = Object.assign(new Image(), { src: source });
        await image.decode();
        const canvas = Object.assign(document.createElement("canvas"), size);
        canvas.getContext("2d")?.drawImage(image, 0, 0, size.width, size.height);
        return canvas.toDataURL("image/webp", 0.6).split(",")[1];
      },
      { source: `data:image/png;base64,${png.toString("base64")}`, size: SIZE },
    );
    writeFileSync(fileOf(id), Buffer.from(webp, "base64"));
    await page.close();
    console.error(id);
  }
} finally {
  await browser.close();
  server.kill();
}
