/**
 * Transforms in two variables: the grid algorithm in s for every node in r, and then in r.
 *
 * @see den Iseger, "Numerical transform inversion using Gaussian quadrature" (2006), section 5.
 */
import { arrayOfLength, finiteArray, knownKeys, oneOf, withinLimit } from "../../core/checks.js";
import type { Complex, ComplexLike } from "../../core/complex.js";
import { progressOf } from "../../core/progress.js";
import { deliver } from "../../core/result.js";
import { toTransform } from "../../formula/input.js";
import { type Points, splitsOf, type Transform } from "../../formula/transform.js";
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Split, withScratch } from "../../wasm/scratch.js";
import { Automatic } from "../automatic/automatic.js";
import { meets } from "../automatic/estimate.js";
import { readControls } from "../controls.js";
import { counted } from "../counted.js";
import { addRule, costOf, keepReal, type Scheme } from "./algorithms.js";
import {
  type Column,
  checkedColumn,
  type GridValues,
  largestKnown,
  MOST_EVALUATIONS,
  NOT_FINITE,
  reportOn,
  UNCHECKED_GRID,
  unchecked,
} from "./column.js";
import { SAFETY, secondScheme, timesOf } from "./grid-check.js";
import { readScheme, SHARED_KEYS, type SharedGridSettings, type TimeGrid } from "./grid-settings.js";
import { joinEnds, synthesize } from "./line.js";
import { poissonRule } from "./rule.js";

/** The settings of `invertGrid2d`. None is needed. */
export interface Grid2dSettings extends SharedGridSettings {
  /** Default "complex". "cosine" is the paper's form, which aliases more. */
  algorithm?: "complex" | "cosine" | undefined;
  /** The rates [α, β] of any growth of f like exp(αx + βy). Default [0, 0]. */
  abscissa?: readonly [number, number] | undefined;
}

/** f(x, y) on a grid. `values` and `errors` are flat, x fastest. */
export interface Grid2dInversion extends GridValues {
  /** The grid in the first variable. */
  x: Float64Array;
  /** The grid in the second variable. */
  y: Float64Array;
}

const NOT_RESOLVED =
  "A second computation, or the automatic method on a slice of F, differs by more than the tolerance. f must " +
  "be smooth for x, y ≥ 0. If it changes much in one step, take smaller steps or more nodes; if it grows, set abscissa.";

/**
 * Finds a smooth real f(x, y) on a grid from F(s, r) = ∬ e^{−sx − ry} f(x, y) dx dy. It takes about 8200
 * values of F for each point, and five times as many with the check.
 *
 * @param transform A formula in s and r, or a function of two `Complex` numbers.
 * @param grids The grids in x and in y.
 * @example
 * const grid = { step: 0.5, count: 8 };
 * invertGrid2d("1/(s*r + 1)", [grid, grid]).values; // J₀(2√(xy))
 */
export function invertGrid2d(
  transform: string | number | ((s: Complex, r: Complex) => ComplexLike | number),
  grids: readonly [TimeGrid, TimeGrid],
  settings: Grid2dSettings = {},
): Grid2dInversion {
  knownKeys("settings", settings, SHARED_KEYS);
  arrayOfLength("the grids", grids, 2);
  oneOf("settings.algorithm", settings.algorithm ?? "complex", ["complex", "cosine"]);
  const shifts = finiteArray("settings.abscissa", settings.abscissa ?? [0, 0], 2);
  const axes = [0, 1].map((d) => readScheme(grids[d], { ...settings, abscissa: shifts[d] }));
  const finer = axes.map((axis, d) => ({
    ...secondScheme(axis, shifts[d]),
    nodes: Math.max(16, axis.nodes + 8),
  }));
  const { tolerance, isChecked, strict } = readControls(settings);
  const progress = progressOf(settings);
  const costOn = ([across, up]: Scheme[]): number => 2 * costOf(across) * costOf(up);
  const cost = withinLimit("the number of evaluations", costOn(axes), MOST_EVALUATIONS);
  const planned = cost + (isChecked ? costOn(finer) : 0);

  let evaluations = 0;
  const source = toTransform("the transform", transform, { variables: ["s", "r"], params: settings.params });
  const sampled = counted(source, (count) => {
    progress(evaluations / planned);
    evaluations += count;
  });
  const values = planeValues(sampled, axes);
  const { errors, scale } = isChecked
    ? check(values, planeValues(sampled, finer), axes, sliceError(sampled, axes, shifts, tolerance))
    : unchecked(values);
  progress(1);
  const cause = values.every(Number.isFinite) ? NOT_RESOLVED : `On this grid ${NOT_FINITE}.`;
  const isWithin = meets({ error: largestKnown(errors), scale }, tolerance);
  const warnings = isWithin ? [] : [isChecked ? cause : UNCHECKED_GRID];
  const [x, y] = axes.map(timesOf);
  return deliver({ x, y, ...reportOn({ values, errors, scale }, warnings, evaluations) }, strict);
}

