import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** The browser named by CHROMIUM_PATH, or else the first one on the PATH. */
export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM_PATH ?? candidates.find((path) => existsSync(path));
}

/** Loads `script` from `root` in a page that forbids `eval`, and returns the JSON that it leaves in the body. */
export async function runInChromium(executablePath: string, root: string, script: string) {
  const server = createServer((request, response) => {
    const path = join(root, new URL(request.url ?? "/", "http://127.0.0.1").pathname);
    if (path.endsWith(".js") && existsSync(path)) {
      response.writeHead(200, { "content-type": "text/javascript; charset=utf-8" }).end(readFileSync(path));
      return;
    }
    const policy = "script-src 'self' 'wasm-unsafe-eval'";
    response.writeHead(200, { "content-type": "text/html", "content-security-policy": policy });
    response.end(`<!doctype html><body><script type="module" src="/${script}"></script></body>`);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  try {
    const page = await browser.newPage();
    const errors: Error[] = [];
    page.on("pageerror", (error) => errors.push(error));
    const failed = page.waitForEvent("pageerror", { timeout: 0 }).catch(() => {});
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await Promise.race([failed, page.waitForSelector("body:has-text('{')", { timeout: 100_000 })]);
    if (errors.length > 0) throw errors[0];
    return JSON.parse((await page.textContent("body")) ?? "");
  } finally {
    await browser.close();
    server.close();
  }
}
