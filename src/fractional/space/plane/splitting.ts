/**
 * A smoother for z·I − L that needs no diagonal dominance, for a real z. With x and y the strengths of the two
 * axes' terms at a node, and Tx and Ty tridiagonal approximations to those terms, it solves with
 *
 *     (z + y − Tx)·(z + max(x, y) + share·min(x, y))⁻¹·(z + x − Ty).
 *
 * Where x = y that is a step of Peaceman and Rachford's alternating directions, which damps even second-order
 * weights of an order near 1, though they act like central differences of a drift. Where one axis is much the
 * stronger it is a solve along that axis's lines.
 */
import { kernels } from "../../../wasm/kernels.js";
import { type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import { weightsOf } from "../line/weights.js";
import type { Smoother } from "../multigrid.js";
import type { Shifted } from "./level.js";
import { linesAlong, type Plane, scaleAlong } from "./plane.js";
import { type Band, lineSolver } from "./smoother.js";

export interface Splitting {
  readonly sweep: Smoother;
  /** The axis along which the error may stay rough, so that it must not be coarsened. */
  readonly weakAxis: number | undefined;
}

// These four gave the fewest iterations over smooth, vanishing and discontinuous coefficients, orders from 1.01
// to 2 and the three shapes. Within a factor of 1.3 or so they hardly matter.
const SHARE = 0.8;
const EVEN_STRENGTH = 0.8;
const ODD_STRENGTH = 0.5;
const LEAK_WEIGHT = 0.6;

/** The mean of (x − y)/(x + y) beyond which an axis is weak: the other is twice as strong. */
const IMBALANCE = 1 / 3;

export function splittingOf(matrix: Shifted, scratch: Scratch): Splitting {
  const { plane, sides, z } = matrix;
  const { size, count } = plane.mask;
  const middle = scratch.doubles(size);
  return withScratch((work) => {
    const strengths = [0, 1].map((axis) => strengthsAlong(matrix, axis, work));
    const balance = kernels().compareAxes(strengths[0], strengths[1], middle, size, z.re, SHARE) / count;
    const strong = balance > 0 ? 0 : 1;
    const weakAxis =
      Math.abs(balance) > IMBALANCE && plane.grid[strong].intervals > 2 ? 1 - strong : undefined;
    const [across, up] = sides.map(({ left, right }, axis) => {
      const farthest = weakAxis === 1 - axis ? 1 : plane.grid[axis].intervals / 2;
      const stencils = work.copyIn(lumpedStencils(plane, axis, farthest));
      const write: Band["write"] = (main, gap) =>
        kernels().writeLumpedBands(main, gap, left, right, strengths[1 - axis], z.re, stencils);
      return lineSolver(linesAlong(plane, axis), { reach: 1, field: "real", write }, scratch);
    });
    const sweep: Smoother = (residual) => {
      across(residual);
      kernels().multiplyEntries(residual, middle, residual, size, false);
      up(residual);
    };
    return { sweep, weakAxis };
  });
}

/** About the size of the symbol of an axis's terms at each node, for waves four steps long. */
function strengthsAlong({ plane, sides }: Shifted, axis: number, scratch: Scratch): Pointer {
  const w = weightsOf(plane.weights, plane.orders[axis], 7);
  const scale = scaleAlong(plane, axis);
  const even = EVEN_STRENGTH * scale * Math.abs(w[1] - w[3] + w[5]);
  const odd = ODD_STRENGTH * scale * Math.abs(w[0] - w[2] + w[4] - w[6]);
  const strengths = scratch.doubles(plane.mask.size);
  kernels().writeStrengths(strengths, sides[axis].left, sides[axis].right, plane.mask.size, even, odd);
  return strengths;
}

/**
 * Three-point stencils for h^−order·W, as `writeLumpedBands` reads them. The three middle weights alone do not
 * sum to zero, and that leak swamps the long waves on a line that little else holds. So each further stencil
 * takes in the nodes up to twice as far behind, as if u were a parabola, which overrates the short waves instead.
 * Its limit is where the two faults balance.
 */
function lumpedStencils(plane: Plane, axis: number, farthest: number): number[] {
  const scale = scaleAlong(plane, axis);
  const w = weightsOf(plane.weights, plane.orders[axis], Math.ceil(farthest) + 2).map(
    (weight) => scale * weight,
  );
  const rows: number[] = [];
  let [ahead, centre, behind] = w;
  for (let reach = 1; ; reach *= 2) {
    const leak = -(ahead + centre + behind);
    if (2 * reach > farthest) return [...rows, behind, centre, ahead, 0];
    rows.push(behind, centre, ahead, LEAK_WEIGHT * leak * (w[1] / centre));
    for (let d = reach + 1; d <= 2 * reach; d++) {
      behind += (w[d + 1] * d * (d + 1)) / 2;
      centre += w[d + 1] * (1 - d * d);
      ahead += (w[d + 1] * d * (d - 1)) / 2;
    }
  }
}
