// bromwich/parallel from the tarball, on real worker threads and Web Workers.
import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { findChromium, runInChromium } from "./browser.js";
import { installTarball } from "./install.js";
import { bundleWorker, runInWorkerd } from "./worker.js";

const ENTRIES = ["main", "linalg", "probability", "pde", "fractional", "finance", "parallel"];
const specifier = (entry: string) => (entry === "main" ? "bromwich" : `bromwich/${entry}`);
const CALL = `exercisePool({ ${ENTRIES} })`;
const RIGHT = { workers: 2, differing: [], contour: true, aborted: true, afterwards: true };

function imports(from = specifier) {
  const lines = ENTRIES.map((entry) => `import * as ${entry} from "${from(entry)}";`);
  return `${lines.join("\n")}\nimport { exercisePool } from "./pool-exercise.js";\n`;
}

let project: string;
let remove: () => void;
beforeAll(() => {
  ({ project, remove } = installTarball());
  copyFileSync("test/runtimes/pool-exercise.js", join(project, "pool-exercise.js"));
  copyFileSync("test/parallel/problems.js", join(project, "problems.js"));
}, 60_000);
afterAll(() => remove?.());

/** Returns the JSON that the source prints. It throws unless the process ends by itself. */
function runInNode(source: string, type = "module") {
  const flags = ["--disallow-code-generation-from-strings", `--input-type=${type}`, "--eval", source];
  return JSON.parse(
    execFileSync(process.execPath, flags, { cwd: project, encoding: "utf8", timeout: 60_000 }),
  );
}

/** A copy of the package whose threads first run `fault`. Returns the source that makes a `pool` from it. */
function faultyPool(name: string, fault: string) {
  const folder = join(project, "node_modules", name);
  cpSync(join(project, "node_modules/bromwich"), folder, { recursive: true });
  const script = join(folder, "dist/parallel.node-worker.js");
  copyFileSync(script, join(folder, "dist/sound.js"));
  writeFileSync(
    script,
    `import work from "./sound.js"; import { threadId } from "node:worker_threads"; ${fault}`,
  );
  return `import { createPool } from "${name}/parallel"; const pool = createPool({ workers: 2 });`;
}

const SWEEP = `const outcomes = await pool.batch([1, 2, 3, 4, 5, 6].map((k) => ({ call: "invert", args: [k + "/s", 1] })));
  const values = outcomes.map(({ value, reason }) => reason?.code ?? Math.round(value.value));
  console.log(JSON.stringify({ values, workers: pool.workers }));`;

describe("in Node", () => {
  it("runs as an ES module", () => {
    expect(runInNode(`${imports()}console.log(JSON.stringify(await ${CALL}));`)).toEqual(RIGHT);
  });

  it("runs as CommonJS, keeps the process while it works, and lets it end without close", () => {
    const source = `const pool = require("bromwich/parallel").createPool({ workers: 2 });
      pool.invert("1/s", 1).then(async () => { ${SWEEP} });`;
    expect(runInNode(source, "commonjs")).toEqual({ values: [1, 2, 3, 4, 5, 6], workers: 2 });
  });

  it("stops a solve when a timer aborts it", () => {
    const source = `import { createPool } from "bromwich/parallel";
      import { heston } from "./problems.js";
      import { ENDLESS } from "./pool-exercise.js";
      const pool = createPool({ workers: 1 });
      await pool.invert("1/s", 1);
      const error = await pool.price(heston, { ...ENDLESS, signal: AbortSignal.timeout(50) }).catch((e) => e);
      console.log(JSON.stringify([error.code, error.cause.name]));`;
    expect(runInNode(source)).toEqual(["ABORTED", "TimeoutError"]);
  });

  it("outlives threads that die at the start, while idle and in a job, and a job that kills them all", () => {
    const fault = `if (threadId === 1) throw new Error("at the start");
      export default async function (task) {
        if (threadId === 2) setTimeout(() => process.exit(1), 20);
        if (threadId === 3 && task.requests.length > 0) await new Promise(() => setTimeout(() => fail()));
        if (task.requests.some(({ args }) => args[0] === "4/s")) process.exit(1);
        return work(task);
      }`;
    const idle = `await pool.invert("1/s", 1); await new Promise((resolve) => setTimeout(resolve, 100));`;
    expect(runInNode(`${faultyPool("dying", fault)}${idle}${SWEEP}`)).toEqual({
      values: [1, 2, 3, "WORKER_DIED", 5, 6],
      workers: 2,
    });
  });

  it("runs in line if no thread will start", () => {
    const source = `${faultyPool("stillborn", "process.exit(1);")}${SWEEP}`;
    expect(runInNode(source)).toEqual({ values: [1, 2, 3, 4, 5, 6], workers: 0 });
  });
});

it("runs in line in workerd, with nothing from Node", async () => {
  const source = `${imports()}export default { fetch: async () => Response.json(await ${CALL}) };`;
  const folder = await bundleWorker(project, source);
  expect(readFileSync(join(folder, "index.js"), "utf8")).not.toMatch(/"node:|tinypool|new Worker/);
  expect(await runInWorkerd(folder)).toEqual({ ...RIGHT, workers: 0 });
});

// tarball.test.ts says so if Chromium is missing, and fails where that is not allowed.
describe.skipIf(findChromium() === undefined)("in Chromium, with no SharedArrayBuffer", () => {
  const show = (answer: string) =>
    `document.body.textContent = JSON.stringify({ ...${answer}, shared: typeof SharedArrayBuffer });`;

  it("runs with no bundler, and outlives workers that are ended in a job", async () => {
    const file = (entry: string) => `./node_modules/bromwich/dist/${entry === "main" ? "index" : entry}.js`;
    const fault = `let posts = 0;
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (message) {
        if (++posts === 3) this.terminate();
        else postMessage.call(this, message);
      };`;
    writeFileSync(join(project, "page.js"), `${imports(file)}${fault}${show(`await ${CALL}`)}`);
    expect(await runInChromium(findChromium(), project, "page.js")).toEqual({
      ...RIGHT,
      shared: "undefined",
    });
  });

  it("runs as Vite builds it", async () => {
    const source = `import { createPool } from "bromwich/parallel";
      const pool = createPool({ workers: 2 });
      const { value } = await pool.invert("1/(s+1)", 1);
      ${show("{ value, workers: pool.workers }")}`;
    writeFileSync(join(project, "app.js"), source);
    const rolldownOptions = { input: join(project, "app.js"), output: { entryFileNames: "app.js" } };
    await build({ root: project, configFile: false, logLevel: "error", build: { rolldownOptions } });
    expect(await runInChromium(findChromium(), join(project, "dist"), "app.js")).toEqual({
      value: expect.closeTo(1 / Math.E, 12),
      workers: 2,
      shared: "undefined",
    });
  });
});
