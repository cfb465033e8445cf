/** What stands behind the public Toeplitz and circulant matrices. */
import { Resident } from "../../wasm/resident.js";
import { type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import type { Format } from "../format.js";
import type { Field, LinearMap, Operator, Solver } from "../operator.js";
import { storedFormat } from "../stored.js";
import { circulantSolver } from "./circulant.js";
import {
  embeddingLength,
  leadingBlock,
  type Spectrum,
  termsIn,
  writeEmbedding,
  writeSpectrum,
} from "./convolution.js";
import {
  constantDiagonals,
  type Diagonals,
  shiftedDiagonals,
  spelledOut,
  storedCount,
  stretchOf,
  wrappedDiagonals,
} from "./diagonals.js";
import { ToeplitzStrategy } from "./solver.js";

/** Up to this many entries a row in its factors, a matrix is quicker stored than transformed. */
const SHORT_ROW = 64;
const MOST_STORED = 2 ** 24;

interface ToeplitzFormat extends Format {
  readonly diagonals: Diagonals;
  readonly circulant: boolean;
}

export function diagonalsBehind(format: Format): Diagonals | undefined {
  return (format as Partial<ToeplitzFormat>).diagonals;
}

export function isCirculant(format: Format): boolean {
  return (format as Partial<ToeplitzFormat>).circulant === true;
}

export function toeplitzFormat(diagonals: Diagonals): Format {
  const { size, field } = diagonals;
  if (storedCount(diagonals) <= Math.min(SHORT_ROW * size, MOST_STORED)) {
    const stored: ToeplitzFormat = { ...storedFormat(spelledOut(diagonals)), diagonals, circulant: false };
    return stored;
  }
  const strategy = new ToeplitzStrategy(diagonals);
  const linearMap = keptMap(size, embeddingLength(diagonals), field, (spectrum) =>
    writeEmbedding(diagonals, spectrum),
  );
  return structured(diagonals, false, linearMap, (scratch) => strategy.solverIn(scratch));
}

/** Takes over `column`, which must not change afterwards. */
export function circulantFormat(column: Float64Array, field: Field): Format {
  const diagonals = wrappedDiagonals(column, field);
  const { size } = diagonals;
  const linearMap = keptMap(size, size, field, (spectrum) =>
    withScratch((scratch) => writeSpectrum(scratch.copyIn(column), spectrum)),
  );
  return structured(diagonals, true, linearMap, (scratch) => circulantSolver(column, field, scratch));
}

/** The leading block of a circulant whose eigenvalues stay cached from one call to the next. */
function keptMap(
  size: number,
  length: number,
  field: Field,
  write: (spectrum: Spectrum) => void,
): Format["linearMap"] {
  const at = (eigenvalues: Pointer): Spectrum => ({ length, field, eigenvalues });
  const resident = new Resident(16 * termsIn(length, field), (pointer) => write(at(pointer)));
  return (scratch) => leadingBlock(at(scratch.pin(resident)), size);
}

function structured(
  diagonals: Diagonals,
  circulant: boolean,
  linearMap: (scratch: Scratch) => LinearMap,
  solver: (scratch: Scratch) => Solver,
): ToeplitzFormat {
  const format: ToeplitzFormat = {
    size: diagonals.size,
    field: diagonals.field,
    diagonals,
    circulant,
    linearMap,
    solver,
    entries: () => spelledOut(diagonals),
    factor: () => {
      withScratch(solver);
      return solver;
    },
    operator: (mass, scratch) => shiftedOperator(format, mass, scratch),
  };
  return format;
}

/** z·M − A is Toeplitz, or circulant, if M and A both are. */
function shiftedOperator(
  a: ToeplitzFormat,
  mass: Format | undefined,
  scratch: Scratch,
): Operator | undefined {
  const massDiagonals = mass && (diagonalsBehind(mass) ?? constantDiagonals(mass.entries()));
  if (mass !== undefined && massDiagonals === undefined) return undefined;
  const circulant = a.circulant && (mass === undefined || isCirculant(mass));
  return {
    ...a.linearMap(scratch),
    field: mass?.field === "complex" ? "complex" : a.field,
    mass: mass?.linearMap(scratch),
    factor: (z, inner) => {
      const shifted = shiftedDiagonals(z, massDiagonals, a.diagonals);
      return circulant
        ? circulantSolver(stretchOf(shifted, 0, a.size - 1), shifted.field, inner)
        : new ToeplitzStrategy(shifted).solverIn(inner);
    },
  };
}
