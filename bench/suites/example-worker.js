// The hardest requests that a random search found within the example Worker's bounds, each in a fresh workerd.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import { bundleWorker, startWorkerd } from "../../scripts/workerd.js";
import { formatTime } from "../support/tables.js";

const EXAMPLE = fileURLToPath(new URL("../../examples/worker", import.meta.url));

const list = (length, entry) => Array.from({ length }, (_, k) => entry(k));
const inversion = (transform, timeAt) => ["invert", { transform, t: list(100, timeAt), tolerance: 1e-10 }];
const pricing = (option, model, rate) => [
  "price",
  { option, model, market: { spot: 100, rate }, tolerance: 1e-10 },
];
const heston = (v0, kappa, theta, sigma, rho) => ({ name: "heston", v0, kappa, theta, sigma, rho });
const upIn = (strike, expiry, level) => ({ type: "put", strike, expiry, barrier: { type: "up-in", level } });

const REQUESTS = {
  "Hundreds of echoes of a resonance": inversion("1/(cosh(s/2)*(s^2+39.4))", (k) => 590 - 0.84 * k),
  "As many Bessel functions as fit": inversion(
    `1/(${list(22, (k) => `Y0(${k + 3}+1/s)`).join("+")}+s)`,
    (k) => 2 ** (k - 50),
  ),
  "Heston, 200 expiries of seconds": pricing(
    { type: "call", strike: 62.5, expiry: list(200, (k) => 1e-8 * (k + 1)) },
    heston(2.37e-5, 0.004, 1.58e-7, 0.0129, -0.99),
    0.03,
  ),
  "Merton barrier, almost no diffusion": pricing(
    upIn(105, 0.4, 100.08),
    { name: "merton", volatility: 1e-4, jumpRate: 1.5, jumpMean: -0.4, jumpVolatility: 0.04 },
    -0.25,
  ),
  "Heston barrier, rho = 1": pricing(
    upIn(129, 3.61, 100.331),
    heston(9.55e-8, 1.52, 4.18e-4, 0.89, 1),
    -0.03,
  ),
  "Heston barrier, the largest grid": pricing(
    upIn(71.5, 21.8, 100.023),
    heston(22.5, 6570, 0.626, 23.6, -0.99),
    0.01,
  ),
};

/** The peak resident memory of our one child process, in MB. Only Linux tells it. */
function peakOfChild() {
  const children = `/proc/self/task/${process.pid}/children`;
  if (!existsSync(children)) return Number.NaN;
  const status = readFileSync(children, "utf8")
    .trim()
    .split(" ")
    .map((pid) => readFileSync(`/proc/${pid}/status`, "utf8"))
    .find((text) => /^Name:\s+workerd$.*^VmHWM/ms.test(text));
  return Number(/^VmHWM:\s+(\d+)/m.exec(status)[1]) / 1024;
}

async function run(folder, requests) {
  const worker = startWorkerd(folder);
  try {
    const url = await worker.ready;
    await (await fetch(url)).json();
    const [before, start] = [peakOfChild(), performance.now()];
    const statuses = new Set();
    for (const [path, body] of requests) {
      const response = await fetch(url + path, { method: "POST", body: JSON.stringify(body) });
      await response.json();
      statuses.add(response.status);
    }
    const seconds = (performance.now() - start) / 1000;
    return [[...statuses].join(", "), formatTime(seconds), `${(peakOfChild() - before).toFixed(0)} MB`];
  } finally {
    await worker.dispose();
  }
}

export default async function measure() {
  const folder = await bundleWorker(EXAMPLE, 'export { default } from "./index.ts";', tmpdir());
  const rows = [];
  for (const [name, request] of Object.entries(REQUESTS))
    rows.push([name, ...(await run(folder, [request]))]);
  rows.push(["All of them in turn", ...(await run(folder, Object.values(REQUESTS)))]);
  rmSync(folder, { recursive: true });
  const columns = ["Request", "Status", "Time", "Growth of workerd's peak memory"];
  return [{ id: "example-worker", title: "The example Worker's hardest requests", columns, rows }];
}
