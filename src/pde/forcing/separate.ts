/** Vector-valued functions as sums of fixed vectors times scalar functions, from an orthonormal basis of their values. */
import { cached } from "../../core/cache.js";
import { Complex } from "../../core/complex.js";
import { chebyshevPoints, chebyshevValue } from "../../linalg/chebyshev.js";
import { addCombination, norm, project, setQuotient } from "../../linalg/vector.js";
import { type Pointer, readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import type { Term } from "./forcing.js";

/** What is left of a value beside the basis counts as rounding below this share of its length. */
const NEGLIGIBLE = 1e-12;
/** The shares of the interval at which an interpolant is compared with its function. */
const PROBES = [0.0013, 0.071, 0.29, 0.512, 0.737, 0.9913];

class Basis {
  readonly vectors: Pointer[] = [];
  /** The largest share of a value that has been found to lie outside. */
  missed = 0;

  constructor(private readonly scratch: Scratch) {}

  include(values: ArrayLike<number>): void {
    const { length } = values;
    const x = this.scratch.copyIn(values);
    const whole = norm(x, length);
    this.remove(x, length);
    this.remove(x, length);
    const rest = norm(x, length);
    if (rest > NEGLIGIBLE * whole) {
      setQuotient(x, x, length, rest);
      this.vectors.push(x);
    } else this.scratch.release(x);
  }

  coordinatesOf(values: ArrayLike<number>): Float64Array {
    return withScratch((scratch) => {
      const x = scratch.copyIn(values);
      const whole = norm(x, values.length);
      const coordinates = this.remove(x, values.length);
      this.missed = Math.max(this.missed, norm(x, values.length) / whole || 0);
      return coordinates;
    });
  }

  /** Takes the part in the basis out of x, and returns its coordinates. */
  private remove(x: Pointer, length: number): Float64Array {
    const { vectors } = this;
    return withScratch((scratch) => {
      const weights = scratch.doubles(vectors.length);
      project(weights, vectors, vectors.length, x, length, "real");
      addCombination(x, vectors, vectors.length, weights, -1, length, "real");
      return readDoubles(weights, vectors.length);
    });
  }
}

/** `compute`, called once for each key. */
function remembered<Argument, Value>(compute: (argument: Argument) => Value): (argument: Argument) => Value {
  const known = new Map<string, Value>();
  return (argument) => cached(known, String(argument), () => compute(argument));
}

/** A function of time on [0, `end`] as terms. */
export function separateInTime(
  whole: (t: number) => ArrayLike<number>,
  end: number,
  scratch: Scratch,
): Term[] {
  const basis = new Basis(scratch);
  const points = chebyshevPoints(64, 0, end);
  for (const t of points) basis.include(whole(t));
  const coordinatesAt = remembered((t: number) => basis.coordinatesOf(whole(t)));
  const histories = basis.vectors.map((_, j) => points.map((t) => coordinatesAt(t)[j]));
  const largest = Math.max(...histories.map((history) => Math.max(...history.map(Math.abs))));
  // A fit takes thousands of samples, and each of `whole` may be an integral over a grid.
  const smooth = PROBES.every((share) =>
    histories.every(
      (history, j) =>
        Math.abs(chebyshevValue(points, history, share * end) - coordinatesAt(share * end)[j]) <=
        NEGLIGIBLE * largest,
    ),
  );
  return basis.vectors.map((vector, j) => ({
    vector,
    sample: (times) => ({
      values: times.map((t) => (smooth ? chebyshevValue(points, histories[j], t) : coordinatesAt(t)[j])),
    }),
  }));
}

export interface SeparatedTransform {
  readonly parts: { readonly vector: Pointer; readonly transform: (s: Complex) => Complex }[];
  /** The largest share of a value that the parts have left out so far. */
  missed(): number;
}

/** The transform of a real vector function, which gives interleaved values, for times up to `end`. */
export function separateTransform(
  whole: (s: Complex) => ArrayLike<number>,
  end: number,
  scratch: Scratch,
): SeparatedTransform {
  const basis = new Basis(scratch);
  const partsAt = (s: Complex): Float64Array[] => {
    const values = whole(s);
    return [0, 1].map((part) =>
      Float64Array.from({ length: values.length / 2 }, (_, k) => values[2 * k + part]),
    );
  };
  for (let k = 0; k < 48; k++) {
    const s = new Complex(k % 2 === 0 ? 3.1 : 1.3 ** k, 1.2 ** k).div(end);
    for (const part of partsAt(s)) basis.include(part);
  }
  const coordinatesAt = remembered((s: Complex) => {
    const parts = partsAt(s);
    const before = basis.missed;
    const coordinates = parts.map((part) => basis.coordinatesOf(part));
    // A value that has all but underflowed has lost its direction.
    if (!parts.every((part) => part.some((entry) => Math.abs(entry) > 1e-280))) basis.missed = before;
    return coordinates;
  });
  return {
    parts: basis.vectors.map((vector, j) => ({
      vector,
      transform: (s) => new Complex(coordinatesAt(s)[0][j], coordinatesAt(s)[1][j]),
    })),
    missed: () => basis.missed,
  };
}
