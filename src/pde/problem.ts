/** From the user's problem for `evolve` to a system in wasm memory. */
import { arrayOfLength, invalid, knownKeys } from "../core/checks.js";
import { formatsOf } from "../linalg/bridge.js";
import { storedOperator } from "../linalg/direct/shifted.js";
import type { Entries } from "../linalg/entries.js";
import { formatBehind } from "../linalg/format.js";
import type { Operator } from "../linalg/operator.js";
import { diagonalsBehind } from "../linalg/toeplitz/format.js";
import type { Scratch } from "../wasm/scratch.js";
import type { EvolveProblem } from "./evolve-types.js";
import { readForcing } from "./forcing/read.js";
import { readVector } from "./forcing/read-terms.js";
import { enclosureOf } from "./krylov/enclosure.js";
import { toeplitzEnclosure } from "./krylov/toeplitz-enclosure.js";
import type { Problem } from "./methods/task.js";

/** Up to this size, the entries of an operator that cannot factor itself are worth recovering from its products. */
const PROBED_SIZE = 1000;
/** Up to this size, those of a structured matrix are worth spelling out for what they show of the spectrum. */
const SPELLED_SIZE = 200;

/** `end` is the last time asked for. */
export function readProblem(problem: EvolveProblem, end: number, params: unknown, scratch: Scratch): Problem {
  knownKeys("problem", problem, ["matrix", "initial", "mass", "forcing"]);
  const [matrix, mass] = formatsOf("problem.matrix", problem.matrix, problem.mass);
  const { size } = matrix;
  const { length } = arrayOfLength("problem.initial", problem.initial);
  if (length !== size && length !== 2 * size) {
    throw invalid(
      "problem.initial",
      `an array of length ${size}, or ${2 * size} if complex`,
      problem.initial,
      "SIZE_MISMATCH",
    );
  }
  const complex = length > size || matrix.field === "complex" || mass?.field === "complex";
  const shape = { size, field: complex ? "complex" : "real" } as const;
  const initial = readVector("problem.initial", problem.initial, shape, scratch);
  const forcing = readForcing(problem.forcing, shape, end, params, scratch);

  const own = matrix.operator?.(mass, scratch);
  const custom = formatBehind(problem.matrix) === undefined && "multiply" in problem.matrix;
  const productsOnly = own === undefined && custom && size > PROBED_SIZE;
  const spelled = own === undefined ? !productsOnly : !custom && size <= SPELLED_SIZE;
  const entries: [Entries, Entries | undefined] | undefined = spelled
    ? [matrix.entries(), mass?.entries()]
    : undefined;
  let stored: Operator | undefined;
  const factored = (): Operator =>
    (stored ??= own ?? storedOperator(...(entries ?? [matrix.entries(), mass?.entries()]), scratch));
  const operator: Operator = productsOnly
    ? {
        ...matrix.linearMap(scratch),
        mass: mass?.linearMap(scratch),
        factor: (z, memory) => factored().factor(z, memory),
      }
    : factored();
  const diagonals = mass === undefined ? diagonalsBehind(matrix) : undefined;
  const system = {
    operator,
    field: shape.field,
    initial,
    enclosure: diagonals && own ? toeplitzEnclosure(diagonals) : entries && enclosureOf(...entries),
    productsOnly: productsOnly ? { massSolver: mass?.solver(scratch) } : undefined,
  };
  return { system, shape, forcing, entries, massSolver: (memory) => mass?.solver(memory) };
}
