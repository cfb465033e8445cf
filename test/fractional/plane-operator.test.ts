import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { ComplexLike } from "../../src/core/complex.js";
import { PlaneOperator } from "../../src/fractional/space/plane/operator.js";
import { planeOf } from "../../src/fractional/space/plane/plane.js";
import { bandSmoother } from "../../src/fractional/space/plane/smoother.js";
import type { Field } from "../../src/linalg/operator.js";
import { type Pointer, readDoubles, type Scratch, withScratch } from "../../src/wasm/scratch.js";
import { maxAbs, maxDifference, randomVector } from "../support/numbers.js";
import { denseOf, discretised, nodesOf, type PlaneCase, scaledWeights } from "../support/plane.js";

const pair = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 2, maxLength: 2 });
const COEFFICIENTS: PlaneCase["coefficients"] = [
  () => 0,
  () => 1.5,
  (x, y) => x + y * y,
  (x, y) => 3 * (x + y * y),
  (x, y) => (x > y ? 0 : Math.exp(x)),
];
const cases: fc.Arbitrary<PlaneCase> = fc.record({
  lengths: pair(fc.constantFrom(0.3, 1, 2.5)),
  intervals: pair(fc.integer({ min: 2, max: 13 })),
  orders: pair(fc.constantFrom(1.01, 1.3, 1.8, 2)),
  shape: fc.constantFrom("rectangle", "L", "U"),
  weights: fc.constantFrom("grunwald", "weighted-shifted"),
  coefficients: fc.array(fc.constantFrom(...COEFFICIENTS), { minLength: 4, maxLength: 4 }),
});
const fields = fc.constantFrom<Field>("real", "complex");
const shifts = fc.constantFrom({ re: 3, im: 0 }, { re: 2, im: -5 });

function vectorOn(given: PlaneCase, field: Field): Float64Array {
  const [nodes, width] = [nodesOf(given), field === "real" ? 1 : 2];
  return randomVector(width * nodes.length, 1).map((value, k) =>
    nodes[Math.floor(k / width)].inside ? value : 0,
  );
}

const transposed = (rows: number[][]) => rows.map((_, i) => rows.map((row) => row[i]));

function times(rows: number[][], x: Float64Array): Float64Array {
  const width = x.length / rows.length;
  return x.map((_, k) =>
    rows[Math.floor(k / width)].reduce((sum, entry, j) => sum + entry * x[width * j + (k % width)], 0),
  );
}

/** (z·I − rows)·x, where x is complex if z is. */
function shiftedTimes(z: ComplexLike, rows: number[][], x: Float64Array): Float64Array {
  return times(rows, x).map(
    (image, k) => z.re * x[k] + (z.im && z.im * (k % 2 ? x[k - 1] : -x[k + 1])) - image,
  );
}

function changed(x: Float64Array, job: (x: Pointer, scratch: Scratch) => void): Float64Array {
  return withScratch((scratch) => {
    const pointer = scratch.copyIn(x);
    job(pointer, scratch);
    return readDoubles(pointer, x.length);
  });
}

function loaded(given: PlaneCase, scratch: Scratch): PlaneOperator {
  const discretisation = discretised(given, scratch);
  const operator = new PlaneOperator(discretisation, scratch);
  operator.load(discretisation.sides);
  return operator;
}

/** The Kronecker sum of the two circulants for the mean coefficients, on a rectangle. */
function denseCirculant(given: PlaneCase, kind: "strang" | "chan"): number[][] {
  const nodes = nodesOf(given);
  const means = given.coefficients.map(
    (f) => nodes.reduce((sum, { x, y }) => sum + f(x, y), 0) / nodes.length,
  );
  const columns = given.intervals.map((intervals, axis) => {
    const [n, w] = [intervals - 1, scaledWeights(given, axis)];
    const t = (k: number) => means[2 * axis] * (w[1 + k] ?? 0) + means[2 * axis + 1] * (w[1 - k] ?? 0);
    return Array.from({ length: n }, (_, k) =>
      kind === "chan" ? ((n - k) * t(k) + k * t(k - n)) / n : 2 * k === n ? 0 : t(2 * k < n ? k : k - n),
    );
  });
  return nodes.map((row) =>
    nodes.map(({ index }) =>
      columns.reduce(
        (sum, c, axis) =>
          sum +
          (index[1 - axis] === row.index[1 - axis] ? (c.at(row.index[axis] - index[axis]) as number) : 0),
        0,
      ),
    ),
  );
}

