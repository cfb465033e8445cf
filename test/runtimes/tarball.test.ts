import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import corpus from "../data/inversion-corpus.json";
import { expectWithin, maxDifference } from "../support/numbers.js";
import { findChromium, runInChromium } from "./browser.js";
import { installTarball } from "./install.js";
import { bundleWorker, gzippedSizes, runInWorkerd } from "./worker.js";

const ENTRIES = ["main", "linalg", "probability", "pde", "fractional", "finance"];
const specifier = (entry: string) => (entry === "main" ? "bromwich" : `bromwich/${entry}`);
const CALL = `exercise({ ${ENTRIES} }, ${JSON.stringify(corpus.map(({ F, t }) => ({ F, t })))})`;

function imports(from = specifier) {
  const lines = ENTRIES.map((entry) => `import * as ${entry} from "${from(entry)}";`);
  return `${lines.join("\n")}\nimport { exercise } from "./exercise.js";\n`;
}

let project: string;
let remove: () => void;
beforeAll(() => {
  ({ project, remove } = installTarball());
}, 60_000);
afterAll(() => remove?.());

function runInNode(name: string, source: string) {
  writeFileSync(join(project, name), source);
  const flag = "--disallow-code-generation-from-strings";
  return JSON.parse(
    execFileSync(process.execPath, [flag, name], { cwd: project, encoding: "utf8", timeout: 60_000 }),
  );
}

function expectRightAnswers(answers) {
  for (const [k, { f, scale, id }] of corpus.entries()) {
    expect(maxDifference(answers.corpus[k], f), id).toBeLessThanOrEqual(1e-8 * scale);
  }
  expectWithin(answers.callback, Math.sin(300), 1e-10);
  expect(maxDifference(answers.spectrum, [10, 0, -2, 2, -2, 0, -2, -2])).toBeLessThan(1e-14);
  expectWithin(answers.cdf, 1 - Math.exp(-1), 1e-9);
  expectWithin(answers.decay, Math.exp(-2), 1e-8);
  expectWithin(answers.spread, Math.exp(-2), 1e-6);
  // exp(4)·erfc(2)
  expectWithin(answers.lingering, 0.2553956763105057, 1e-6);
  // in 't Hout and Weideman's Heston call; QuantLib agrees to 5e-15.
  expectWithin(answers.call, 8.894869360054, 1e-8);
  expect(answers.refusal).toBe(true);
}

it("runs in Node as ES modules", () => {
  expectRightAnswers(runInNode("user.mjs", `${imports()}console.log(JSON.stringify(${CALL}));`));
});

it("runs in Node as CommonJS", () => {
  const requires = ENTRIES.map((entry) => `const ${entry} = require("${specifier(entry)}");`).join("\n");
  const call = `import("./exercise.js").then(({ exercise }) => console.log(JSON.stringify(${CALL})));`;
  expectRightAnswers(runInNode("user.cjs", `${requires}\n${call}`));
});

it("runs in workerd, inside a request", async () => {
  const source = `${imports()}export default { fetch: () => Response.json(${CALL}) };`;
  expectRightAnswers(await runInWorkerd(await bundleWorker(project, source)));
});

it("keeps a Worker that imports invert under 120 kB gzipped", async () => {
  const source = `import { invert } from "bromwich";
    export default { fetch: () => Response.json(invert("1/(s+1)", 1)) };`;
  const folder = await bundleWorker(project, source);
  const { script, wasm } = gzippedSizes(folder);
  expect(script + wasm).toBeLessThan(120_000);
  expectWithin((await runInWorkerd(folder)).value, 1 / Math.E, 1e-12);
});

it("runs in Chromium, with no bundler and no eval", async ({ skip }) => {
  const browser = findChromium();
  if (browser === undefined) {
    const missing = "Chromium was not found on the PATH or in CHROMIUM_PATH";
    if (process.env.CI) throw new Error(missing);
    process.stderr.write(`Skipped the browser test: ${missing}.\n`);
    return skip(missing);
  }
  const file = (entry: string) => `./node_modules/bromwich/dist/${entry === "main" ? "index" : entry}.js`;
  writeFileSync(
    join(project, "page.js"),
    `${imports(file)}document.body.textContent = JSON.stringify(${CALL});`,
  );
  expectRightAnswers(await runInChromium(browser, project, "page.js"));
});
