/**
 * The system projected on a Krylov space: y′ = σS·y with y(0) = e₁, where S = I − H⁻¹ for the inverted
 * map and S = H for the plain one. Times here are σ·t.
 *
 * @see van den Eshof and Hochbruck, "Preconditioning Lanczos approximations to the matrix exponential" (2006).
 */
import { Complex } from "../../core/complex.js";
import { SingularMatrixError } from "../../core/errors.js";
import { fillScattered } from "../../linalg/scatter.js";
import { eigenvalues } from "../../linalg/small/eigenvalues.js";
import { exponential } from "../../linalg/small/exponential.js";
import { copyOf, product, type SmallMatrix, zeroMatrix } from "../../linalg/small/matrix.js";
import { inverse } from "../../linalg/small/solve.js";
import { norm, setMultiple } from "../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Scratch, viewDoubles, withScratch } from "../../wasm/scratch.js";

/** y at one time. */
export interface Point {
  readonly y: SmallMatrix;
  /** About the norm of the exponential that gave it. */
  readonly growth: number;
  /** How many products led to it. They may share one exponential, and then their rounding errors add up. */
  readonly hops: number;
}

/** Up to so many times get an exponential each. More are reached one from another. */
const FEW_TIMES = 4;

export class Projection {
  readonly generator: SmallMatrix;
  private readonly start: SmallMatrix;
  private readonly work: SmallMatrix;
  private readonly points = new Map<number, Point>();

  /**
   * @param damped Whether all that is fast is known to decay. An eigenvalue of H that is lost in rounding
   * is then moved to the side that does.
   */
  constructor(
    readonly h: SmallMatrix,
    private readonly inverted: boolean,
    private readonly damped: boolean,
    private readonly scratch: Scratch,
  ) {
    this.generator = inverted ? oneLessInverse(h, 0, scratch) : h;
    if (inverted && damped && !(this.generator.norm() * h.norm() < 1e14)) {
      this.generator = oneLessInverse(h, 8 * Number.EPSILON * h.norm() || 1e-30, scratch);
    }
    this.work = zeroMatrix(h.rows, h.rows, h.field, scratch);
    this.start = zeroMatrix(h.rows, 1, h.field, scratch);
    this.start.set(0, 0, 1);
  }

  at(time: number): Point {
    let point = this.points.get(time);
    if (point === undefined) {
      const growth = this.exponentiate(time);
      point = { y: product(this.work, this.start, this.scratch), growth, hops: 0 };
      this.points.set(time, point);
    }
    return point;
  }

  /** Prepares `at` for many ascending times. Equal gaps share one exponential. */
  prepare(times: readonly number[]): void {
    if (times.length <= FEW_TIMES) return;
    const last = times[times.length - 1];
    const lengthOf = (y: SmallMatrix): number => norm(y.pointer, y.doubles);
    const end = this.at(last);
    const most = Math.max(this.at(times[0]).growth, end.growth);
    let [y, origin, gap, gaps] = [this.start, 0, 0, 0];
    for (const [k, time] of times.entries()) {
      if (gaps === 0 || Math.abs(origin + (gaps + 1) * gap - time) > 16 * Number.EPSILON * time) {
        origin += gaps * gap;
        [gap, gaps] = [time - origin, 0];
        this.exponentiate(gap);
      }
      y = product(this.work, y, this.scratch);
      gaps++;
      const growth = Math.min(most, (end.growth * lengthOf(y)) / lengthOf(end.y) || most);
      if (!this.points.has(time)) this.points.set(time, { y, growth, hops: k + 1 });
    }
  }

  /** The same problem with rounding errors of its own in H and in y(0). They lean towards growth. */
  disturbed(): Projection {
    const { h, scratch } = this;
    const level = Number.EPSILON * h.norm();
    const moved = zeroMatrix(h.rows, h.rows, h.field, scratch);
    fillScattered(moved.pointer, moved.doubles, level / Math.sqrt(h.rows));
    const [target, own] = [viewDoubles(moved.pointer, h.doubles), viewDoubles(h.pointer, h.doubles)];
    for (let k = 0; k < own.length; k++) target[k] += own[k];
    addToDiagonal(moved, this.inverted ? -level : level);
    const other = new Projection(moved, this.inverted, this.damped, scratch);
    fillScattered(other.start.pointer, other.start.doubles, Number.EPSILON);
    other.start.set(0, 0, 1 + Number.EPSILON);
    return other;
  }

  /** The eigenvalues of S. */
  ritzValues(): Complex[] {
    const values = eigenvalues(this.h);
    return this.inverted ? values.map((value) => new Complex(1).sub(value.inv())) : values;
  }

  private exponentiate(time: number): number {
    const { pointer, doubles } = this.work;
    withScratch((scratch) =>
      copyDoubles(exponential(this.generator, time, scratch).pointer, pointer, doubles),
    );
    return norm(pointer, doubles);
  }
}

/** ‖a − b‖₂, where b may be shorter. It is Infinity if either is not finite. */
export function distance(a: SmallMatrix, b: SmallMatrix): number {
  const [long, short] = [viewDoubles(a.pointer, a.doubles), viewDoubles(b.pointer, b.doubles)];
  const scale = Math.max(norm(a.pointer, a.doubles), norm(b.pointer, b.doubles));
  if (!(scale > 0 && scale < Infinity)) return scale === 0 ? 0 : Infinity;
  let sum = 0;
  for (let k = 0; k < long.length; k++) sum += ((long[k] - (k < short.length ? short[k] : 0)) / scale) ** 2;
  return scale * Math.sqrt(sum);
}

function addToDiagonal(a: SmallMatrix, amount: number): void {
  for (let i = 0; i < a.rows; i++) viewDoubles(a.at(i, i), 1)[0] += amount;
}

/** I − (H + offset·I)⁻¹; NaN if there is no inverse. */
function oneLessInverse(h: SmallMatrix, offset: number, scratch: Scratch): SmallMatrix {
  const moved = copyOf(h, h.field, scratch);
  addToDiagonal(moved, offset);
  try {
    setMultiple(moved.pointer, inverse(moved, scratch).pointer, h.doubles, -1, 0, "real");
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    fillDoubles(moved.pointer, h.doubles, Number.NaN);
  }
  addToDiagonal(moved, 1);
  return moved;
}