describe("the operator on a plane", () => {
  it("multiplies as its dense matrix does, and as the transpose", () => {
    fc.assert(
      fc.property(cases, fields, fc.boolean(), (given, field, adjoint) => {
        const [x, rows] = [vectorOn(given, field), denseOf(given)];
        let rounding = 0;
        const found = changed(x, (y, scratch) => {
          const operator = loaded(given, scratch);
          operator[adjoint ? "multiplyAdjoint" : "multiply"](scratch.copyIn(x), y, field);
          rounding = operator.rounding;
        });
        expect(maxDifference(found, times(adjoint ? transposed(rows) : rows, x))).toBeLessThanOrEqual(
          8 * rounding,
        );
      }),
      { numRuns: 150 },
    );
  });

  it("inverts the circulant of the mean coefficients, and its adjoint", () => {
    fc.assert(
      fc.property(
        cases,
        shifts,
        fields,
        fc.constantFrom("strang", "chan"),
        fc.boolean(),
        (cut, z, asked, kind, adjoint) => {
          const given: PlaneCase = { ...cut, shape: "rectangle" };
          const field = z.im === 0 ? asked : "complex";
          const [b, rows] = [vectorOn(given, field), denseCirculant(given, kind)];
          const x = changed(b, (x, scratch) =>
            loaded(given, scratch)
              .preconditioner(z, kind, scratch)
              [adjoint ? "solveAdjoint" : "solve"]?.(x, field),
          );
          const image = adjoint
            ? shiftedTimes({ re: z.re, im: -z.im }, transposed(rows), x)
            : shiftedTimes(z, rows, x);
          expect(maxDifference(image, b)).toBeLessThan(1e-10);
        },
      ),
      { numRuns: 60 },
    );
  });

  it("smooths with the band of each line", () => {
    fc.assert(
      fc.property(cases, shifts, fc.nat(1), fc.nat(4), (any, z, axis, bandwidth) => {
        const given: PlaneCase = { ...any, weights: "grunwald" };
        const [b, nodes] = [vectorOn(given, z.im === 0 ? "real" : "complex"), nodesOf(given)];
        const apart = (p: number, q: number, along: number) =>
          Math.abs(nodes[p].index[along] - nodes[q].index[along]);
        const band = denseOf(given).map((row, p) =>
          row.map((entry, q) => (apart(p, q, axis) <= bandwidth && apart(p, q, 1 - axis) === 0 ? entry : 0)),
        );
        const x = changed(b, (x, scratch) => {
          const { sides, ...discretisation } = discretised(given, scratch);
          bandSmoother({ plane: planeOf(discretisation), sides, z }, axis, bandwidth, scratch)(x);
        });
        expect(maxDifference(shiftedTimes(z, band, x), b)).toBeLessThan(1e-11);
      }),
      { numRuns: 60 },
    );
  });

  it("has preconditioners that stay inside the domain", () => {
    fc.assert(
      fc.property(cases, shifts, fc.constantFrom("best", "strang", "multigrid"), (given, z, kind) => {
        const field = z.im === 0 ? "real" : "complex";
        const b = vectorOn(given, field);
        const x = changed(b, (x, scratch) =>
          loaded(given, scratch).preconditioner(z, kind, scratch).solve(x, field),
        );
        expect(maxAbs(x)).toBeLessThan(Infinity);
        expect(maxAbs(x.filter((_, k) => b[k] === 0))).toBe(0);
      }),
      { numRuns: 60 },
    );
  });
});
