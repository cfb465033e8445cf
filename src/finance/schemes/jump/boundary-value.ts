/**
 * Boundary value methods of fourth order: all the levels in time make one linear system, which GMRES solves
 * with a block circulant preconditioner of Strang's type.
 *
 * @see Lee and Sun, "Fourth order compact boundary value method for option pricing with jumps" (2009).
 */
import { withinLimit } from "../../../core/checks.js";
import { Complex } from "../../../core/complex.js";
import { type Progress, stageOf } from "../../../core/progress.js";
import { inverseRealFft, realFft, spectrumLength } from "../../../linalg/fft/real.js";
import { Gmres } from "../../../linalg/krylov/gmres.js";
import { Iteration } from "../../../linalg/krylov/iteration.js";
import type { LinearMap, Solver } from "../../../linalg/operator.js";
import { addMultiple, setMultiple } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";
import { MOST_UNKNOWNS } from "../scheme.js";
import { type Dynamics, MOST_ITERATIONS } from "./dynamics.js";
import { backwardDifferences } from "./stepping.js";

/** Σ alpha[l]·y_l = step·Σ beta[l]·y′_l over four levels, oldest first; both are in 24ths. */
interface Row {
  readonly alpha: readonly number[];
  readonly beta: readonly number[];
}

/** The first row, those in the middle and the last, of the two extended trapezoidal rules. */
const RULES: Readonly<Record<"etr" | "etr2", readonly Row[]>> = {
  etr: [
    { alpha: [-24, 24, 0, 0], beta: [9, 19, -5, 1] },
    { alpha: [0, -24, 24, 0], beta: [-1, 13, 13, -1] },
    { alpha: [0, 0, -24, 24], beta: [1, -5, 19, 9] },
  ],
  etr2: [
    { alpha: [-17, 9, 9, -1], beta: [6, 18, 0, 0] },
    { alpha: [-2, -18, 18, 2], beta: [0, 12, 12, 0] },
    { alpha: [1, -9, -9, 17], beta: [0, 0, 18, 6] },
  ],
};

/** The start takes two steps, and a row spans three more. */
export const FEWEST_STEPS = 5;
/** GMRES restarts rather than keep more doubles than this. */
const MOST_STORED = 6e7;

/** The `count` levels, `step` apart, that follow one another in a vector. */
interface Levels {
  readonly dynamics: Dynamics;
  readonly rule: readonly Row[];
  readonly count: number;
  readonly step: number;
}

/** Calls `visit` for each term of the rows after row 0, which only fixes the first level. */
function forEachTerm(
  { rule, count, step }: Levels,
  visit: (row: number, level: number, alpha: number, beta: number) => void,
): void {
  for (let row = 1; row < count; row++) {
    const { alpha, beta } = rule[row === 1 ? 0 : row === count - 1 ? 2 : 1];
    const first = Math.max(0, Math.min(row - 2, count - 4));
    for (let l = 0; l < 4; l++) visit(row, first + l, alpha[l] / 24, (step * beta[l]) / 24);
  }
}

function systemMap(levels: Levels, scratch: Scratch): LinearMap {
  const { dynamics, count } = levels;
  const { size } = dynamics;
  const stride = 8 * size;
  const [masses, slopes] = [scratch.doubles(size * count), scratch.doubles(size * count)];
  const multiply = (x: Pointer, y: Pointer): void => {
    for (let at = 0; at < count * stride; at += stride) {
      dynamics.mass.multiply(x + at, masses + at, "real");
      dynamics.multiply(x + at, slopes + at, "real");
    }
    fillDoubles(y, size * count, 0);
    copyDoubles(masses, y, size);
    forEachTerm(levels, (row, level, alpha, beta) => {
      if (alpha !== 0) addMultiple(y + row * stride, masses + level * stride, size, alpha, 0, "real");
      if (beta !== 0) addMultiple(y + row * stride, slopes + level * stride, size, -beta, 0, "real");
    });
  };
  return { size: size * count, field: "real", multiply };
}

