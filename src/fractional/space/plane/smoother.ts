/** Smoothers that solve with a band of z·I − L along every grid line of one axis. */
import type { Field } from "../../../linalg/operator.js";
import { addMultiple, convert } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { fillDoubles, type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import { weightsOf } from "../line/weights.js";
import type { Smoother } from "../multigrid.js";
import { fieldOf, type Shifted } from "./level.js";
import { type Lines, linesAlong, scaleAlong } from "./plane.js";

/** The rows that advance together, so that their recurrences overlap. All the columns do. */
const ROWS = 4;

/** A band matrix on each line of a grid. */
export interface Band {
  /** The diagonals on either side of the main one. */
  readonly reach: number;
  readonly field: Field;
  /** Writes the diagonals `gap` bytes apart, each laid out as the grid is. */
  write(main: Pointer, gap: number): void;
}

/** D holds the whole diagonal of z·I − L, and its couplings of nodes up to `bandwidth` apart on one line. */
export function bandSmoother(matrix: Shifted, axis: number, bandwidth: number, scratch: Scratch): Smoother {
  const lines = linesAlong(matrix.plane, axis);
  const reach = Math.min(bandwidth, lines.points - 1);
  const write: Band["write"] = (main, gap) => {
    for (let k = -reach; k <= reach; k++) writeDiagonal(matrix, axis, k, main + k * gap);
  };
  return lineSolver(lines, { reach, field: fieldOf(matrix), write }, scratch);
}

/** Factors a band matrix on each of the lines, and solves with them all. */
export function lineSolver(lines: Lines, { reach, field, write }: Band, scratch: Scratch): Smoother {
  const complex = field === "complex";
  const bytes = complex ? 16 : 8;
  const { count, points } = lines;
  const [lineStep, pointStep] = [bytes * lines.lineStep, bytes * lines.pointStep];
  const gap = bytes * count * points;
  const main = scratch.bytes((2 * reach + 1) * gap) + reach * gap;
  write(main, gap);

  const together = lines.lineStep === 1 ? count : ROWS;
  const eachGroup = (job: (offset: number, group: number) => void): void => {
    for (let line = 0; line < count; line += together) job(line * lineStep, Math.min(together, count - line));
  };
  eachGroup((offset, group) =>
    kernels().factorLineBands(main + offset, gap, reach, points, pointStep, group, lineStep, complex),
  );
  return (x) =>
    eachGroup((offset, group) => {
      const { sweepLineBands } = kernels();
      const last = offset + (points - 1) * pointStep;
      sweepLineBands(
        x + offset,
        main + offset,
        gap,
        reach,
        points,
        pointStep,
        group,
        lineStep,
        complex,
        false,
      );
      sweepLineBands(x + last, main + last, -gap, reach, points, -pointStep, group, lineStep, complex, true);
    });
}

/** The entries of z·I − L that couple each node to the one `offset` further along the axis. */
export function writeDiagonal(matrix: Shifted, axis: number, offset: number, out: Pointer): void {
  const { plane, z } = matrix;
  const { size } = plane.mask;
  const field = fieldOf(matrix);
  withScratch((scratch) => {
    const real = field === "real" ? out : scratch.doubles(size);
    fillDoubles(real, size, offset === 0 ? z.re : 0);
    for (const along of offset === 0 ? [0, 1] : [axis]) subtractCouplings(matrix, along, offset, real);
    if (field === "real") return;
    convert(out, field, real, "real", size);
    if (offset === 0) kernels().fftCopy(scratch.copyIn([z.im]), 0, out + 8, 16, size, 1);
  });
}

/** Subtracts from the real `out` what one axis's terms of L put on a diagonal. */
function subtractCouplings({ plane, sides }: Shifted, axis: number, offset: number, out: Pointer): void {
  const weights = weightsOf(plane.weights, plane.orders[axis], Math.abs(offset) + 2);
  const scale = -scaleAlong(plane, axis);
  addMultiple(out, sides[axis].left, plane.mask.size, scale * (weights[1 - offset] ?? 0), 0, "real");
  addMultiple(out, sides[axis].right, plane.mask.size, scale * (weights[1 + offset] ?? 0), 0, "real");
}
