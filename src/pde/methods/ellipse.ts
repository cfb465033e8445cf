/**
 * The elliptic contour, placed by the pseudospectrum. It does not depend on the number of nodes, so doubling
 * them keeps every solve, and one set serves a window of times.
 *
 * @see Guglielmi, López-Fernández and Nino, "Numerical inverse Laplace transform for convection-diffusion
 * equations" (2020).
 */
import {
  bestStrip,
  type Ellipse,
  ellipseMidpoints,
  ellipseRule,
  errorGrowth,
  intervalsNeeded,
  truncate,
  widened,
} from "../../contour/ellipse.js";
import { between, finite, integer, invalid, nonNegative } from "../../core/checks.js";
import { Complex, type ComplexLike } from "../../core/complex.js";
import { brief } from "../../core/result.js";
import { doublesIn } from "../../linalg/operator.js";
import { addMultiple, maxNorm, norm, setMultiple } from "../../linalg/vector.js";
import { copyDoubles, type Pointer, withScratch } from "../../wasm/scratch.js";
import type { EllipseSettings } from "../evolve-types.js";
import { blankSnapshots } from "../system.js";
import { contourSum, windowsOf, writeRightSide } from "./contour-sum.js";
import { findEach } from "./independent.js";
import { innerEllipse } from "./inner-ellipse.js";
import { type Method, MOST_NODES, type Task, type Tries } from "./task.js";

/** The arc before it is known. */
const TYPICAL_ARC = 0.4;
const WIDEST_WINDOW = 10;
const MOST_CHOSEN_INTERVALS = 1500;

/** A contour for the times with indices in `range`. */
interface Layout {
  readonly range: [number, number];
  readonly contour: Ellipse;
  readonly arc: number;
  readonly intervals: number;
  /** The error that the solves alone may cause, if that is more than the tolerance. */
  readonly floor: number | undefined;
}

export const ellipse: Method<EllipseSettings> = {
  keys: ["intervals", "left", "right", "height", "strip"],
  needsTransform: true,
  *tries(task, settings, states): Tries {
    checkSettings(settings);
    const windows = windowsOf(task.times, settings.intervals ? Infinity : WIDEST_WINDOW * (1 + 1e-9));
    for (let round = 0, share = 1; round < (settings.intervals ? 1 : 2); round++) {
      const find = (range: [number, number]): Layout => {
        const inner = innerEllipse(
          task,
          settings,
          task.times[range[0]],
          task.times[range[1] - 1],
          round === 0,
        );
        return layOut(task, settings, inner, range, share);
      };
      const layouts = findEach(windows, find, task.tally);
      for (const { range, contour, arc, intervals } of layouts)
        contourSum(task, ellipseRule(contour, arc, intervals), states, range);
      let excess = yield adviceOn(layouts, 1);
      for (
        let factor = 1, before = Infinity;
        !settings.intervals && factor <= 2 && excess < before / 2;
        factor *= 2
      ) {
        for (const layout of layouts) halveSteps(task, layout, factor, states);
        before = excess;
        excess = yield adviceOn(layouts, 2 * factor);
      }
      // What more nodes do not cure is a missed eigenvalue, or truncation at a tolerance guessed from the data.
      share = Math.max(1e-8, 0.1 / excess);
    }
  },
};

function checkSettings({ intervals, left, right, height, strip }: EllipseSettings): void {
  if (intervals !== undefined) integer("settings.intervals", intervals, 2, 2 * MOST_NODES);
  if (left !== undefined) finite("settings.left", left);
  if (right !== undefined && finite("settings.right", right) <= (left ?? -Infinity))
    throw invalid("settings.right", "greater than settings.left", right);
  if (height !== undefined) nonNegative("settings.height", height);
  if (strip !== undefined) between("settings.strip", strip, 1e-3, 1);
}

