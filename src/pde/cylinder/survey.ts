/**
 * Finds where the spectrum of the user's operator lies. A contour is blind to an eigenvalue on its wrong
 * side, so that has to be looked for: shift-invert Arnoldi sees the eigenvalues about as far away as its
 * real shift, and a ladder of shifts climbs past the largest.
 */
import { Complex } from "../../core/complex.js";
import { SingularMatrixError } from "../../core/errors.js";
import type { Progress } from "../../core/progress.js";
import { brief } from "../../core/result.js";
import { Arnoldi, hessenbergOf } from "../../linalg/arnoldi.js";
import { doublesIn, type Field, type LinearMap, type Operator } from "../../linalg/operator.js";
import { eigenvalues, rightmost } from "../../linalg/small/eigenvalues.js";
import { tabulate } from "../../linalg/small/matrix.js";
import { dot, norm } from "../../linalg/vector.js";
import { copyDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import type { Spectrum } from "./quadrature.js";
import type { Factor } from "./shifted.js";

const STEPS = 14;

/** The ratio of one shift to the next, as seen from the edge of the spectrum. */
const RUNG = 16;
const MOST_RUNGS = 32;

/**
 * The spectrum of `operator`, for a cylinder of this `length`. Its edge may lie right of the `pole`.
 *
 * @throws SingularMatrixError if the pole is an eigenvalue.
 */
export function survey(
  operator: Operator,
  factor: Factor,
  pole: number,
  length: number,
  progress: Progress,
): Spectrum {
  const look = (shift: number): Complex[] => {
    progress(0);
    return ritzValues(operator, factor, shift);
  };
  // Any shift right of the pole will do; an odd one is unlikely to be an eigenvalue.
  let shift = pole + 1.2345 / length ** 2;
  let values = look(shift);
  if (values.length === 0) throw new SingularMatrixError("problem.section.mass is zero");
  let near = nearTo(shift, values);
  const base = shift - Math.min(...near.map((value) => value.sub(shift).abs()));
  const reachOf = (value: Complex): number => value.sub(base).abs();

  const far: Complex[] = [];
  let height = shift - base;
  for (let rung = 0; rung < MOST_RUNGS && !values.every((value) => reachOf(value) < height); rung++) {
    height *= RUNG;
    values = look(base + height);
    far.push(...values.filter((value) => reachOf(value) > height / 8 && reachOf(value) < RUNG * height));
  }
  const radius = Math.abs(base) + 2 * Math.min(RUNG * height, Math.max(...values.map(reachOf)));

  // A thin cylinder, or a narrow gap, needs the edge more exactly than a distant shift can tell.
  for (let rung = 0; rung < MOST_RUNGS; rung++) {
    const edge = rightmost(near);
    const gap = pole - edge;
    const close = Math.max(4 * Math.min(gap, 4 * (Math.sqrt(Math.abs(gap)) / length)), gap / 100);
    const outside = gap < -1e-6 * Math.abs(shift - edge);
    if (resonates([...near, ...far], pole, radius)) {
      throw new SingularMatrixError(
        `The problem has no unique solution: to working precision the matrix has the eigenvalue ${brief(pole)}, at which these end conditions resonate. With Neumann conditions all round, fix u somewhere.`,
      );
    }
    if (shift - edge <= close || outside) break;
    far.push(...near.filter((value) => value.sub(edge).abs() > (shift - edge) / 8));
    shift = edge + (shift - edge) / RUNG;
    near = nearTo(shift, look(shift));
  }
  return enclose([...near, ...far], pole, length, radius);
}

/**
 * Whether the last eigenvalue is on the pole, to within the rounding errors of an operator of this `radius`.
 * A few huge entries, such as penalties, do not blur the slow modes, so the gap must be small beside those too.
 */
function resonates(values: Complex[], pole: number, radius: number): boolean {
  const distances = values.map((value) => value.sub(pole).abs());
  const gap = Math.min(...distances);
  const next = pole || Math.min(...distances.filter((distance) => distance > 1.5 * gap));
  return gap <= 4 * Number.EPSILON * radius && gap <= 1e-4 * next;
}

/** The values that a shift sees sharply. */
function nearTo(shift: number, values: Complex[]): Complex[] {
  const distances = values.map((value) => value.sub(shift).abs());
  return values.filter((_, k) => distances[k] <= RUNG * Math.min(...distances));
}

/** The narrowest wedge that holds the values, but for those so near its apex that the contour clears them anyway. */
function enclose(values: Complex[], pole: number, length: number, radius: number): Spectrum {
  const edge = rightmost(values);
  const gap = Math.abs(pole - edge);
  const slack = 0.05 * Math.min(gap, Math.sqrt(gap) / length);
  const strays = values.filter((value) => value.im > 1e-3 * (edge - value.re + slack));
  const angles = strays.map((value) => Math.atan2(value.im, edge - value.re + slack));
  return { edge, pole, radius, strays, wedge: Math.max(0, ...angles) };
}

/** A vector with a part of every mode. The constant beneath it favours the slowest. */
function chirp(size: number, field: Field, rate: number, scratch: Scratch): Pointer {
  return tabulate(size, 1, field, (i) => (((i + 1) ** 2 * rate) % 1) - 0.4, scratch).pointer;
}

/** Whether xᵀAy = yᵀAx, to rounding, for two vectors that are nothing special to A. */
export function isSymmetric(map: LinearMap): boolean {
  const { size } = map;
  return withScratch((scratch) => {
    const [x, y] = [Math.SQRT2, Math.LN2].map((rate) => chirp(size, "real", rate, scratch));
    const [ax, ay] = [scratch.doubles(size), scratch.doubles(size)];
    map.multiply(x, ax, "real");
    map.multiply(y, ay, "real");
    const skew = dot(x, ay, size, "real").re - dot(y, ax, size, "real").re;
    return Math.abs(skew) <= 4 * Number.EPSILON * norm(x, size) * (norm(ax, size) + norm(ay, size));
  });
}

/** Estimates of the eigenvalues of the pair (A, M), best for those nearest the `shift`. */
function ritzValues({ size, mass }: Operator, factor: Factor, shift: number): Complex[] {
  return withScratch((scratch) => {
    const solver = factor(new Complex(shift), scratch);
    const { field } = solver;
    const apply = (x: Pointer, y: Pointer): void => {
      if (mass) mass.multiply(x, y, field);
      else copyDoubles(x, y, doublesIn(size, field));
      solver.solve(y, field);
    };
    const arnoldi = new Arnoldi(size, field, scratch);
    arnoldi.start(chirp(size, field, Math.SQRT2, scratch));
    while (arnoldi.steps < STEPS && !arnoldi.exhausted) arnoldi.step(apply);

    return eigenvalues(hessenbergOf(arnoldi, scratch))
      .filter((value) => value.abs() > 0)
      .map((value) => value.inv().neg().add(shift));
  });
}
