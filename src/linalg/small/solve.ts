import { readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import { denseEntries } from "../entries.js";
import { storedFormat } from "../stored.js";
import { commonField, copyOf, identityMatrix, type SmallMatrix, transposed } from "./matrix.js";

/**
 * A⁻¹B by the dense LU, complex if either is.
 *
 * @throws SingularMatrixError if A is singular to working precision.
 */
export function solve(a: SmallMatrix, b: SmallMatrix, scratch: Scratch): SmallMatrix {
  const x = copyOf(b, commonField(a, b), scratch);
  withScratch((work) => {
    const rows = readDoubles(transposed(a, work).pointer, a.doubles);
    const solver = storedFormat(denseEntries(a.rows, rows, a.field)).solver(work);
    for (let j = 0; j < x.columns; j++) solver.solve(x.at(0, j), x.field);
  });
  return x;
}

export function inverse(a: SmallMatrix, scratch: Scratch): SmallMatrix {
  return solve(a, identityMatrix(a.rows, a.field, scratch), scratch);
}
