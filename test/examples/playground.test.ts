// The playground in Chromium, as `npm run playground` serves it. It runs the built package.
// With SCREENSHOT=1 this also renews docs/playground.png.
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { findChromium } from "../runtimes/browser.js";
import { expectWithin } from "../support/numbers.js";
import { startServer } from "./command.js";

const executablePath = findChromium();
let server: Awaited<ReturnType<typeof startServer>>;
let browser: Browser;
let page: Page;
const complaints: string[] = [];

const shown = (selector: string) => page.locator(`[role=tabpanel]:not([hidden]) ${selector}`);
const field = (label: string) =>
  page.getByLabel(label).and(page.locator(":is(input, select, textarea):visible"));
const figure = (label: string) => shown(`dt:text-is("${label}") + dd`).textContent();
const openTab = (name: string) => page.getByRole("tab", { name }).click();

/** Waits for the answer to the latest input, and gives the state that it leaves. */
function outcome() {
  return page.locator("[role=tabpanel]:not([hidden], [data-state=busy])").getAttribute("data-state");
}

/** Points at the first plot, a `share` of the way along, and gives what its legend then says. */
async function pointAt(share: number) {
  const area = shown(".u-over").first();
  const { width } = await area.boundingBox();
  await area.hover({ position: { x: share * width, y: 100 } });
  await page.evaluate(() => new Promise(requestAnimationFrame));
  return shown(".u-legend").first().locator(".u-value").allTextContents();
}

// Under CI a missing browser is a failure.
describe.skipIf(executablePath === undefined && !process.env.CI)("the playground", () => {
  beforeAll(async () => {
    server = await startServer(["node_modules/vite/bin/vite.js", "examples/playground", "--port", "0"]);
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    page = await browser.newPage({ viewport: { width: 1200, height: 810 } });
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => {
      if (["error", "warning"].includes(message.type())) complaints.push(message.text());
    });
    // Only the page loses WebAssembly, and not its workers: any solve on the main thread would fail.
    await page.addInitScript("delete globalThis.WebAssembly");
    await page.goto(server.url);
  }, 60_000);
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    await server?.stop();
  });

  it("marks the points that have not converged, with their warning", async () => {
    expect(await outcome()).toBe("converged");
    await field("Preset").selectOption("Series RC, square wave");
    expect(await outcome()).toBe("unconverged");
    if (process.env.SCREENSHOT)
      await page.screenshot({ path: "docs/playground.png", animations: "disabled" });
    expect(await figure("Converged")).toBe("396 of 401");
    expect(await shown(".warnings").textContent()).toMatch(/^At t = 2 and 4 other times, f has a jump/);
    expect(await shown(".u-legend .marks").count()).toBe(1);
    await pointAt(0.4);
    expect(await shown(".note").first().textContent()).toMatch(/^At t = 4, f has a jump/);
  });

  it("follows typing, and shows a fault at its place until it is mended", async () => {
    await field("F(s)").fill("1/(s+");
    await field("F(s)").pressSequentially("k)");
    expect(await outcome()).toBe("fault");
    expect(await shown(".fault mark").textContent()).toBe("k");
    expect(await field("F(s)").getAttribute("aria-invalid")).toBe("true");

    await page.getByRole("button", { name: "Add a parameter" }).click();
    await page.keyboard.type("k");
    await field("Value of k").fill("0.25");
    await shown("[name=to]").fill("8");
    expect(await outcome()).toBe("converged");
    expect(await shown(".fault").count()).toBe(0);
    const [t, f] = await pointAt(0.5);
    expect(t).toBe("4");
    expect(f).toMatch(/^0\.367879 ± \d.*e-1\d$/);
  });

  it("keeps a user's text as text", async () => {
    const markup = "<img src=x>";
    await field("F(s)").fill(`1/s + ${markup}`);
    expect(await outcome()).toBe("fault");
    expect(await shown(".fault code").textContent()).toBe(`1/s + ${markup}`);
    for (const row of [0, 1]) await field("Name").nth(row).fill(markup);
    expect(await outcome()).toBe("fault");
    expect(await shown(".fault").textContent()).toContain(markup);
    expect(await page.locator("img").count()).toBe(0);
    await field("Preset").selectOption("Series RLC, step");
  });

  it.each([
    ["1/(s - s)", "unconverged"],
    ["1/(s - 30)", "unconverged"],
    ["1e-250/s", "converged"],
  ])("draws %s", async (transform, state) => {
    await field("F(s)").fill(transform);
    expect(await outcome()).toBe(state);
    expect(await shown("canvas").count()).toBe(2);
  });

  it("changes tabs from the keyboard, and prices an option", async () => {
    await page.getByRole("tab", { name: "Inversion" }).press("ArrowRight");
    expect(await page.locator(":focus[aria-selected=true]").textContent()).toBe("Options");
    await field("Dynamics").selectOption("heston");
    await field("Correlation").fill("-0.9");
    expect(await outcome()).toBe("converged");
    // in 't Hout and Weideman's Heston call.
    expectWithin(Number(await figure("Price")), 8.894869, 1e-4);
    expect(await shown("canvas").count()).toBe(5);
  });

  it("gives up a slow solve for newer input", async () => {
    await openTab("Options");
    const abandoned = Promise.any(
      page.workers().map((worker) => new Promise((done) => worker.once("close", done))),
    );
    await field("Dynamics").selectOption("heston");
    await field("Its volatility").fill("2");
    await shown("[name=barrier]").selectOption("down-out");
    await field("Interest rate").fill("0");
    await field("Strike").fill("85");
    await field("Dynamics").selectOption("black-scholes");
    await abandoned;
    expect(await outcome()).toBe("converged");
    // Without rates, a call struck at its barrier is worth the spot less the strike.
    expect(await figure("Price")).toBe("15");
  });

  it("solves fractional diffusion in space and in time", async () => {
    await openTab("Fractional diffusion");
    // u = (1 + t)·x²(1 − x) for the left derivative alone, since D^α x^p = Γ(p + 1)/Γ(p + 1 − α)·x^(p − α).
    await field("Initial").fill("x^2*(1 - x)");
    await field("Left").fill("1");
    await field("Right").fill("0");
    await field("Source").fill("x^2*(1 - x) - (1 + t)*(2*x^0.5/gamma(1.5) - 6*x^1.5/gamma(2.5))");
    expect(await outcome()).toBe("converged");
    expectWithin(Number((await pointAt(0.5))[5]), 0.25, 1e-3);

    // A sine decays as E_½(−√t) = e^t·erfc(√t), and at order 1 as e^{−t}.
    await field("Fractional in").selectOption("time");
    await field("Initial").fill("sin(pi*x)");
    await field("Diffusivity").fill("1/pi^2");
    await field("Source").fill("0");
    expect(await outcome()).toBe("converged");
    const [fractional, ordinary] = (await pointAt(0.5)).slice(5).map(Number);
    expectWithin(fractional, 0.427584, 1e-4);
    expectWithin(ordinary, 1 / Math.E, 1e-4);
  });

  it("fits a phone", async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    for (const name of ["Inversion", "Options", "Fractional diffusion"]) {
      await openTab(name);
      await expect
        .poll(async () => (await shown("canvas").first().boundingBox()).width, { timeout: 30_000 })
        .toBeLessThan(360);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    }
  });
});
