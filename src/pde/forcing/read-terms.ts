/** The terms of the user's `forcing`, each a vector times a function of time. */
import { largestOf } from "../../core/arrays.js";
import {
  arrayOfLength,
  finite,
  finiteArray,
  integer,
  invalid,
  isArrayLike,
  knownKeys,
} from "../../core/checks.js";
import { Complex, isComplexLike } from "../../core/complex.js";
import { ArgumentError } from "../../core/errors.js";
import { toCoefficient } from "../../formula/coefficient.js";
import { toTransform, valueAt } from "../../formula/input.js";
import type { Transform } from "../../formula/transform.js";
import { Automatic } from "../../inversion/automatic/automatic.js";
import { copyInFinite } from "../../linalg/arguments.js";
import { doublesIn } from "../../linalg/operator.js";
import { convert } from "../../linalg/vector.js";
import type { Pointer, Scratch } from "../../wasm/scratch.js";
import type { ForcingTerm } from "../evolve-types.js";
import { ChainBuilder, type Shape } from "./chains.js";
import type { Term } from "./forcing.js";
import { clearOf, impulseAdvice, type Onsets, onsetsOfCallback, readOnsets } from "./onsets.js";
import { separateTransform } from "./separate.js";

const TERM_KEYS = ["vector", "power", "rate", "time", "transform"];
const HIGHEST_POWER = 20;
const INVERSION_TOLERANCE = 1e-12;
export const ONE = { re: 1, im: 0 };

/** A checked vector of the system. A real one is accepted where it is complex. */
export function readVector(name: string, input: unknown, { size, field }: Shape, scratch: Scratch): Pointer {
  const real = isArrayLike(input) && input.length === size;
  const pointer = copyInFinite(
    name,
    arrayOfLength(name, input, real ? size : doublesIn(size, field)),
    scratch,
  );
  if (!real || field === "real") return pointer;
  const complex = scratch.doubles(2 * size);
  convert(complex, field, pointer, "real", size);
  return complex;
}

export class TermReader {
  readonly builder: ChainBuilder;
  readonly terms: Term[] = [];

  constructor(
    private readonly shape: Shape,
    private readonly end: number,
    private readonly params: unknown,
    private readonly scratch: Scratch,
  ) {
    this.builder = new ChainBuilder(shape, scratch);
  }

  read(name: string, term: ForcingTerm, timeName: string = `${name}.time`): void {
    const { shape, params, scratch } = this;
    const { vector, power, rate, time, transform } = knownKeys(name, term, TERM_KEYS);
    if ([power ?? rate, time, transform].filter((part) => part !== undefined).length > 1) {
      throw new ArgumentError(
        "INVALID_ARGUMENT",
        `${name} must have only one of time, transform, and power with rate`,
      );
    }
    if (vector === undefined && typeof transform === "function")
      this.readWholeTransform(`${name}.transform`, transform);
    else if (transform !== undefined) {
      const prepared = toTransform(`${name}.transform`, transform, { params });
      requireReal(`${name}.transform`, prepared, this.end);
      const pointer = readVector(`${name}.vector`, vector, shape, scratch);
      const onsets = readOnsets(`${name}.transform`, prepared, this.end);
      this.terms.push(invertedTerm(`${name}.transform`, pointer, prepared, () => 0, onsets));
    } else if (time !== undefined) {
      const factor = toCoefficient(timeName, time, ["t"], params);
      const pointer = readVector(`${name}.vector`, vector, shape, scratch);
      if (factor.constant !== undefined)
        this.builder.add(pointer, new Complex(factor.constant), 0, new Complex(0));
      else this.terms.push({ vector: pointer, sample: (times) => ({ values: factor.sample(times) }) });
    } else this.readExponential(name, term);
  }