/** Chooses the strip, narrowing it until errors in the solves can no longer exceed the tolerance, and the arc. */
function layOut(
  task: Task,
  settings: EllipseSettings,
  inner: Ellipse,
  range: [number, number],
  share: number,
): Layout {
  const [earliest, latest] = [task.times[range[0]], task.times[range[1] - 1]];
  const { relative, absolute } = task.goal;
  const near = solveAt(task, widened(inner, 0.1).right);
  const size = (near.largest * Math.exp(Math.min(inner.right * earliest, inner.right * latest))) / latest;
  const tolerance = Math.max(1e-300, share * Math.max(absolute, 0.1 * relative * size));
  // The strip and the count are chosen for data of size 1, unless the tolerance is absolute.
  const unit = absolute >= 0.1 * relative * size ? 1 : near.largest / latest;
  let strip = settings.strip ?? bestStrip(inner, latest, Math.min(0.1, tolerance / unit));
  const floorAt = (width: number): number =>
    errorGrowth(widened(inner, width), TYPICAL_ARC, latest) *
    solveAt(task, widened(inner, width).right).error;
  const neededAt = (width: number, arc: number): number =>
    intervalsNeeded(inner, width, arc, latest, Math.min(0.1, tolerance / unit));
  let floor = floorAt(strip);
  for (let count = 0; settings.strip === undefined && floor > tolerance && count < 8; count++) {
    // The count is an estimate, so a narrower strip is taken only with intervals to spare.
    if (1.1 * neededAt(0.8 * strip, TYPICAL_ARC) > (settings.intervals ?? MOST_CHOSEN_INTERVALS)) break;
    strip *= 0.8;
    floor = floorAt(strip);
  }
  const contour = widened(inner, strip);
  const { arc } = truncate(contour, earliest, tolerance, (z) => solveAt(task, z).length);
  const needed = neededAt(strip, arc);
  const intervals =
    settings.intervals ?? 2 * Math.ceil(Math.min(MOST_CHOSEN_INTERVALS, Math.max(8, needed || 0)) / 2);
  return { range, contour, arc, intervals, floor: floor > tolerance / share ? floor : undefined };
}

/** The norms of û(z), and its error as a step of iterative refinement shows it. */
function solveAt(task: Task, at: ComplexLike | number): { length: number; largest: number; error: number } {
  const { operator } = task.system;
  const { size, mass } = operator;
  const z = Complex.from(at);
  return withScratch((scratch) => {
    const [x, residual, product] = [0, 1, 2].map(() => scratch.doubles(2 * size));
    const solver = operator.factor(z, scratch);
    writeRightSide(residual, task, z);
    copyDoubles(residual, x, 2 * size);
    solver.solve(x, "complex");
    operator.multiply(x, product, "complex");
    addMultiple(residual, product, size, 1, 0, "complex");
    mass?.multiply(x, product, "complex");
    addMultiple(residual, mass ? product : x, size, -z.re, -z.im, "complex");
    solver.solve(residual, "complex");
    const length = norm(x, 2 * size);
    return {
      length,
      largest: maxNorm(x, 2 * size),
      error: Math.max(norm(residual, 2 * size), (Number.EPSILON * length) / 2),
    };
  });
}

/** Turns the sums with `factor` times the layout's intervals into those with twice as many. */
function halveSteps(
  task: Task,
  { range, contour, arc, intervals }: Layout,
  factor: number,
  states: readonly Pointer[],
): void {
  const doubles = doublesIn(task.shape.size, task.shape.field);
  withScratch((scratch) => {
    const between = blankSnapshots(states.length, doubles, false, scratch).map(({ state }) => state);
    contourSum(task, ellipseMidpoints(contour, arc, factor * intervals), between, range);
    for (let k = range[0]; k < range[1]; k++) {
      addMultiple(states[k], between[k], doubles, 1, 0, "real");
      setMultiple(states[k], states[k], doubles, 0.5, 0, "real");
    }
  });
}

function adviceOn(layouts: readonly Layout[], factor: number): string {
  const floor = layouts.find((layout) => layout.floor !== undefined)?.floor;
  if (floor !== undefined) {
    return `The tolerance is not feasible on this ellipse, which magnifies the errors of the solves to about ${brief(floor)}. Raise the tolerance, lower strip, or use the default method.`;
  }
  return `The ellipse had ${factor * layouts[0].intervals} intervals. If it misses part of the spectrum or a pole of the forcing, raise height or right; otherwise raise intervals or lower left, or use the default method.`;
}
