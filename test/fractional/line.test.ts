import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { ComplexLike } from "../../src/core/complex.js";
import type { LineOperator } from "../../src/fractional/space/line/operator.js";
import { weightsOf } from "../../src/fractional/space/line/weights.js";
import type { Weights } from "../../src/fractional/space/model.js";
import type { PreconditionerKind } from "../../src/fractional/space/operator.js";
import { readDoubles, withScratch } from "../../src/wasm/scratch.js";
import { atNodes, imageOf, type Line, lineOf } from "../support/line.js";
import { expectWithin, maxAbs, maxDifference, randomVector } from "../support/numbers.js";
import exact from "./schemes.json";

const KINDS = ["grunwald", "weighted-shifted", "spline"] as const;
const COEFFICIENTS: Record<string, Pick<Line, "left" | "right">> = {
  constant: { left: () => 1, right: () => 1 },
  proportional: { left: (x) => 1 + x, right: (x) => 3 * (1 + x) },
  "one-sided": { left: () => 0, right: () => 2 },
  vanishing: { left: (x) => x * x, right: (x) => (2 - x) ** 2 },
  split: { left: (x) => Number(x < 1), right: (x) => Number(x >= 1) },
  holed: { left: (x) => Number(Math.abs(x - 1) > 0.3), right: (x) => 1e3 * Number(x > 1.5) },
  none: { left: () => 0, right: () => 0 },
};

const lines = (max: number) =>
  fc
    .record({
      order: fc.oneof(fc.constantFrom(1.001, 2), fc.double({ min: 1.001, max: 2, noNaN: true })),
      intervals: fc.integer({ min: 2, max }),
      weights: fc.constantFrom(...KINDS),
      name: fc.constantFrom(...Object.keys(COEFFICIENTS)),
    })
    .map((line) => ({ ...line, ...COEFFICIENTS[line.name] }));

/** x − M⁻¹(z·x − L·x): what one step of the preconditioned iteration leaves of the error x. */
function remainder(operator: LineOperator, z: ComplexLike, kind: PreconditionerKind, x: Float64Array) {
  const turned = (k: number) => (z.im === 0 ? 0 : z.im * (k % 2 ? x[k - 1] : -x[k + 1]));
  const image = imageOf(operator, x).map((entry, k) => z.re * x[k] + turned(k) - entry);
  return withScratch((scratch) => {
    const b = scratch.copyIn(image);
    operator.preconditioner(z, kind, scratch).solve(b, x.length > operator.size ? "complex" : "real");
    return readDoubles(b, x.length).map((entry, k) => x[k] - entry);
  });
}

it.each(exact.weights)(
  "has the $kind weights of order $order to full accuracy",
  ({ kind, order, values }) => {
    const weights = weightsOf(kind as Weights, order, 100_001);
    for (const [j, k] of exact.indices.entries())
      expectWithin(weights[k], values[j], k < 4 ? 1e-14 : 1e-11 * Math.abs(values[j]));
  },
);

describe("a product", () => {
  it("is that of the dense matrix or its transpose, for real and complex vectors", () => {
    fc.assert(
      fc.property(lines(40), fc.boolean(), fc.constantFrom(1, 2), (line, adjoint, width) => {
        const { order, intervals } = line;
        const [left, right] = [atNodes(intervals, line.left), atNodes(intervals, line.right)];
        const w = weightsOf(line.weights, order, intervals);
        const scale = (intervals / 2) ** order;
        const entry = (i: number, j: number) =>
          scale * (left[i] * (w[i - j + 1] ?? 0) + right[i] * (w[j - i + 1] ?? 0));
        const x = randomVector(width * left.length, intervals);
        const expected = x.map((_, k) => {
          const i = Math.floor(k / width);
          return left.reduce(
            (sum, _, j) => sum + (adjoint ? entry(j, i) : entry(i, j)) * x[width * j + (k % width)],
            0,
          );
        });
        withScratch((scratch) => {
          const operator = lineOf(line, scratch);
          expectWithin(maxDifference(imageOf(operator, x, adjoint), expected), 0, 20 * operator.rounding);
        });
      }),
    );
  });

  it("keeps its low frequencies on a fine grid", () => {
    // The weights of order 2 are (1, −2, 1), of which sin(πx/2) is an eigenvector.
    const intervals = 2 ** 16;
    const x = atNodes(intervals, (at) => Math.sin((Math.PI * at) / 2));
    const image = withScratch((scratch) =>
      imageOf(lineOf({ order: 2, intervals, ...COEFFICIENTS.constant }, scratch), x),
    );
    const eigenvalue = image.reduce((sum, entry, i) => sum + entry * x[i], 0) / (intervals / 2);
    expectWithin(eigenvalue, -2 * (intervals * Math.sin(Math.PI / (2 * intervals))) ** 2, 1e-10);
  });
});

describe("the best preconditioner", () => {
  const shifts = fc.constantFrom({ re: 0.1, im: 0 }, { re: 1e4, im: 0 }, { re: 3, im: 10 });

  // At low orders, second-order weights can put an eigenvalue of L next to a small z.
  const dominant = lines(600).filter(({ weights, order }) => weights === "grunwald" || order >= 1.6);

  it("gains six digits in four steps, whatever the coefficients", () => {
    fc.assert(
      fc.property(dominant, shifts, fc.boolean(), (line, z, complex) =>
        withScratch((scratch) => {
          const operator = lineOf(line, scratch);
          let error = randomVector((complex || z.im ? 2 : 1) * operator.size, 1).map((entry) => 1 + entry);
          for (let step = 0; step < 4; step++) error = remainder(operator, z, "best", error);
          expect(maxAbs(error)).toBeLessThan(1e-6);
        }),
      ),
    );
  });

  it.each([1.05, 1.9])("gains a digit on the smoothest mode of a fine grid, at order %f", (order) => {
    const line = {
      order,
      intervals: 65_537,
      weights: "weighted-shifted",
      ...COEFFICIENTS.vanishing,
    } as const;
    const x = atNodes(line.intervals, (at) => at * (2 - at));
    const error = withScratch((scratch) => remainder(lineOf(line, scratch), { re: 0.01, im: 0 }, "best", x));
    expect(maxAbs(error)).toBeLessThan(0.1);
  });
});

it.each([2, 3, 96, 101, 257])("has a V-cycle that contracts with %i intervals", (intervals) => {
  withScratch((scratch) => {
    const operator = lineOf({ order: 1.6, intervals, ...COEFFICIENTS.vanishing }, scratch);
    let error = randomVector(operator.size, 2).map((entry) => 1 + entry);
    for (let step = 0; step < 10; step++) error = remainder(operator, { re: 10, im: 0 }, "multigrid", error);
    expect(maxAbs(error)).toBeLessThan(1e-4);
  });
});
