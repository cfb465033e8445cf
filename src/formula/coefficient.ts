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
import type { Formula } from "./formula.js";
import { compile, toExpression } from "./input.js";
import { reduceTree } from "./tree.js";

/** An imaginary part up to this share of the real part is taken for rounding error. */
const IMAGINARY_NOISE = 1e-12;

/** A real function: a constant, the text of a formula, a `Formula`, or a callback of real numbers. */
export type CoefficientInput = number | string | Formula | ((...coordinates: number[]) => number);

/** The values of one variable: one for each point, or one number for all of them. */
export type Coordinate = ArrayLike<number> | number;

export interface Coefficient {
  /** The value, if it is known to be the same everywhere. */
  readonly constant: number | undefined;
  /** False only if the function is known not to change with the variable; a callback always may. */
  dependsOn(variable: string): boolean;
  /** A new array of the values at a batch of points. The coordinates that are arrays have one length. */
  sample(...coordinates: Coordinate[]): Float64Array;
  at(...coordinates: number[]): number;
}

/** Returns the values at `count` points, and calls `refuse` for one that is not a finite real number. */
type Sampler = (
  coordinates: Coordinate[],
  count: number,
  refuse: (k: number, value: unknown) => never,
) => Float64Array;

/** Checks and prepares the argument called `name`, a function of `variables` in that order. */
export function toCoefficient(
  name: string,
  input: unknown,
  variables: readonly string[],
  params?: unknown,
): Coefficient {
  const tree = toExpression(name, input, variables, params);
  const sampler = tree
    ? formulaSampler(tree, variables.length)
    : callbackSampler(input as (...point: number[]) => unknown);
  const sample = (...coordinates: Coordinate[]): Float64Array => {
    const count = coordinates.find((coordinate) => typeof coordinate !== "number")?.length ?? 1;
    return sampler(coordinates, count, (k, value) => {
      const place = variables.map((variable, j) => `${variable} = ${entry(coordinates[j], k)}`).join(", ");
      throw new ArgumentError(
        typeof value === "number" ? "NOT_FINITE" : "INVALID_ARGUMENT",
        `${name} must be a finite real number; got ${value instanceof Complex ? value : describe(value)} at ${place}`,
      );
    });
  };
  return {
    constant: tree && isReal(tree) ? tree.re : undefined,
    dependsOn: (variable) => tree === undefined || usesVariable(tree, variables.indexOf(variable)),
    sample,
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

function callbackSampler(callback: (...point: number[]) => unknown): Sampler {
  return (coordinates, count, refuse) => {
    const values = new Float64Array(count);
    const point = coordinates.map(() => 0);
    for (let k = 0; k < count; k++) {
      for (let j = 0; j < point.length; j++) point[j] = entry(coordinates[j], k);
      const value = callback(...point);
      if (!Number.isFinite(value)) refuse(k, value);
      values[k] = value as number;
    }
    return values;
  };
}

function formulaSampler(tree: Expression, variableCount: number): Sampler {
  if (isReal(tree)) return (_, count) => new Float64Array(count).fill(tree.re);
  const transform = compile(tree, variableCount);
  return (coordinates, count, refuse) =>
    withScratch((scratch) => {
      const zeros = scratch.zeros(count);
      const at = coordinates.map(
        (coordinate): Split => ({ re: place(scratch, coordinate, count), im: zeros }),
      );
      const out = scratch.split(count);
      transform.evaluate(at, count, out);
      const values = readDoubles(out.re, count);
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
