/** M·u′ = A·u + b(t) as the integrators see it, with its vectors in wasm memory. */
import type { ComplexLike } from "../core/complex.js";
import type { Field, Operator, Solver } from "../linalg/operator.js";
import { fillDoubles, type Pointer, type Scratch } from "../wasm/scratch.js";
import type { Enclosure } from "./krylov/enclosure.js";

/**
 * The forcing Σ columns[l]·(s/unit)ˡ·e^{rate·s}, where s = t − origin. In a real system a rate α + iω has
 * two columns to a power, which go with e^{αs}·cos ωs and e^{αs}·sin ωs.
 */
export interface Chain {
  readonly rate: ComplexLike;
  readonly origin: number;
  readonly unit: number;
  readonly columns: readonly Pointer[];
}

/** How many columns a chain has to a power. */
export function columnsPerPower(rate: ComplexLike, field: Field): number {
  return field === "real" && rate.im !== 0 ? 2 : 1;
}

/** A stretch of time on which the forcing is a sum of chains. */
export interface Piece {
  readonly end: number;
  readonly chains: readonly Chain[];
  /** What the chains leave out is about `factor` times this vector. */
  readonly misfit?: { readonly vector: Pointer; readonly factor: number };
}

export interface Source {
  /** The most columns that a piece has. */
  readonly width: number;
  /** The piece that begins at `start`, fitted to the relative `precision`. It lasts until the next call. */
  piece(start: number, precision: number): Piece;
}

export interface System {
  readonly operator: Operator;
  /** That of all the vectors. It is complex if the operator is. */
  readonly field: Field;
  readonly initial: Pointer;
  readonly source?: Source | undefined;
  /** A region that holds the spectrum. It is trusted; without it, the solution is confirmed by a second pass. */
  readonly enclosure?: Enclosure | undefined;
  /** Present if z·M − A is not to be factored. */
  readonly productsOnly?: { readonly massSolver: Solver | undefined } | undefined;
}

/** The error allowed in the maximum norm is the larger of `relative` times the size of u, and `absolute`. */
export interface Goal {
  readonly relative: number;
  readonly absolute: number;
}

/** Below this, underflow leaves no relative accuracy to ask for. */
const LEAST_ERROR = 1e-300;

export function allowedError({ relative, absolute }: Goal, size: number): number {
  return Math.max(relative * size, absolute, LEAST_ERROR);
}

/** u at one time. */
export interface Snapshot {
  /** NaN throughout if the time was not reached. */
  readonly state: Pointer;
  /** u′, if it was asked for. */
  readonly slope?: Pointer | undefined;
  /** An estimate of the error in the maximum norm. */
  error: number;
  /** What a relative tolerance refers to: ‖u‖∞, or more where a forcing makes u pass through zero. */
  size: number;
  /** The largest ‖u‖∞ that was seen on the way, if any was. */
  peak?: number | undefined;
}

/** `count` snapshots of which nothing is known yet. */
export function blankSnapshots(
  count: number,
  doubles: number,
  slopes: boolean,
  scratch: Scratch,
): Snapshot[] {
  const stride = doubles + (doubles % 2);
  const total = (slopes ? 2 : 1) * count * stride;
  const block = scratch.doubles(total);
  fillDoubles(block, total, Number.NaN);
  return Array.from({ length: count }, (_, k) => ({
    state: block + 8 * k * stride,
    slope: slopes ? block + 8 * (count + k) * stride : undefined,
    error: Infinity,
    size: 0,
  }));
}

export interface Solution {
  readonly snapshots: readonly Snapshot[];
  readonly converged: boolean;
  readonly warnings: string[];
}

/** The largest ratio of an error to what is allowed; at most 1 if all the snapshots meet the goal. */
export function worstExcess(snapshots: readonly Pick<Snapshot, "error" | "size">[], goal: Goal): number {
  let worst = 0;
  for (const { error, size } of snapshots) worst = Math.max(worst, error / allowedError(goal, size));
  return Number.isNaN(worst) ? Infinity : worst;
}

/** The first snapshot that has the `worstExcess`. */
export function worstIndex(snapshots: readonly Snapshot[], goal: Goal): number {
  const worst = worstExcess(snapshots, goal);
  return snapshots.findIndex((snapshot) => worstExcess([snapshot], goal) === worst);
}

/** The goal with both tolerances cut to `share` of themselves. */
export function shareOf({ relative, absolute }: Goal, share: number): Goal {
  return { relative: share * relative, absolute: share * absolute };
}
