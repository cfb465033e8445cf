import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { price } from "bromwich/finance";
import { footprintOf, timeOf } from "../support/measure.js";
import { formatError, formatTime } from "../support/tables.js";

const merton = (volatility, jumpRate, jumpMean, jumpVolatility) => ({
  name: "merton",
  volatility,
  jumpRate,
  jumpMean,
  jumpVolatility,
});
const callOf = (strike, expiry, model, rate) => ({
  option: { type: "call", strike, expiry },
  model,
  market: { spot: strike, rate },
});

const HESTON = callOf(
  100,
  1,
  { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.9 },
  0.025,
);
const FIRST_SET = callOf(100, 0.25, merton(0.25, 0.1, -0.9, 0.45), 0.05);
const SECOND_SET = callOf(1, 0.5, merton(0.1, 1, 0, 0.5), 0);

const evenly = (low, high, intervals) =>
  Array.from({ length: intervals + 1 }, (_, k) => low + ((high - low) * k) / intervals);

function defaults() {
  const groups = [
    [HESTON, ["finite-differences", "parabola", "ellipse", "craig-sneyd"]],
    [FIRST_SET, ["chebyshev", "finite-elements", "compact", "central-differences", "crank-nicolson"]],
  ];
  const rows = groups.flatMap(([problem, methods]) => {
    const exact = price(problem).price;
    const run = (method) => {
      const seconds = timeOf(() => price(problem, { method }), { milliseconds: 100, runs: 2 });
      return { seconds, error: Math.abs(price(problem, { method }).price - exact) };
    };
    const pde = run("pde");
    return ["pde", ...methods].map((method) => {
      const { seconds, error } = method === "pde" ? pde : run(method);
      return [
        problem.model.name,
        `"${method}"`,
        formatError(error),
        formatTime(seconds),
        `${(seconds / pde.seconds).toPrecision(2)}×`,
      ];
    });
  });
  const columns = ["model", "method", "error", "time", 'time over that of "pde"'];
  return { id: "schemes-defaults", title: "The schemes with their defaults", columns, rows };
}

/** The paper's grid, with the surface on its nodes in the region of interest. */
function hestonSettings(intervals) {
  const spots = evenly(Math.asinh(-5), Math.asinh(35), intervals).map((xi) => 100 + 20 * Math.sinh(xi));
  const variances = evenly(0, Math.asinh(500), intervals / 2).map((xi) => Math.sinh(xi) / 100);
  const surface = {
    spots: spots.filter((s) => s > 50 && s < 150),
    variances: variances.filter((v) => v > 0 && v < 1),
  };
  const grid = { intervals, maxSpot: 800, maxVariance: 5, concentration: 0.2, smoothing: false };
  return { method: "finite-differences", ...grid, surface };
}

/** The footprint of a process that prices the Heston call, and the error of its surface. */
function runAlone(settings) {
  const folder = mkdtempSync(join(tmpdir(), "bromwich-"));
  const file = join(folder, "error");
  try {
    const footprint = footprintOf(`import { writeFileSync } from "node:fs";
      import { price } from "bromwich/finance";
      const { surface } = price(${JSON.stringify(HESTON)}, ${JSON.stringify(settings)});
      writeFileSync(${JSON.stringify(file)}, String(surface.error));`);
    return { ...footprint, error: Number(readFileSync(file, "utf8")) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The expected errors are from an independent double-precision program; the paper says "slightly above 1e-4" of the last. */
function hestonGrids() {
  const grids = [
    [100, 1.39e-2],
    [200, 4.04e-3],
    [1000, 1.705e-4],
  ];
  const rows = grids.map(([intervals, expected]) => {
    const { megabytes, seconds, error } = runAlone(hestonSettings(intervals));
    return [
      `${intervals}×${intervals / 2}`,
      error.toExponential(2),
      expected.toExponential(2),
      formatTime(seconds),
      `${Math.round(megabytes)} MB`,
    ];
  });
  const columns = ["grid", "error", "independent program", "time", "peak memory"];
  return { id: "schemes-heston", title: "The Heston grids of in 't Hout and Weideman", columns, rows };
}

function compactRows() {
  const cases = [
    ["1", FIRST_SET, { integrator: "etr2", domain: [-2.4, 5.2], steps: 160 }, 1.22e-7],
    ["3", SECOND_SET, { integrator: "etr", domain: [-4.4, 4.4], steps: 160 }, 2.04e-8],
  ];
  const spacing = 0.00625;
  const rows = cases.map(([table, problem, own, published]) => {
    const [low, high] = own.domain;
    const spots = evenly(low, high, Math.round((high - low) / spacing)).map(
      (x) => problem.market.spot * Math.exp(x),
    );
    const start = performance.now();
    const { surface, iterations } = price(problem, {
      method: "compact",
      ...own,
      spacing,
      iterationTolerance: 1e-14,
      surface: { spots },
    });
    return [
      table,
      surface.error.toExponential(2),
      published.toExponential(2),
      iterations,
      formatTime((performance.now() - start) / 1000),
    ];
  });
  const columns = ["table", "error", "published", "GMRES iterations", "time"];
  return { id: "schemes-compact", title: "The finest meshes of Lee and Sun", columns, rows };
}

export default function measure() {
  return [defaults(), hestonGrids(), compactRows()];
}
