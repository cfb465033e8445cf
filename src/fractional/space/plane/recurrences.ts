/** Products with a matrix within a few percent of L, in O(size) operations, for use inside a preconditioner. */
import { maxNorm } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { fillDoubles, type Scratch } from "../../../wasm/scratch.js";
import { exponentialWeights } from "../line/exponentials.js";
import { summedWeights } from "../line/weights.js";
import type { AddProduct, Shifted } from "./level.js";
import { linesAlong, type Plane, panelsOf, scaleAlong } from "./plane.js";

/** The exponentials that stand for the tail of the weights. The kernel keeps this many in registers. */
const EXPONENTIALS = 5;
/** The doubles that it keeps for a pair of lines from one stretch to the next. */
const STATE = 2 * (EXPONENTIALS + 1);
/** A tile of the grid, in pairs of lines and points: two whole rows, or a short stretch of many columns. */
const TILES = [
  { pairs: 1, stretch: Infinity },
  { pairs: 512, stretch: 8 },
];

/** It takes real vectors only. */
export function recurrenceProduct(matrix: Shifted, scratch: Scratch): AddProduct {
  const axes = matrix.sides.map((_, axis) => axisProduct(matrix, axis, scratch));
  return (x, y) => {
    for (const add of axes) add(x, y);
  };
}

function axisProduct({ plane, sides }: Shifted, axis: number, scratch: Scratch): AddProduct {
  const lines = linesAlong(plane, axis);
  const { points, pointStep, lineStep } = lines;
  const { pairs, stretch } = TILES[axis];
  const weights = scratch.copyIn(weightTable(plane, axis).flatMap((entry) => [entry, entry]));
  const states = scratch.doubles(STATE * Math.min(pairs, lines.count));
  const passes = [
    { coefficient: sides[axis].left, start: 0, step: pointStep },
    { coefficient: sides[axis].right, start: (points - 1) * pointStep, step: -pointStep },
  ].filter(({ coefficient }) => maxNorm(coefficient, plane.mask.size) > 0);
  return (x, y) => {
    const { addRecurrences } = kernels();
    for (const { first, count, partStep } of panelsOf(lines, "real", pairs)) {
      for (const { coefficient, start, step } of passes) {
        fillDoubles(states, STATE * count, 0);
        for (let done = 0; done < points; done += stretch) {
          addRecurrences(
            x,
            y,
            coefficient,
            8 * (first + start + done * step),
            8 * partStep,
            16 * lineStep,
            count,
            8 * step,
            Math.min(stretch, points - done),
            points - done,
            weights,
            states,
          );
        }
      }
    }
  };
}

/** As the kernel reads it. Order 2 has no tail. */
function weightTable(plane: Plane, axis: number): number[] {
  const { weights, orders, grid } = plane;
  const summed = summedWeights(weights, orders[axis], grid[axis].intervals + 1);
  const { above, centre, ratios, amplitudes } = exponentialWeights(
    weights,
    orders[axis],
    summed,
    EXPONENTIALS,
  );
  const scale = scaleAlong(plane, axis);
  const tail = Array.from({ length: EXPONENTIALS }, (_, m) => [
    scale * (amplitudes[m + 1] ?? 0),
    ratios[m + 1] ?? 0,
  ]);
  return [scale * above, scale * centre, scale * amplitudes[0], ...tail.flat()];
}
