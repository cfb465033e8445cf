// Kano, Brio and Moloney, "Application of Weeks method for the numerical inversion of the Laplace transform to
// the matrix exponential" (2005). Its σ and b are for one step, and its b is half of ours.
import { invert } from "bromwich";
import { evolve } from "bromwich/pde";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { applyPlainRule } from "../../src/inversion/weeks/rules.js";
import { operatorOf } from "../../src/linalg/bridge.js";
import { tridiagonalEigen } from "../../src/linalg/small/tridiagonal-eigen.js";
import { applyRule, pseudoErrors } from "../../src/pde/weeks/rules.js";
import { withScratch } from "../../src/wasm/scratch.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import data from "./kano-brio-moloney-2005.json";

const { exp, sin, cos, PI } = Math;
const SIX = [0, 1, 2, 3, 4, 5];
const square = (entry: (i: number, j: number) => number) => SIX.map((i) => SIX.map((j) => entry(i, j)));
const blocks = (same: (k: number) => number, across: (k: number) => number) =>
  square((i, j) =>
    i === j ? same((i % 3) + 1) : i % 3 === j % 3 ? Math.sign(i - j) * across((i % 3) + 1) : 0,
  );

/** By symmetry, the listed columns of each exponential hold all its distinct entries. */
const MATRICES = [
  {
    name: "Hanowa",
    matrix: blocks(
      () => -1,
      (k) => k,
    ),
    exponential: blocks(
      (k) => cos(k) / Math.E,
      (k) => sin(k) / Math.E,
    ),
    columns: [0, 1, 2],
    points: [1, 2, 3].map((im) => ({ re: -1, im })),
    pseudoLimit: 2e-5,
    ...data.hanowa,
  },
  {
    name: "Pei",
    matrix: square((i, j) => (i === j ? 2 : 1)),
    exponential: square((i, j) => (exp(7) - Math.E) / 6 + (i === j ? Math.E : 0)),
    columns: [0],
    points: [1, 7].map((re) => ({ re, im: 0 })),
    pseudoLimit: 5e-11,
    ...data.pei,
  },
];

const PAPER = { method: "weeks", route: "fft", check: false } as const;
const published = (sigma: number, b: number, step: number) => ({ sigma: sigma / step, b: (2 * b) / step });

describe.each(MATRICES)("the $name matrix", ({ name, matrix, exponential, columns, points, ...tables }) => {
  function errorsOf(settings) {
    const pairs = columns.flatMap((j) => {
      const initial = SIX.map((i) => Number(i === j));
      const { values } = evolve({ matrix, initial }, 1, { ...PAPER, ...settings });
      return SIX.map((i) => [Math.abs(values[i] - exponential[i][j]), Math.abs(exponential[i][j])]);
    });
    return {
      absolute: Math.max(...pairs.map(([error]) => error)),
      relative: Math.max(...pairs.map(([error, size]) => size && error / size)),
    };
  }
  const withOperator = (job) => withScratch((scratch) => job(operatorOf("A", matrix, undefined, scratch)));
  const parametersBy = (rule, terms: number) =>
    withOperator((operator) => applyRule(rule, { operator, points }, 1, terms));

  it.each(tables.convergence)("tables 4.1 and 4.2: the first three rules with N = $N", ({ N, errors }) => {
    ["weeks", "half", "minmax-grid"].forEach((rule, k) => {
      const { relative } = errorsOf({ rule, terms: N });
      if (errors[k] > 1e-10) expectRelative(relative, errors[k], 0.02);
      else expect(relative).toBeLessThan(1e-10);
    });
  });

  it.each(tables.scaling)("tables 4.3 and 4.4: $n steps", ({ n, sigma, b, errors }) => {
    const scaled = points.map(({ re, im }) => ({ re: re / n, im: im / n }));
    const grid = applyPlainRule("minmax-grid", Math.max(...scaled.map(({ re }) => re)), scaled, 32);
    expectWithin(grid.sigma, sigma[2], 0.01);
    expectWithin(grid.b / 2, b[2], 0.01);
    errors.forEach((error, k) => {
      // The pair (4.50, 36.00) of table 4.4 is misprinted.
      if (error === null || b[k] === 36) return;
      const { relative } = errorsOf({ ...published(sigma[k], b[k], 1 / n), terms: 32, steps: n });
      if (error > 3e-12) expectRelative(relative, error, 0.1);
      else expect(relative).toBeLessThan(1e-11);
    });
  });

  it.each([16, 32, 64, 128])("Weideman's rule with N = %d", (terms) => {
    expect(errorsOf({ rule: "weideman", terms }).relative).toBeLessThan(terms === 16 ? 5e-10 : 5e-14);
  });

  it.each([
    ["pseudo-radius", 4],
    ["pseudo-line", 5],
  ])("the rule %s", (rule, column) => {
    expect(errorsOf({ rule, terms: 32 }).relative).toBeLessThan(tables.pseudoLimit);
    expect(errorsOf({ rule, terms: 128 }).relative).toBeLessThan(5e-14);
    expectWithin(parametersBy(rule, 32).sigma, tables.scaling[0].sigma[column], 0.1);
  });

  it("the simplex search, confined to the box, does as well as the grid", () => {
    expect(errorsOf({ rule: "minmax-search" }).relative).toBeLessThan(1e-10);
  });

  it.each([2, 4, 8, 16, 32, 64, 128])(
    `tables 4.5 and 4.6: both estimates cover the error of ${name}, N = %d`,
    (terms) => {
      const parameters = parametersBy("weideman", terms);
      const { squares, sum } = withOperator((operator) => pseudoErrors(operator, parameters, terms));
      expect(sum).toBeGreaterThanOrEqual(squares);
      expect(exp(parameters.sigma) * squares).toBeGreaterThan(errorsOf({ ...parameters, terms }).absolute);
    },
  );

  it("the three routes agree", () => {
    for (const route of ["recurrence", "fft", "direct"]) {
      expect(errorsOf({ ...parametersBy("weideman", 32), terms: 32, route }).relative).toBeLessThan(5e-14);
    }
  });
});