  private readExponential(name: string, { vector, power = 0, rate = 0 }: ForcingTerm): void {
    const { shape, scratch, builder } = this;
    integer(`${name}.power`, power, 0, HIGHEST_POWER);
    if (typeof rate !== "number" && !isComplexLike(rate))
      throw invalid(`${name}.rate`, "a number or { re, im }", rate);
    const exponent = Complex.from(rate);
    for (const part of [exponent.re, exponent.im]) finite(`${name}.rate`, part);
    if (shape.field === "complex" || exponent.im === 0 || vector?.length !== 2 * shape.size) {
      builder.add(readVector(`${name}.vector`, vector, shape, scratch), ONE, power, exponent);
      return;
    }
    const whole = copyInFinite(`${name}.vector`, vector, scratch);
    const part = scratch.doubles(shape.size);
    for (const imaginary of [0, 1]) {
      convert(part, "real", whole + 8 * imaginary, "complex", shape.size);
      builder.add(part, new Complex(1 - imaginary, imaginary), power, exponent);
    }
  }

  private readWholeTransform(name: string, transform: (s: Complex) => unknown): void {
    const { shape, scratch, end } = this;
    const whole = (s: Complex): ArrayLike<number> =>
      arrayOfLength(`${name}(s), for a term with no vector,`, transform(s), 2 * shape.size);
    const point = new Complex(2.3, 1.7).div(end);
    const [above, below] = [point, point.conj()].map((s) =>
      Float64Array.from(finiteArray(`${name}(${s})`, whole(s))),
    );
    const size = largestOf(above);
    if (above.some((entry, k) => Math.abs(entry - (k % 2 === 0 ? below[k] : -below[k])) > 1e-9 * size))
      throw notReal(name);
    const { impulse } = onsetsOfCallback(name, (s) => mixEntries(whole(s)));
    const { parts, missed } = separateTransform(whole, end, scratch);
    for (const part of parts) {
      const vector = scratch.doubles(doublesIn(shape.size, shape.field));
      convert(vector, shape.field, part.vector, "real", shape.size);
      this.terms.push(
        invertedTerm(name, vector, toTransform(name, part.transform), missed, { onsets: [], impulse }),
      );
    }
  }
}

/** A term whose function of time comes from inverting its transform. `missed` is a further relative error. */
function invertedTerm(
  name: string,
  vector: Pointer,
  transform: Transform,
  missed: () => number,
  { onsets, impulse }: Onsets,
): Term {
  const inverse = new Automatic(transform, INVERSION_TOLERANCE);
  return {
    vector,
    transform,
    onsets,
    impulse,
    sample(times) {
      if (impulse !== undefined) {
        throw new ArgumentError(
          "UNSUPPORTED",
          `${name} must be the transform of a function, and ${impulseAdvice(impulse)}`,
        );
      }
      const estimates = inverse.at(
        times.map((t) => clearOf(onsets, t)),
        Infinity,
      );
      return {
        values: Float64Array.from(estimates, ({ value }) => (Number.isFinite(value) ? value : 0)),
        errors: Float64Array.from(estimates, ({ error, scale }) =>
          error < Infinity ? error + missed() * scale : Infinity,
        ),
      };
    },
  };
}

/** A sum of interleaved entries, with weights so uneven that they do not cancel. */
function mixEntries(values: ArrayLike<number>): Complex {
  const sums = [0, 0];
  for (let k = 0; k < values.length; k++) sums[k % 2] += Math.sqrt(2 + (k >> 1)) * values[k];
  return new Complex(sums[0], sums[1]);
}

function requireReal(name: string, transform: Transform, end: number): void {
  const point = new Complex(2.3, 1.7).div(end);
  const value = valueAt(transform, point);
  if (value.sub(valueAt(transform, point.conj()).conj()).abs() > 1e-9 * value.abs()) throw notReal(name);
}

function notReal(name: string): ArgumentError {
  return new ArgumentError(
    "UNSUPPORTED",
    `${name} must be the transform of a real function; give its real and imaginary parts as two terms, with i in the vector of the second`,
  );
}
