/** The multigrid V-cycle for A·x = b, in any dimension, with the smoothers left to the caller. */
import { inAnyField } from "../../linalg/by-parts.js";
import { doublesIn, type Field, type Solver } from "../../linalg/operator.js";
import { addMultiple } from "../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch } from "../../wasm/scratch.js";
import { addProlonged, restrict } from "../transfer.js";

/** Replaces a residual r by D⁻¹r, where D approximates A. A sweep is x += D⁻¹(b − A·x). */
export type Smoother = (residual: Pointer) => void;

/** A on one grid. Its vectors are in the field of the cycle. */
export interface Level {
  readonly intervals: readonly number[];
  /** r = b − A·x. */
  writeResidual(b: Pointer, x: Pointer, r: Pointer): void;
  /** The sweeps before the coarse correction and after it. On the coarsest grid, one of them should solve. */
  readonly before: readonly Smoother[];
  readonly after: readonly Smoother[];
  /** Zeroes the entries outside the domain, if there are any. */
  readonly confine?: (x: Pointer) => void;
}

/** One cycle from zero, over `levels` from the finest to the coarsest. */
export function vCycle(levels: readonly Level[], field: Field, scratch: Scratch): Solver {
  const finest = new Visit(levels, field, scratch);
  const solveOwn = (x: Pointer): void => {
    copyDoubles(x, finest.b, finest.doubles);
    finest.run(x);
  };
  return { field, solve: inAnyField(finest.doubles, field, solveOwn) };
}

/** The part of the cycle on the first of some levels. */
class Visit {
  readonly doubles: number;
  readonly b: Pointer;
  private readonly residual: Pointer;
  private readonly level: Level;
  private readonly coarser: Visit | undefined;

  constructor(
    [level, ...rest]: readonly Level[],
    private readonly field: Field,
    scratch: Scratch,
  ) {
    this.level = level;
    this.doubles = level.intervals.reduce((count, n) => count * (n - 1), doublesIn(1, field));
    this.b = scratch.doubles(this.doubles);
    this.residual = scratch.doubles(this.doubles);
    this.coarser = rest.length > 0 ? new Visit(rest, field, scratch) : undefined;
  }

  /** Writes an approximate solution for `b` to x. While x is zero, the residual takes no product. */
  run(x: Pointer): void {
    const { level, coarser, b, doubles } = this;
    const [first, ...further] = level.before;
    if (first === undefined) {
      fillDoubles(x, doubles, 0);
    } else {
      copyDoubles(b, x, doubles);
      first(x);
    }
    for (const smoother of further) this.sweep(smoother, x);
    if (coarser !== undefined) this.correct(coarser, first === undefined ? b : this.residualOf(x), x);
    for (const smoother of level.after) this.sweep(smoother, x);
  }

  /** The coarse solution borrows the room of the residual, which is not needed once it is restricted. */
  private correct(coarser: Visit, residual: Pointer, x: Pointer): void {
    const pair = { fine: this.level.intervals, coarse: coarser.level.intervals };
    restrict(residual, coarser.b, pair, this.field);
    coarser.level.confine?.(coarser.b);
    coarser.run(this.residual);
    addProlonged(this.residual, x, pair, this.field);
    this.level.confine?.(x);
  }

  private sweep(smoother: Smoother, x: Pointer): void {
    smoother(this.residualOf(x));
    addMultiple(x, this.residual, this.doubles, 1, 0, "real");
  }

  private residualOf(x: Pointer): Pointer {
    this.level.writeResidual(this.b, x, this.residual);
    return this.residual;
  }
}