describe("the examples", () => {
  let transport: typeof import("../../examples/advection-diffusion.js");
  let beam: typeof import("../../examples/beam-propagation.js");
  const printed: string[] = [];
  beforeAll(async () => {
    const log = vi.spyOn(console, "log").mockImplementation((line) => printed.push(line));
    transport = await import("../../examples/advection-diffusion.js");
    beam = await import("../../examples/beam-propagation.js");
    log.mockRestore();
  });

  it("run, converge and print their results", () => {
    expect(printed).toEqual(Array(3).fill(expect.stringMatching(/converged: true$/)));
    expect(Math.max(transport.advection.error, transport.diffusion.error)).toBeLessThan(1e-10);
  });

  it.each(data.transport)("table $table: $problem", ({ table, problem, N, dt, sigma, b, errors }) => {
    const [speed, diffusivity, mean, end] = problem === "advection" ? [1, 0, 0, 100] : [0, 1e-3, 1, 1000];
    const exact = (t: number) =>
      Array.from({ length: 16 }, (_, j) => mean + exp(-diffusivity * t) * sin((PI * j) / 8 + speed * t - PI));
    const equation = { matrix: transport.transportMatrix(speed, diffusivity), initial: exact(0) };
    errors.forEach((error, k) => {
      if (error === null) return;
      const settings = { ...PAPER, ...published(sigma[k], b[k], dt), terms: N, steps: end / dt };
      const found = maxDifference(evolve(equation, end, settings).values, exact(end));
      // Rounding decides the first two exceptions; in the third, both figures mean that nothing is left.
      if (table === "4.11" && (k === 4 || k === 6)) expect(found).toBeLessThan(1e-6);
      else if (table === "4.9" && k === 4) expect(found).toBeGreaterThan(1);
      else if (error > 1e-8) expectRelative(found, error, 0.1);
      else expect(found).toBeLessThan(2e-10);
    });
  });

  it("the coupler matches the exact exponential of the Padé operator", () => {
    const { beta, mode, sections, field, shares } = beam;
    expectWithin(beta, 20.346, 0.002);
    // From an eigendecomposition by NumPy.
    expect(maxDifference(shares, [0.24155438, 0.24040663, 0.24040663, 0.24155438])).toBeLessThan(1e-6);
    let exact = mode.flatMap((entry) => [entry, 0]);
    for (const { length, diagonal } of sections) {
      const { values, vectors } = tridiagonalEigen(
        diagonal.map((entry) => entry / beta ** 2 - 1),
        Array(159).fill(16 / beta ** 2),
      );
      const next = exact.map(() => 0);
      vectors.forEach((v, k) => {
        const [re, im] = [0, 1].map((part) =>
          v.reduce((sum, entry, j) => sum + entry * exact[2 * j + part], 0),
        );
        const phase = (-2 * beta * values[k] * length) / (4 + values[k]);
        const turned = [re * cos(phase) - im * sin(phase), re * sin(phase) + im * cos(phase)];
        for (let j = 0; j < 320; j++) next[j] += v[j >> 1] * turned[j & 1];
      });
      exact = next;
    }
    expect(maxDifference(field, exact)).toBeLessThan(1e-10);
    expect(maxDifference(beam.propagate(PAPER).field, exact)).toBeLessThan(1e-10);
  });
});

// The paper has no scalar example. The values are from mpmath.
it.each([
  ["1/(sqrt(s+i)*sqrt(s-i))", 5, 32, -0.1775967713143383],
  ["atan(1/s)", 10, 64, -0.05440211108893698],
  ["exp(-1/s)/s", 5, 32, -0.3268752818235339],
])("Weideman's nested search inverts %s at %d with %d terms", (F, t, terms, exact) => {
  expectWithin(invert(F, t, { method: "weeks", terms, abscissa: 0, strict: true }).value, exact, 1e-11);
});
