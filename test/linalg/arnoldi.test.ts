import { expect, it } from "vitest";
import { Arnoldi } from "../../src/linalg/arnoldi.js";
import { doublesIn } from "../../src/linalg/operator.js";
import { dot, maxNorm, norm, setMultiple } from "../../src/linalg/vector.js";
import { readDoubles, withScratch, writeDoubles } from "../../src/wasm/scratch.js";
import { expectRelative, expectWithin, randomVector } from "../support/numbers.js";

it.each(["real", "complex"] as const)("keeps B·V = V·H with orthonormal %s vectors", (field) => {
  for (const size of [1, 2, 3, 7, 18, 33]) {
    withScratch((scratch) => {
      const doubles = doublesIn(size, field);
      const apply = (x: number, y: number) => {
        const v = readDoubles(x, doubles);
        writeDoubles(
          y,
          v
            .map((entry, k) => entry * 1.5 ** -k + 1e-3 * v[(k + 2) % doubles])
            .map((entry, k, w) => (field === "real" ? entry : w[k] + (k % 2 ? v[k - 1] : -v[k + 1]) / 9)),
        );
      };
      const arnoldi = new Arnoldi(size, field, scratch);
      const image = scratch.doubles(doubles);
      arnoldi.start(scratch.copyIn(randomVector(doubles, size)));
      while (!arnoldi.exhausted) arnoldi.step(apply);
      expect(arnoldi.steps).toBe(size);
      for (let j = 0; j < size; j++) {
        apply(arnoldi.basis[j], image);
        arnoldi.addCombination(image, arnoldi.column(j), Math.min(j + 2, size), -1);
        expectWithin(norm(image, doubles), 0, 2e-15);
        for (let i = 0; i <= j; i++) {
          const { re, im } = dot(arnoldi.basis[i], arnoldi.basis[j], size, field);
          expectWithin(Math.hypot(re - Number(i === j), im), 0, 4e-15);
        }
      }
    });
  }
});

it("stops at an invariant space", () => {
  withScratch((scratch) => {
    const arnoldi = new Arnoldi(3, "complex", scratch);
    arnoldi.start(scratch.copyIn([0, 0, 0, 1e-320, 0, 0]));
    expect(arnoldi.step((x, y) => setMultiple(y, x, 3, 2, 3, "complex"))).toBe(0);
    expect(arnoldi.exhausted).toBe(true);
    const [re, im] = readDoubles(arnoldi.column(0), 2);
    expectWithin(Math.hypot(re - 2, im - 3), 0, 1e-15);
  });
});

it("takes norms at every scale, and passes NaN on", () => {
  withScratch((scratch) => {
    for (const scale of [1e-310, 1e-200, 1, 1e200, 1e307]) {
      const x = scratch.copyIn([2, -3, 0, 0, -6].map((entry) => entry * scale));
      expectRelative(norm(x, 5), 7 * scale, 1e-13);
      expect(maxNorm(x, 5)).toBe(6 * scale);
    }
    expect(norm(scratch.zeros(3), 3)).toBe(0);
    expect(norm(scratch.copyIn([1, Number.NaN, 2]), 3)).toBeNaN();
    expect(maxNorm(scratch.copyIn([Number.NaN, 1, 2, 3]), 4)).toBeNaN();
  });
});
