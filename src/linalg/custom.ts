/** The format of a user's own operator. Its functions only ever see copies of the vectors in wasm memory. */
import {
  arrayOfLength,
  finiteArray,
  flag,
  integer,
  invalid,
  isArrayLike,
  knownKeys,
} from "../core/checks.js";
import type { ComplexLike } from "../core/complex.js";
import { ArgumentError } from "../core/errors.js";
import { closestWord } from "../core/spelling.js";
import { type Pointer, readDoubles, writeDoubles } from "../wasm/scratch.js";
import { byParts } from "./by-parts.js";
import { type Entries, SIZE_LIMIT } from "./entries.js";
import type { Format } from "./format.js";
import type { CustomOperator, ShiftedSolver, VectorMap } from "./matrix.js";
import { doublesIn, type Field, type LinearMap, type Solver } from "./operator.js";
import { storedFormat } from "./stored.js";
import { fromTriplets } from "./triplets.js";

/** The largest operator whose entries are recovered from its products. */
const PROBING_LIMIT = 5000;
const KEYS = ["size", "complex", "multiply", "multiplyAdjoint", "factorShifted"];

/** A user's function with its answer checked. The answer lasts until the next call. */
type Checked = (x: Float64Array) => ArrayLike<number>;

export function customFormat(name: string, operator: CustomOperator): Format {
  // An operator may keep data of its own, so only a key that resembles one of ours is taken for a slip.
  const slips = Object.keys(operator).filter((key) => key.length > 5 && closestWord(key, KEYS) !== undefined);
  knownKeys(name, Object.fromEntries(slips.map((key) => [key, true])), KEYS);
  const size = integer(`${name}.size`, operator.size, 1, SIZE_LIMIT);
  const field = flag(`${name}.complex`, operator.complex, false) ? "complex" : "real";
  const length = doublesIn(size, field);
  const multiply = checked(name, operator, "multiply", length);
  const adjoint =
    operator.multiplyAdjoint === undefined ? undefined : checked(name, operator, "multiplyAdjoint", length);
  if (operator.factorShifted !== undefined) requireFunction(`${name}.factorShifted`, operator.factorShifted);
  const map: LinearMap = {
    size,
    field,
    multiply: inMemory(size, field, multiply),
    multiplyAdjoint: adjoint && inMemory(size, field, adjoint),
  };
  let probed: Entries | undefined;
  const entries = (): Entries => {
    probed ??= probe(name, size, field, multiply);
    return probed;
  };
  const factor = (z: ComplexLike): Solver =>
    shiftedSolver(
      `${name}.factorShifted(z)`,
      operator.factorShifted?.({ re: z.re, im: z.im }),
      size,
      z.im === 0 ? field : "complex",
    );
  return {
    size,
    field,
    entries,
    linearMap: () => map,
    solver: (scratch) => storedFormat(entries()).solver(scratch),
    factor: () => storedFormat(entries()).factor(),
    operator: (mass) => (operator.factorShifted && !mass ? { ...map, mass: undefined, factor } : undefined),
  };
}

function requireFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw invalid(name, "a function", value);
}

function checked<Key extends string>(
  name: string,
  owner: Partial<Record<Key, VectorMap>>,
  key: Key,
  length: number,
): Checked {
  requireFunction(`${name}.${key}`, owner[key]);
  const label = `the result of ${name}.${key}`;
  let out: Float64Array | undefined;
  return (x) => {
    out = out?.fill(0) ?? new Float64Array(length);
    const returned: unknown = owner[key]?.(x, out);
    if (returned instanceof Promise) arrayOfLength(label, returned);
    return finiteArray(label, isArrayLike(returned) ? returned : out, length);
  };
}

function inMemory(size: number, own: Field, map: Checked): LinearMap["multiply"] {
  const length = doublesIn(size, own);
  const apply = (x: Pointer, y: Pointer): void => writeDoubles(y, map(readDoubles(x, length)));
  return (x, y, field) => (field === own ? apply(x, y) : byParts(size, x, y, (part) => apply(part, part)));
}

export function shiftedSolver(
  name: string,
  solver: ShiftedSolver | undefined,
  size: number,
  field: Field,
): Solver {
  if (typeof solver !== "object" || solver === null)
    throw invalid(name, "an object with a solve function", solver);
  const inPlace = (key: keyof ShiftedSolver): Solver["solve"] => {
    const map = inMemory(size, field, checked(name, solver, key, doublesIn(size, field)));
    return (x, kind) => map(x, x, kind);
  };
  return {
    field,
    solve: inPlace("solve"),
    solveAdjoint: solver.solveAdjoint === undefined ? undefined : inPlace("solveAdjoint"),
  };
}

/** Reads the columns off the products with the unit vectors. */
function probe(name: string, size: number, field: Field, multiply: Checked): Entries {
  if (size > PROBING_LIMIT) {
    throw new ArgumentError(
      "UNSUPPORTED",
      `${name} is an operator of size ${size}, and its entries are needed, which are recovered from products ` +
        `only up to size ${PROBING_LIMIT}; pass a stored matrix, or give it factorShifted and use no mass matrix`,
    );
  }
  const width = doublesIn(1, field);
  const rows: number[] = [];
  const columns: number[] = [];
  const values: number[] = [];
  const unit = new Float64Array(width * size);
  for (let j = 0; j < size; j++) {
    unit.fill(0)[width * j] = 1;
    const column = multiply(unit);
    for (let i = 0; i < size; i++) {
      if (column[width * i] === 0 && column[width * i + width - 1] === 0) continue;
      rows.push(i);
      columns.push(j);
      for (let part = 0; part < width; part++) values.push(column[width * i + part]);
    }
  }
  return fromTriplets(size, rows, columns, values, field);
}
