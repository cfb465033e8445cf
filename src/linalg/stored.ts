/** The format of the matrices whose entries are stored: tridiagonal, banded, dense and sparse. */
import { kernels } from "../wasm/kernels.js";
import { Resident } from "../wasm/resident.js";
import {
  copyDoubles,
  type Pointer,
  readDoubles,
  type Scratch,
  withScratch,
  writeDoubles,
} from "../wasm/scratch.js";
import { type Factors, factorPlaced, isTridiagonal, singular, solverFrom } from "./direct/lu.js";
import { type Placed, placedBytes, placedMap, writeEntries } from "./direct/placed.js";
import { isStreamable, solveStreamed } from "./direct/streamed.js";
import { type Entries, narrowed } from "./entries.js";
import { type Format, matrixFrom } from "./format.js";
import type { Matrix } from "./matrix.js";
import { doublesIn, type Field, type Solver } from "./operator.js";
import { matchRows, needsMatching, withRows } from "./ordering/matching.js";

type Solving = Pick<Format, "solver" | "factor">;

/** A public matrix that takes over `entries`, which must not change afterwards. */
export function storedMatrix(entries: Entries): Matrix {
  return matrixFrom(storedFormat(entries));
}

export function storedFormat(given: Entries): Format {
  const entries = narrowed(given);
  const placed = residence(entries);
  let solving: Solving | undefined;
  const prepared = (): Solving => {
    solving ??= matchedSolving(entries) ?? directSolving(entries, placed);
    return solving;
  };
  return {
    size: entries.size,
    field: entries.field,
    entries: () => entries,
    linearMap: (scratch) => placedMap(placed(scratch)),
    solver: (scratch) => prepared().solver(scratch),
    factor: () => prepared().factor(),
    solveOnce: isStreamable(entries) ? (b, x) => solveStreamed(entries, b, x) : undefined,
  };
}

function residence(entries: Entries): (scratch: Scratch) => Placed {
  const resident = new Resident(placedBytes(entries), (pointer) => writeEntries(entries, pointer));
  return (scratch) => ({ layout: entries, header: scratch.pin(resident) });
}

function directSolving(entries: Entries, placed: (scratch: Scratch) => Placed): Solving {
  const factorIn = (scratch: Scratch): Factors => factorPlaced(placed(scratch), () => "the matrix", scratch);
  const solverIn = (factors: Factors, scratch: Scratch): Required<Solver> =>
    solverFrom(entries, factors, isTridiagonal(factors) ? undefined : placed(scratch), scratch);
  return {
    solver: (scratch) => solverIn(factorIn(scratch), scratch),
    factor: () =>
      withScratch((temporary) => {
        const factors = factorIn(temporary);
        const copy = readDoubles(factors.block, factors.bytes / 8);
        const kept = new Resident(factors.bytes, (pointer) => writeDoubles(pointer, copy));
        return (scratch) => solverIn({ ...factors, block: scratch.pin(kept) }, scratch);
      }),
  };
}

/** Solves through P·A, for a sparse matrix that is better off with its rows in another order. */
function matchedSolving(entries: Entries): Solving | undefined {
  if (entries.format !== "sparse" || !needsMatching(entries)) return undefined;
  const order = matchRows(entries);
  if (order === undefined) throw singular("the matrix");
  const matched = narrowed(withRows(entries, order));
  const inner = directSolving(matched, residence(matched));
  return {
    solver: (scratch) => reordered(inner.solver(scratch), order, scratch),
    factor: () => {
      const solverIn = inner.factor();
      return (scratch) => reordered(solverIn(scratch), order, scratch);
    },
  };
}

function reordered(solver: Solver, order: Int32Array, scratch: Scratch): Solver {
  const rows = scratch.copyInIntegers(order);
  const copy = scratch.doubles(2 * order.length);
  const permute = (x: Pointer, field: Field, back: boolean): void => {
    copyDoubles(x, copy, doublesIn(order.length, field));
    kernels().permuteEntries(x, copy, rows, order.length, doublesIn(1, field), back);
  };
  return {
    field: solver.field,
    solve(x, field): void {
      permute(x, field, false);
      solver.solve(x, field);
    },
    solveAdjoint(x, field): void {
      solver.solveAdjoint?.(x, field);
      permute(x, field, true);
    },
  };
}
