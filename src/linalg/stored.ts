/** The format of the matrices whose entries are stored: tridiagonal, banded, dense and sparse. */
import { Resident } from "../wasm/resident.js";
import { readDoubles, type Scratch, withScratch, writeDoubles } from "../wasm/scratch.js";
import { type Factors, factorPlaced, solverFrom } from "./direct/lu.js";
import { type Placed, placedBytes, placedMap, writeEntries } from "./direct/placed.js";
import { type Entries, narrowed } from "./entries.js";
import { type Format, matrixFrom } from "./format.js";
import type { Matrix } from "./matrix.js";
import type { Solver } from "./operator.js";

/** A public matrix that takes over `entries`, which must not change afterwards. */
export function storedMatrix(entries: Entries): Matrix {
  return matrixFrom(storedFormat(entries));
}

export function storedFormat(given: Entries): Format {
  const entries = narrowed(given);
  const resident = new Resident(placedBytes(entries), (pointer) => writeEntries(entries, pointer));
  const placed = (scratch: Scratch): Placed => ({ layout: entries, header: scratch.pin(resident) });
  const factorIn = (scratch: Scratch): Factors => factorPlaced(placed(scratch), () => "the matrix", scratch);
  const solverIn = (factors: Factors, scratch: Scratch): Solver =>
    solverFrom(entries, factors, factors.kind === "tridiagonal" ? undefined : placed(scratch), scratch);
  return {
    size: entries.size,
    field: entries.field,
    entries: () => entries,
    linearMap: (scratch) => placedMap(placed(scratch)),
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
