/** Real functions of real variables: the coefficients, sources and initial values of differential equations. */
import { describe } from "../core/checks.js";
import { Complex } from "../core/complex.js";
import { ArgumentError } from "../core/errors.js";
import {
  fillDoubles,
  readDoubles,
  type Scratch,
  type Split,
  viewDoubles,
  withScratch,
} from "../wasm/scratch.js";
import type { Expression } from "./expression.js";
import { isReal } from "./fold.js";
import type { FormulaInput } from "./formula.js";
import { compile, toExpression } from "./input.js";
import { reduceTree } from "./tree.js";

/** An imaginary part up to this share of the real part is taken for rounding error. */
const IMAGINARY_NOISE = 1e-12;

/** A real function: a constant, the text of a formula, a `Formula`, or a callback of real numbers. */
export type CoefficientInput = number | string | FormulaInput | ((...coordinates: number[]) => number);

/** The values of one variable: one for each point, or one number for all of them. */
export type Coordinate = ArrayLike<number> | number;

export interface Coefficient {
  /** The value, if it is known to be the same everywhere. */
  readonly constant: number | undefined;
  /** False only if the function is known not to change with the variable; a callback always may. */
  dependsOn(variable: string): boolean;
  /** A new array of the values at a batch of points. The coordinates that are arrays have one length. */
  sample(...coordinates: Coordinate[]): Float64Array;
  /** As `sample`, into an array outside wasm memory that has one entry for each point. */
  sampleInto(out: Float64Array, ...coordinates: Coordinate[]): Float64Array;
  at(...coordinates: number[]): number;
}

type Callback = (...point: number[]) => unknown;

/** Fills and returns `values`, and calls `refuse` for one that is not a finite real number. */
type Sampler = (
  coordinates: Coordinate[],
  values: Float64Array,
  refuse: (k: number, value: unknown) => never,
) => Float64Array;

/** Checks and prepares the argument called `name`, a function of `variables` in that order. */
export function toCoefficient(
  name: string,
  input: unknown,
  variables: readonly string[],
  params?: unknown,
): Coefficient {
  return coefficientOf(name, toExpression(name, input, variables, params) ?? (input as Callback), variables);
}

/** The coefficient of a formula that has been read, or of a callback. */
export function coefficientOf(
  name: string,
  definition: Expression | Callback,
  variables: readonly string[],
): Coefficient {
  const tree = typeof definition === "function" ? undefined : definition;
  const sampler = tree ? formulaSampler(tree, variables.length) : callbackSampler(definition as Callback);
  const sampleInto = (out: Float64Array, ...coordinates: Coordinate[]): Float64Array =>
    sampler(coordinates, out, (k, value) => {
      const place = variables.map((variable, j) => `${variable} = ${entry(coordinates[j], k)}`).join(", ");
      throw new ArgumentError(
        typeof value === "number" ? "NOT_FINITE" : "INVALID_ARGUMENT",
        `${name} must be a finite real number; got ${value instanceof Complex ? value : describe(value)} at ${place}`,
      );
    });
  const sample = (...coordinates: Coordinate[]): Float64Array => {
    const count = coordinates.find((coordinate) => typeof coordinate !== "number")?.length ?? 1;
    return sampleInto(new Float64Array(count), ...coordinates);
  };
  return {
    constant: tree && isReal(tree) ? tree.re : undefined,
    dependsOn: (variable) => tree === undefined || usesVariable(tree, variables.indexOf(variable)),
    sample,
    sampleInto,
    at: (...coordinates) => sample(...coordinates)[0],
  };
}

function usesVariable(tree: Expression, index: number): boolean {
  return reduceTree<boolean>(tree, (node, operands) =>
    node.kind === "variable" ? node.index === index : operands.includes(true),
  );
}

function entry(coordinate: Coordinate, k: number): number {
  return typeof coordinate === "number" ? coordinate : coordinate[k];
}

/** A spread call costs several times as much as a simple callback, so the usual counts are spelt out. */
function callAt(callback: Callback, at: Coordinate[], k: number): unknown {
  if (at.length === 1) return callback(entry(at[0], k));
  if (at.length === 2) return callback(entry(at[0], k), entry(at[1], k));
  if (at.length === 3) return callback(entry(at[0], k), entry(at[1], k), entry(at[2], k));
  return callback(...at.map((coordinate) => entry(coordinate, k)));
}

function callbackSampler(callback: Callback): Sampler {
  return (coordinates, values, refuse) => {
    for (let k = 0; k < values.length; k++) {
      const value = callAt(callback, coordinates, k);
      if (!Number.isFinite(value)) refuse(k, value);
      values[k] = value as number;
    }
    return values;
  };
}

function formulaSampler(tree: Expression, variableCount: number): Sampler {
  if (isReal(tree)) return (_, values) => values.fill(tree.re);
  const transform = compile(tree, variableCount);
  return (coordinates, values, refuse) =>
    withScratch((scratch) => {
      const count = values.length;
      const zeros = scratch.zeros(count);
      const at = coordinates.map(
        (coordinate): Split => ({ re: place(scratch, coordinate, count), im: zeros }),
      );
      const out = scratch.split(count);
      transform.evaluate(at, count, out);
      readDoubles(out.re, count, values);
      const imaginary = viewDoubles(out.im, count);
      for (let k = 0; k < count; k++) {
        if (!Number.isFinite(values[k])) refuse(k, values[k]);
        if (!(Math.abs(imaginary[k]) <= IMAGINARY_NOISE * Math.abs(values[k])))
          refuse(k, new Complex(values[k], imaginary[k]));
      }
      return values;
    });
}

function place(scratch: Scratch, coordinate: Coordinate, count: number): number {
  if (typeof coordinate !== "number") return scratch.copyIn(coordinate);
  const pointer = scratch.doubles(count);
  fillDoubles(pointer, count, coordinate);
  return pointer;
}
