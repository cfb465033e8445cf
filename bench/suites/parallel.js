// A pool of two workers against the serial calls. Every result must equal the serial one bit for bit.
import { deepStrictEqual } from "node:assert";
import { price } from "bromwich/finance";
import { createPool } from "bromwich/parallel";
import { heat } from "bromwich/pde";
import { formatSpeedUp, formatTime } from "../support/tables.js";

const WORKERS = 2;

const market = { spot: 100, rate: 0.025 };
const heston = { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.9 };
const blackScholes = { name: "black-scholes", volatility: 0.2 };

const call = { option: { type: "call", strike: 100, expiry: 1 }, model: heston, market };
const onParabola = { method: "parabola", intervals: 400, varianceIntervals: 200 };

function contour() {
  return { serial: () => price(call, onParabola), pooled: (pool) => pool.price(call, onParabola) };
}

function batchOf(jobs) {
  return {
    serial: () => jobs.map(({ args }) => price(...args)),
    pooled: async (pool) => (await pool.batch(jobs)).map(({ value }) => value),
  };
}

/** Nothing is shared or repeated, so this shows what the machine's cores can give. */
function sideBySide() {
  return batchOf(new Array(WORKERS).fill({ call: "price", args: [call, { ...onParabola, nodes: 7 }] }));
}

function plate(intervals) {
  const problem = {
    domain: [
      [0, 1],
      [0, 1],
    ],
    diffusivity: "1 + x*y",
    initial: "sin(pi*x)*sin(pi*y)",
  };
  const args = [problem, 0.1, { method: "hyperbola", intervals }];
  return { serial: () => heat(...args), pooled: (pool) => pool.heat(...args) };
}

/** 200 knock-out options, no two of which share a grid. */
function book(model, settings) {
  const jobs = Array.from({ length: 200 }, (_, k) => {
    const barrier =
      k % 2 ? { type: "down-out", level: 70 + (k % 20) } : { type: "up-out", level: 125 + (k % 20) };
    const option = {
      type: k % 2 ? "call" : "put",
      strike: 90 + k / 10,
      expiry: 0.25 * (1 + (k % 7)),
      barrier,
    };
    return { call: "price", args: [{ option, model, market }, settings] };
  });
  return batchOf(jobs);
}

async function timed(job) {
  const start = performance.now();
  const result = await job();
  return { result, seconds: (performance.now() - start) / 1000 };
}

/** The two sides take turns, and the best of each counts. The first turn, which starts the workers, is shown apart. */
async function rowOf(title, { serial, pooled }, turns) {
  const pool = createPool({ workers: WORKERS });
  const times = [];
  for (let turn = 0; turn <= turns; turn++) {
    const [alone, together] = [await timed(serial), await timed(() => pooled(pool))];
    deepStrictEqual(together.result, alone.result, `${title}: the pool's result is not the serial one`);
    times.push([alone.seconds, together.seconds]);
  }
  if (pool.workers !== WORKERS) throw new Error("The workers did not start");
  await pool.close();
  const [alone, together] = [0, 1].map((side) => Math.min(...times.slice(1).map((pair) => pair[side])));
  return [
    title,
    formatTime(alone),
    formatTime(together),
    formatSpeedUp(alone, together),
    formatSpeedUp(...times[0]),
  ];
}

export default async function measure() {
  return [
    {
      id: "parallel",
      title: "Two workers against the serial calls, with equal bits",
      columns: ["problem", "serial", "pool", "speed-up", "on a new pool"],
      rows: [
        await rowOf("The ceiling: two separate Heston solves", sideBySide(), 3),
        await rowOf("Heston call on the parabola, 400 × 200", contour(), 4),
        await rowOf("`heat` on the hyperbola, 150 × 150", plate(150), 2),
        await rowOf("200 barrier options, Heston to 0.01", book(heston, { tolerance: 0.01 }), 4),
        await rowOf(
          '200 barrier options, Black-Scholes by `"pde"`',
          book(blackScholes, { method: "pde" }),
          8,
        ),
        await rowOf("200 barrier options, Black-Scholes in closed form", book(blackScholes), 100),
      ],
    },
  ];
}
