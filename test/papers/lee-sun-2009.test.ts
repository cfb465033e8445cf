// Lee and Sun, "Fourth order compact boundary value method for option pricing with jumps" (2009). Errors are
// the largest over the interior nodes, against Merton's series. The finest meshes are in the benchmark "schemes".
import { price } from "bromwich/finance";
import { expect, it } from "vitest";
import { expectRelative, expectWithin } from "../support/numbers.js";
import { atTheMoney, evenly, merton, onNodes } from "../support/schemes.js";

const first = atTheMoney("call", 100, 0.25, merton(0.25, 0.1, -0.9, 0.45), 0.05);
const second = atTheMoney("call", 1, 0.5, merton(0.1, 1, 0, 0.5), 0);

function meshOf([low, high]: number[], spacing: number): number[] {
  const halvings = Array.from({ length: Math.ceil(-Math.log2(spacing)) }, (_, k) => spacing / 2 ** (k + 1));
  const added = halvings.flatMap((gap) => [-3 * gap, -gap, gap, 3 * gap]);
  return [...evenly(low, high, Math.round((high - low) / spacing)), ...added];
}

function runFirst(level: number, more = {}) {
  const [domain, spacing, steps] = [[-2.4, 5.2], 0.2 / 2 ** level, 5 << level];
  const settings = { method: "compact", domain, spacing, steps, iterationTolerance: 1e-14, ...more } as const;
  return onNodes(first, settings, meshOf(domain, spacing));
}

it("has the series values", () => {
  expectWithin(price(first).price, 6.26708223853478, 1e-12);
  expectWithin(price(second).price, 0.116221024395347, 1e-12);
});

it.each([2.17e-2, 4.62e-3, 3.87e-4, 2.76e-5, 1.88e-6].map((error, level) => [level, error]))(
  "reproduces row %i of table 1",
  (level, error) => {
    const { surface, iterations } = runFirst(level);
    expectRelative(surface.error, error, 0.03);
    expect(iterations).toBeLessThanOrEqual(60);
  },
);

it.each([3.24e-4, 4.46e-5, 3.5e-6, 2.7e-7].map((error, level) => [level, error]))(
  "reproduces row %i of table 3",
  (level, error) => {
    const [domain, spacing, steps] = [[-4.4, 4.4], 0.1 / 2 ** level, 10 << level];
    const settings = { method: "compact", integrator: "etr", domain, spacing, steps } as const;
    const result = onNodes(second, { ...settings, iterationTolerance: 1e-14 }, meshOf(domain, spacing));
    expectRelative(result.surface.error, error, 0.15);
    expect(result.iterations).toBeLessThanOrEqual(60);
  },
);

it.each([2.08, 0.74, 0.157, 3.74e-2, 9.27e-3].map((error, level) => [level, error]))(
  "reproduces row %i of table 2",
  (level, error) => {
    const [intervals, steps] = [32 << level, 5 << level];
    const settings = {
      method: "crank-nicolson",
      domain: [-4, 4],
      intervals,
      steps,
      smoothing: false,
    } as const;
    expectRelative(
      onNodes(first, settings, evenly(-4, 4, intervals).slice(1, -1)).surface.error,
      error,
      0.01,
    );
  },
);

it("needs the preconditioner", () => {
  expect(runFirst(1, { preconditioner: "none" }).iterations).toBeGreaterThan(
    2 * (runFirst(1).iterations ?? 0),
  );
});

it("has errors in space only, which 13 solves on the hyperbola match", () => {
  expectRelative(
    runFirst(3, { integrator: "hyperbola", steps: undefined, nodes: 12 }).surface.error,
    2.76e-5,
    0.03,
  );
});

it("loses its order at the kink, unless the mesh is refined or the payoff corrected", () => {
  const errorWith = (kink: string) =>
    runFirst(3, { integrator: "hyperbola", steps: undefined, kink }).surface.error;
  expectRelative(errorWith("none"), 1.6e-2, 0.05);
  expectWithin(errorWith("correction"), 0, 1.5e-4);
});
