/**
 * Arguments and results on their way between threads. Posting keeps plain data, but not the class of a `Complex`
 * or the functions of a `Matrix` or a `Formula`. Each of these goes as a `Map` from its kind to the data that
 * makes it again. A user's own `Map` is never packed, so the two cannot be confused.
 */
import { Complex } from "../core/complex.js";
import { type FormulaSettings, formula, formulaRecipe } from "../formula/formula.js";
import type { Entries } from "../linalg/entries.js";
import { type Format, formatBehind, matrixFrom } from "../linalg/format.js";
import type { Matrix } from "../linalg/matrix.js";
import { storedMatrix } from "../linalg/stored.js";
import { type Diagonals, stretchOf } from "../linalg/toeplitz/diagonals.js";
import { circulantFormat, diagonalsBehind, isCirculant, toeplitzFormat } from "../linalg/toeplitz/format.js";

/** No problem nests as deeply as this, so it is reached only round a cycle. */
const DEEPEST = 16;
/** A longer array is not worth a walk before the call has checked its length. */
const LONGEST = 2 ** 24;

const MAKERS = {
  complex: ([re, im]: [number, number]): Complex => new Complex(re, im),
  formula: (recipe: [string, FormulaSettings]): unknown => formula(...recipe),
  stored: (entries: Entries): Matrix => storedMatrix(entries),
  toeplitz: (diagonals: Diagonals): Matrix => matrixFrom(toeplitzFormat(diagonals)),
  circulant: (diagonals: Diagonals): Matrix =>
    matrixFrom(circulantFormat(stretchOf(diagonals, 0, diagonals.size - 1), diagonals.field)),
};

type Kind = keyof typeof MAKERS;

/** The copies made so far, so that an array which many problems share is copied and posted once. */
export type Copies = Map<object, unknown>;

/** What `pack` gives for a callback, or anything else that cannot be posted. */
export const UNPOSTABLE: unique symbol = Symbol("unpostable");

/** A copy of `value` that can be posted, or `UNPOSTABLE`. */
export function pack(value: unknown, copies: Copies = new Map()): unknown {
  try {
    return mapLeaves(value, packLeaf, copies, 0);
  } catch {
    return UNPOSTABLE;
  }
}

export function unpack(packed: unknown): unknown {
  return mapLeaves(packed, unpackLeaf, new Map(), 0);
}

/** A copy of the plain data in `value`, around the callbacks and other objects that it holds. */
export function snapshot(value: unknown, copies: Copies): unknown {
  return mapLeaves(value, (leaf) => (isTypedArray(leaf) ? leaf.slice() : leaf), copies, 0);
}

function packLeaf(leaf: object): unknown {
  if (isTypedArray(leaf)) return leaf.slice();
  if (leaf instanceof Complex) return recipe("complex", [leaf.re, leaf.im]);
  const format = formatBehind(leaf);
  if (format !== undefined) return matrixRecipe(format);
  const text = formulaRecipe(leaf);
  if (text !== undefined) return recipe("formula", text);
  throw UNPOSTABLE;
}

function unpackLeaf(leaf: object): unknown {
  if (ArrayBuffer.isView(leaf)) return leaf;
  const [[kind, data]] = leaf as Map<Kind, never>;
  return MAKERS[kind](data);
}

function recipe<K extends Kind>(kind: K, data: Parameters<(typeof MAKERS)[K]>[0]): Map<Kind, unknown> {
  return new Map([[kind, data]]);
}

function matrixRecipe(format: Format): Map<Kind, unknown> {
  const diagonals = diagonalsBehind(format);
  if (diagonals === undefined) return recipe("stored", format.entries());
  return recipe(isCirculant(format) ? "circulant" : "toeplitz", diagonals);
}

/** Copies arrays and plain objects, and takes every other object through `mapLeaf`. */
function mapLeaves(
  value: unknown,
  mapLeaf: (leaf: object) => unknown,
  copies: Copies,
  depth: number,
): unknown {
  if (typeof value === "symbol") return mapLeaf(value as never);
  if (value === null || (typeof value !== "object" && typeof value !== "function")) return value;
  let copy = copies.get(value);
  if (copy !== undefined) return copy;
  const inner = (part: unknown): unknown => mapLeaves(part, mapLeaf, copies, depth + 1);
  if (depth < DEEPEST && Array.isArray(value) && value.length <= LONGEST) copy = value.map(inner);
  else if (depth < DEEPEST && isLiteral(value)) {
    copy = Object.fromEntries(Object.entries(value).map(([key, part]) => [key, inner(part)]));
  } else copy = mapLeaf(value);
  copies.set(value, copy);
  return copy;
}

/**
 * Whether `value` is an object literal, of this realm or another. A matrix or a preconditioner does not count,
 * since its methods belong to the very object.
 */
export function isLiteral(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null || "multiply" in value || "solve" in value) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function isTypedArray(value: object): value is Float64Array {
  return ArrayBuffer.isView(value) && "slice" in value;
}
