/**
 * The default integrator: shift-invert Arnoldi, with substeps where one space is not enough.
 *
 * 1. A first pass stops each space when its iterates agree and, if that is within reach, when no
 *    eigenvalue that the enclosure allows could be hidden from it (probes.ts). For a matrix whose entries
 *    show it to be parabolic, this is one factorisation and the end of the matter.
 * 2. If a mode may have been hidden, or errors were carried from step to step by a system that may magnify
 *    them, a second pass with other shifts and a tighter tolerance rules hidden modes out at every step.
 *    The distance between the two passes then enters the error.
 * 3. While the goal is missed and passes still gain on it, they go on.
 */
import { type Progress, stageOf } from "../../core/progress.js";
import { brief } from "../../core/result.js";
import { maxDistance } from "../../linalg/vector.js";
import { copyDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import {
  allowedError,
  blankSnapshots,
  type Goal,
  type Snapshot,
  type Solution,
  type System,
  worstExcess,
  worstIndex,
} from "../system.js";
import { type Generator, withGenerator } from "./generator.js";
import { type Failure, type Plan, type Reading, Sweep } from "./sweep.js";

export interface Options {
  readonly progress?: Progress | undefined;
  /** Called after each pass with the number of its steps. */
  readonly countSteps?: ((steps: number) => void) | undefined;
  /** Whether to give u′ too. */
  readonly slopes?: boolean | undefined;
  /** The most steps in one pass. */
  readonly maxSteps?: number | undefined;
  /** For a caller that knows its spectrum: a factor on every shift, and the most vectors in a space. */
  readonly shiftFactor?: number | undefined;
  readonly basisLimit?: number | undefined;
}

export const DEFAULT_MAX_STEPS = 5000;

/** The product of shift and step in each pass. They differ so that no two passes share their rounding errors. */
const PRODUCTS = [10, 14.3, 7.7, 19];
const ROUGH_PRECISION = 1e-6;
/** The share of the work that is done when each pass ends, as far as can be told. */
const SHARES = [0, 0.5, 0.9, 0.97, 1];

/**
 * Solves the system for `times`, which are positive and strictly ascending. The snapshots live in `scratch`.
 * It reports, and never throws, a failure to converge.
 */
export function integrate(
  system: System,
  times: readonly number[],
  goal: Goal,
  options: Options,
  scratch: Scratch,
): Solution {
  return withGenerator(system, (generator) => {
    const snapshots = blankSnapshots(times.length, generator.doubles, options.slopes ?? false, scratch);
    return refine(system, generator, new Findings(snapshots, generator.doubles), times, goal, options);
  });
}

function refine(
  system: System,
  generator: Generator,
  findings: Findings,
  times: readonly number[],
  goal: Goal,
  options: Options,
): Solution {
  const { progress = () => {}, maxSteps = DEFAULT_MAX_STEPS } = options;
  const { snapshots } = findings;
  let [tightness, precision, leastShift] = [0.2, Math.min(1e-9, 1e-3 * (goal.relative || 1e-8)), 0];
  let floorShift = 0;
  let excess = Infinity;
  for (let pass = 0; ; pass++) {
    const plan: Plan = {
      goal,
      tightness,
      precision,
      confirming: pass > 0,
      product: PRODUCTS[pass] * (options.shiftFactor ?? 1),
      basisLimit: options.basisLimit,
      leastShift,
      floorShift,
      maxSteps,
      progress: stageOf(progress, SHARES[pass], SHARES[pass + 1]),
    };
    const [sweep, failure] = withScratch((scratch) => {
      const sweep = new Sweep(system, generator, times, plan, (reading) => findings.take(reading), scratch);
      return [sweep, sweep.run()] as const;
    });
    options.countSteps?.(sweep.steps);
    const before = excess;
    excess = worstExcess(snapshots, goal);
    if (excess <= 1) return { snapshots, converged: true, warnings: [] };

    if (failure === "steps" && sweep.ledByForcing && pass === 0) {
      // The forcing may be noisy. A rough fit of it still gives values, and an error that says so.
      precision = ROUGH_PRECISION;
      continue;
    }
    const reached = snapshots.filter((_, k) => times[k] <= sweep.now);
    const allowed = allowedError(goal, snapshots[snapshots.length - 1].size);
    const hopeless = failure !== undefined && (pass > 0 || worstExcess(reached, goal) <= 1);
    if (hopeless || pass === PRODUCTS.length - 1 || (pass >= 2 && !(excess < before / 4))) {
      const cause = failure
        ? explainFailure(failure, sweep.now, maxSteps)
        : explainMiss(snapshots, times, goal, sweep.ledger.misfit > allowed / 2);
      return { snapshots, converged: false, warnings: [cause] };
    }
    const gain = excess < Infinity ? Math.max(1e-6, Math.min(0.1, 0.3 / excess)) : 0.1;
    tightness *= gain;
    if (precision < ROUGH_PRECISION)
      precision *= Math.min(gain, allowed / (10 * sweep.ledger.misfit) || gain);
    generator.refines ||= sweep.ledger.solves > allowed / 4;
    generator.shift = 0;
    // A space that may have hidden something calls for a shift among the fast modes.
    leastShift =
      pass !== 2 && findings.wantsResolving
        ? Math.min(sweep.resolvingShift, 1e12 / times[0]) * (1 + pass / 3)
        : 0;
    // Rounding harms a mode by the square of its frequency over the shift.
    const fast = sweep.ledger.rounding > allowed / 4 && sweep.activity * sweep.now > 1e3;
    if (fast) floorShift = (2 * sweep.activity) / PRODUCTS[pass + 1];
  }
}

/** The best that the passes have found at each time. */
class Findings {
  wantsResolving = false;
  private readonly seen = new Set<Snapshot>();

  constructor(
    readonly snapshots: Snapshot[],
    private readonly doubles: number,
  ) {}

  take(reading: Reading): void {
    const snapshot = this.snapshots[reading.index];
    const { doubles } = this;
    let error = reading.bounded ? reading.error + reading.rounding : Infinity;
    if (this.seen.has(snapshot) && reading.certain) {
      const apart = maxDistance(snapshot.state, reading.state, doubles);
      // Two passes round differently, so their distance shows what rounding has really done.
      const rounding = Math.min(reading.rounding, 4 * apart + 32 * Number.EPSILON * reading.size);
      error = Math.min(error, reading.error + apart + rounding);
      // Passes that lie further apart than their errors allow have disproved those errors.
      if (apart > snapshot.error + error) error = apart;
      // The earlier value stays only if its own error is smaller and this one bears it out.
      if (snapshot.error < error && apart <= snapshot.error + reading.error + reading.rounding) return;
    }
    this.seen.add(snapshot);
    this.wantsResolving ||= !reading.certain;
    copyDoubles(reading.state, snapshot.state, doubles);
    if (snapshot.slope !== undefined) reading.writeSlope(snapshot.slope);
    snapshot.error = Number.isNaN(error) ? Infinity : error;
    snapshot.size = reading.size;
    snapshot.peak = reading.peak;
  }
}

function explainFailure(failure: Failure, now: number, maxSteps: number): string {
  const place = `t = ${brief(now)}`;
  if (failure === "overflow")
    return `The solution overflows soon after ${place}. Ask for an earlier time, or subtract a multiple of the mass matrix from the matrix to take the growth out.`;
  if (failure === "steps")
    return `The integration stopped at ${place}, since it needs more than ${maxSteps} steps: the solution or the forcing varies too fast for so long a time. Raise maxSteps or the tolerance, or ask for an earlier time.`;
  return `No step could be taken from ${place}. Check that the mass matrix is regular and that an operator of your own is linear and solves accurately; otherwise rescale the unknowns to like sizes.`;
}

function explainMiss(
  snapshots: readonly Snapshot[],
  times: readonly number[],
  goal: Goal,
  misfit: boolean,
): string {
  const index = worstIndex(snapshots, goal);
  const { error, size } = snapshots[index];
  const cause = misfit
    ? "The forcing could not be followed more closely: it is noisy or singular, or its transform is hard to invert."
    : "Rounding errors allow no better: the problem is ill-conditioned, or the solution has decayed to the rounding level of its data.";
  return `At t = ${brief(times[index])} the error is about ${brief(error)} in a solution of size ${brief(size)}. ${cause} Raise tolerance, or set absoluteTolerance.`;
}