/** F as a function of one of its variables, number `free`, with the other held at `point`. */
function slice(transform: Transform, free: number, point: ComplexLike): Transform {
  const withBoth = <T>(at: Points, count: number, job: (both: Points) => T): T =>
    withScratch((scratch) => {
      const held = scratch.split(count);
      fillDoubles(held.re, count + 1, point.re);
      fillDoubles(held.im, count + 1, point.im);
      return job(free === 0 ? [...splitsOf(at), held] : [held, ...splitsOf(at)]);
    });
  return {
    expression: undefined,
    evaluate: (at: Points, count: number, out: Split): void =>
      withBoth(at, count, (both) => transform.evaluate(both, count, out)),
    evaluateScaled: (at: Points, count: number, out: Split): number =>
      withBoth(at, count, (both) => transform.evaluateScaled(both, count, out)),
  };
}

/** The whole rule in s and the upper half in r; the lower half adds the conjugate. */
function planeValues(transform: Transform, [across, up]: Scheme[]): Float64Array {
  const isCosine = across.algorithm === "cosine";
  const height = 2 * up.length + 2;
  const rules = poissonRule(up.nodes).map((outer) => ({
    frequency: outer.frequency,
    nodes: poissonRule(across.nodes).flatMap(({ frequency, weight }) =>
      [frequency, -frequency - 2 * Math.PI].map((at) => ({
        frequency: at,
        re: weight * outer.weight,
        im: 0,
      })),
    ),
  }));
  return withScratch((scratch) => {
    const [row, columns] = [scratch.doubles(2 * across.length + 2), scratch.doubles(height * across.count)];
    for (let m = 0; m <= up.length; m++) {
      fillDoubles(row, 2 * across.length + 2, 0);
      for (const { frequency, nodes } of rules) {
        const r = { re: up.damping / up.step, im: (frequency + (2 * Math.PI * m) / up.length) / up.step };
        addRule(row, slice(transform, 0, r), across, nodes);
      }
      joinEnds(row, across.length);
      if (isCosine) keepReal(row, across.length);
      synthesize(row, across, across.count);
      for (const part of [0, 8])
        kernels().copyStrided(columns + 16 * m + part, height, row + part, 2, across.count);
    }
    for (let i = 0; i < across.count; i++) {
      joinEnds(columns + 8 * height * i, up.length);
      synthesize(columns + 8 * height * i, up, up.count);
    }
    const heap = heapDoubles();
    return new Float64Array(across.count * up.count).map((_, k) => {
      const [i, j] = [k % across.count, Math.floor(k / across.count)];
      // f jumps from 0 across each axis, where the sums give the midpoint.
      const factor = isCosine ? (i && j ? 4 : 8) : (i ? 2 : 4) * (j ? 1 : 2);
      return (factor * heap[columns / 8 + height * i + 2 * j]) / across.step / up.step;
    });
  });
}

/**
 * With one variable held on its line, F is the transform of a damped mean of f over that variable, and the
 * automatic method applies. Returns the larger relative error of the two such slices, if it is over `tolerance`.
 */
function sliceError(
  transform: Transform,
  axes: Scheme[],
  shifts: ArrayLike<number>,
  tolerance: number,
): number {
  const errors = axes.map((axis, d) => {
    const other = axes[1 - d];
    const along = slice(transform, d, { re: other.damping / other.step, im: 0 });
    const { errors, scale } = checkedColumn(
      along,
      new Automatic(along, tolerance),
      axis,
      shifts[d],
      tolerance,
    );
    const error = largestKnown(errors);
    return meets({ error, scale }, tolerance) ? 0 : error / scale || Infinity;
  });
  return Math.max(...errors);
}

/** The errors from a `second` computation, at least `share` of the size of f. */
function check(values: Float64Array, second: Float64Array, [across]: Scheme[], share: number): Column {
  const scale = largestKnown(values);
  const gaps = values.map((value, k) => Math.abs(value - second[k]));
  const errors = gaps.map((gap, k) => {
    const near = [-1, 1, -across.count, across.count].map((offset) => gaps[k + offset] ?? 0);
    const error = SAFETY * Math.max(gap, ...near) + (share + 8 * Number.EPSILON) * scale;
    return error < Infinity && share < 0.1 ? error : Infinity;
  });
  return { values, errors, scale };
}
