/**
 * A rectangular cross-section. Its operator is a sum of one along each side, so each shifted system is a
 * Sylvester equation, and bases that make the two triangular or diagonal serve every node.
 */
import { withScratch } from "../../wasm/scratch.js";
import { sumsByModes } from "./box-modes.js";
import { sumsBySchurForm } from "./box-schur.js";
import type { Shape } from "./shape.js";

export function box(width: number, height: number): Shape {
  return {
    axes: [
      { name: "y", low: 0, high: width },
      { name: "z", low: 0, high: height },
    ],
    edge: -((Math.PI / width) ** 2 + (Math.PI / height) ** 2),
    solvers: { diagonal: 512, schur: 128 },
    sum(job) {
      const diagonal = job.solver === "diagonal";
      const sums = diagonal ? sumsByModes : sumsBySchurForm;
      // Both are several times what is measured against separable solutions.
      const drift = job.quadrature.rounding * (job.grid[0].length - 1) * (diagonal ? 1 / 16 : 1);
      return { values: withScratch((scratch) => sums(width, height, job, scratch)), drift };
    },
  };
}