/** Solves with the block alpha·mass − step·beta·matrix that the middle row has at frequency k. */
function blockSolver(
  { dynamics, rule, count, step }: Levels,
  k: number,
  scratch: Scratch,
): (x: Pointer) => void {
  const symbol = (weights: readonly number[]): Complex =>
    weights.reduce(
      (sum, weight, l) => sum.add(new Complex(0, (2 * Math.PI * k * (l - 2)) / count).exp().mul(weight / 24)),
      new Complex(0),
    );
  const [alpha, beta] = [symbol(rule[1].alpha), symbol(rule[1].beta).mul(step)];
  // At the highest frequency beta vanishes.
  const [solver, scale] =
    2 * k === count
      ? [dynamics.massSolver, alpha.inv()]
      : [dynamics.local.factor(alpha.div(beta), scratch), beta.inv()];
  return (x) => {
    solver.solve(x, "complex");
    setMultiple(x, x, dynamics.size, scale.re, scale.im, "complex");
  };
}

/** The middle row wrapped round in time, without the jumps. A transform along time splits it into blocks. */
function strangSolver(levels: Levels, scratch: Scratch): Solver {
  const { count } = levels;
  const { size } = levels.dynamics;
  const terms = spectrumLength(count);
  const blocks = Array.from({ length: terms }, (_, k) => blockSolver(levels, k, scratch));
  const [histories, spectra, block] = [count, 2 * terms, 2].map((doubles) => scratch.doubles(doubles * size));
  const { copyStrided } = kernels();
  const solve = (x: Pointer): void => {
    for (let l = 0; l < count; l++) copyStrided(histories + 8 * l, count, x + 8 * l * size, 1, size);
    realFft(histories, spectra, count, size);
    for (const [k, solveBlock] of blocks.entries()) {
      for (const part of [0, 8]) copyStrided(block + part, 2, spectra + 16 * k + part, 2 * terms, size);
      solveBlock(block);
      for (const part of [0, 8]) copyStrided(spectra + 16 * k + part, 2 * terms, block + part, 2, size);
    }
    inverseRealFft(spectra, histories, count, size);
    for (let l = 0; l < count; l++) copyStrided(x + 8 * l * size, 1, histories + 8 * l, count, size);
  };
  return { field: "real", solve };
}

/**
 * u at expiry. The kink would spoil the order, so the first two steps are covered by backward differences of
 * about the squared step. That rule has the year as its unit, and is held to 2 to 8 small steps for each step.
 */
export function boundaryValueMethod(
  dynamics: Dynamics,
  name: "etr" | "etr2",
  steps: number,
  preconditioned: boolean,
  progress: Progress,
  scratch: Scratch,
): Pointer {
  const { size, precision } = dynamics;
  const step = dynamics.equation.contract.expiry / steps;
  const levels = { dynamics, rule: RULES[name], count: steps - 1, step };
  const total = withinLimit("the number of nodes times that of steps", size * levels.count, MOST_UNKNOWNS);
  const small = Math.max(2 * steps, Math.min(8 * steps, Math.ceil(2 / step - 1e-9)));
  const start = backwardDifferences(dynamics, 2 * step, small, stageOf(progress, 0, 0.2), scratch);

  const [right, x] = [scratch.zeros(total), scratch.doubles(total)];
  dynamics.mass.multiply(start, right, "real");
  forEachTerm(levels, (row, level, _, beta) =>
    dynamics.addForcing(right + 8 * size * row, (level + 2) * step, beta),
  );
  const preconditioner = preconditioned ? strangSolver(levels, scratch) : undefined;
  const system = { matrix: systemMap(levels, scratch), field: "real", preconditioner, side: "left" } as const;
  const { iterations, status } = new Iteration(Gmres, system, scratch).solve(right, x, {
    tolerance: precision,
    stopOn: "preconditioned",
    maxIterations: MOST_ITERATIONS,
    restart: Math.floor(MOST_STORED / total),
    progress: stageOf(progress, 0.2, 1),
  });
  dynamics.count(iterations, status === "budget");
  return x + 8 * (total - size);
}
