/** What stands behind a public `Matrix`. A new kind of matrix implements `Format` and calls `matrixFrom`. */
import { arrayOfLength, finiteArray, outputArray } from "../core/checks.js";
import { ArgumentError } from "../core/errors.js";
import { kernels } from "../wasm/kernels.js";
import { type Pointer, readDoubles, type Scratch, withScratch } from "../wasm/scratch.js";
import { copyInFinite } from "./arguments.js";
import type { Entries } from "./entries.js";
import type { Factorization, Matrix } from "./matrix.js";
import { doublesIn, type Field, type LinearMap, type Operator, type Solver } from "./operator.js";

export interface Format {
  readonly size: number;
  readonly field: Field;
  linearMap(scratch: Scratch): LinearMap;
  /** The entries, which a structured format may have to spell out. The caller must not change them. */
  entries(): Entries;
  /** Factors the matrix itself, in `scratch`. */
  solver(scratch: Scratch): Solver;
  /** Factors the matrix for good. The result brings the factors into any later scratch. */
  factor(): (scratch: Scratch) => Solver;
  /** A quicker way to one solution, for arrays that do not overlap. If it returns false, `solver` is used. */
  readonly solveOnce?: ((b: Float64Array, x: Float64Array) => boolean) | undefined;
  /** The format's own way with z·M − A, if it has one for this mass. Otherwise `entries` are factored. */
  operator?(mass: Format | undefined, scratch: Scratch): Operator | undefined;
}

const formats = /* @__PURE__ */ new WeakMap<object, Format>();

/** The format behind `value`, if it came from `matrixFrom`. */
export function formatBehind(value: unknown): Format | undefined {
  return formats.get(value as object);
}

export function matrixFrom(format: Format): Matrix {
  const { size, field } = format;
  const complex = field === "complex";
  const solveWith = (solverIn: (scratch: Scratch) => Solver): Factorization["solve"] =>
    vectorMethod(format, "b", (x, scratch) => {
      solverIn(scratch).solve(x, field);
      return x;
    });
  const matrix: Matrix = Object.freeze({
    size,
    complex,
    multiply: vectorMethod(format, "x", (from, scratch) => {
      const to = scratch.doubles(doublesIn(size, field));
      format.linearMap(scratch).multiply(from, to, field);
      return to;
    }),
    solve: (b: ArrayLike<number>, out?: Float64Array): Float64Array =>
      solvedOnce(format, b, out) ?? solveWith((scratch) => format.solver(scratch))(b, out),
    factor: (): Factorization => Object.freeze({ size, complex, solve: solveWith(format.factor()) }),
  });
  formats.set(matrix, format);
  return matrix;
}

function solvedOnce(
  { size, field, solveOnce }: Format,
  b: ArrayLike<number>,
  out?: Float64Array,
): Float64Array | undefined {
  if (solveOnce === undefined) return undefined;
  const length = doublesIn(size, field);
  arrayOfLength("b", b, length);
  const x = outputArray("out", out, length);
  const given = b instanceof Float64Array ? b : new Float64Array(finiteArray("b", b));
  return given.buffer !== x.buffer && solveOnce(given, x) ? x : undefined;
}

/** A method that checks a user's vector, takes it through `map` in wasm memory, and checks what comes out. */
function vectorMethod(
  { size, field }: Format,
  name: string,
  map: (vector: Pointer, scratch: Scratch) => Pointer,
): (input: ArrayLike<number>, out?: Float64Array) => Float64Array {
  const length = doublesIn(size, field);
  let uses = 0;
  return (input, out) => {
    arrayOfLength(field === "complex" ? `${name} (complex, interleaved)` : name, input, length);
    const target = outputArray("out", out, length);
    return withScratch((scratch) => {
      const result = map(copyInFinite(name, input, scratch), scratch);
      if (kernels().areFinite(result, length)) return readDoubles(result, length, target);
      throw new ArgumentError(
        "NOT_FINITE",
        `the result overflows; scale ${name} or the matrix to bring it in range`,
      );
    }, ++uses > 1);
  };
}
