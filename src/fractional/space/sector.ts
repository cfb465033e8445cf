/**
 * Where the spectrum of L lies. Coefficients in a fixed ratio keep it within the angle
 * arctan(|left − right|/(left + right)·|tan(απ/2)|) of the negative real axis; for others that is a guide.
 *
 * @see Pang and Sun, "Fast numerical contour integral method for fractional diffusion equations" (2016).
 */
import type { Enclosure } from "../../pde/krylov/enclosure.js";
import { kernels } from "../../wasm/kernels.js";
import { viewDoubles } from "../../wasm/scratch.js";
import type { Sides, Task } from "./model.js";

/** The widest angle at any node, or the angle of the mean coefficients, which can be far too narrow. */
export type SectorRule = "widest" | "mean";

/** Since the angle is only a guide, the enclosure is opened by this share of the rest of a right angle. */
const OPENING = 0.2;

export function sectorAngle({ model, size }: Task, sides: readonly Sides[], rule: SectorRule): number {
  const skewOf = rule === "mean" ? meanSkew : widestSkew;
  const slopes = model.directions.map(
    ({ order }, axis) => skewOf(sides[axis], size) * Math.abs(Math.tan((order * Math.PI) / 2)),
  );
  return Math.atan(Math.max(...slopes));
}

export function sectorEnclosure(task: Task, sides: readonly Sides[]): Enclosure {
  const slope = Math.tan((1 - OPENING) * (Math.PI / 2 - sectorAngle(task, sides, "widest")));
  return [
    { slope: 0, bound: 0 },
    { slope, bound: 0 },
  ];
}

function skew(left: number, right: number): number {
  return Math.abs(left - right) / (left + right) || 0;
}

function meanSkew({ left, right }: Sides, size: number): number {
  return skew(kernels().fftTotal(left, size), kernels().fftTotal(right, size));
}

function widestSkew(sides: Sides, size: number): number {
  const [left, right] = [viewDoubles(sides.left, size), viewDoubles(sides.right, size)];
  let widest = 0;
  for (let k = 0; k < size; k++) widest = Math.max(widest, skew(left[k], right[k]));
  return widest;
}
