/** From the user's `forcing` to a `Forcing`. */
import { finite, finiteArray, isArrayLike, withinLimit } from "../../core/checks.js";
import { toCoefficient } from "../../formula/coefficient.js";
import { toExpression } from "../../formula/input.js";
import { doublesIn } from "../../linalg/operator.js";
import type { Scratch } from "../../wasm/scratch.js";
import type { ForcingTerm } from "../evolve-types.js";
import type { Shape } from "./chains.js";
import type { Forcing } from "./forcing.js";
import { ONE, readVector, TermReader } from "./read-terms.js";

const NAME = "problem.forcing";
const MOST_TERMS = 200;

/** `end` is the last time asked for. */
export function readForcing(
  input: unknown,
  shape: Shape,
  end: number,
  params: unknown,
  scratch: Scratch,
): Forcing {
  if (input === undefined) return { chains: [], terms: [] };
  if (typeof input === "function" && toExpression(NAME, input, ["t"], params) === undefined) {
    return { chains: [], terms: [], whole: checkedFunction(input as (t: number) => unknown, shape) };
  }
  const reader = new TermReader(shape, end, params, scratch);
  if (typeof input !== "object")
    reader.read(NAME, { vector: new Float64Array(shape.size).fill(1), time: input as string }, NAME);
  else if (!isArrayLike(input)) reader.read(NAME, input as ForcingTerm);
  else if (input.length === 0 || (typeof input[0] === "object" && input[0] !== null)) {
    withinLimit(`the number of terms of ${NAME}`, input.length, MOST_TERMS);
    for (let k = 0; k < input.length; k++) reader.read(`${NAME}[${k}]`, input[k] as ForcingTerm);
  } else if (
    Array.isArray(input) &&
    input.length <= doublesIn(shape.size, shape.field) &&
    input.some((entry) => typeof entry === "string" || typeof entry === "function")
  ) {
    const entries = input.map((entry, k) => toCoefficient(`${NAME}[${k}]`, entry, ["t"], params));
    const whole = checkedFunction((t) => entries.map((entry) => entry.constant ?? entry.at(t)), shape);
    return { chains: [], terms: [], whole };
  } else reader.builder.add(readVector(NAME, input, shape, scratch), ONE, 0, { re: 0, im: 0 });
  return { chains: reader.builder.chains, terms: reader.terms };
}

function checkedFunction(
  given: (t: number) => unknown,
  { size, field }: Shape,
): (t: number) => ArrayLike<number> {
  const doubles = doublesIn(size, field);
  const spread = new Float64Array(doubles);
  return (t) => {
    const value = given(t);
    const name = `${NAME}(${t})`;
    if (typeof value !== "number" && !(field === "complex" && isArrayLike(value) && value.length === size)) {
      return finiteArray(name, value, doubles);
    }
    const reals = typeof value === "number" ? undefined : finiteArray(name, value);
    for (let k = 0; k < size; k++) spread[doublesIn(k, field)] = reals ? reals[k] : finite(name, value);
    return spread;
  };
}
