/** Ways to spoil one part of a call's arguments, at any depth. */

/** The keys from the list of arguments down to a part. `RESULT` steps into what a callback returns. */
export type Path = readonly (string | number)[];
const RESULT = "()";

const isRecord = (value: unknown): value is object =>
  typeof value === "object" &&
  value !== null &&
  Object.getPrototypeOf(value) === Object.prototype &&
  !Object.isFrozen(value);

/** Every part of `value`. Of a list of numbers, only the ends. */
export function pathsIn(value: unknown, path: Path = []): Path[] {
  if (typeof value === "function") return [[...path, RESULT]];
  if (!Array.isArray(value) && !isRecord(value)) return [];
  const isLong = path.length > 0 && Array.isArray(value) && value.length > 2;
  const keys = isLong ? [0, value.length - 1] : Object.keys(value);
  return keys.flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])]);
}

/** A copy of `value` with `change` applied to the part at `path`. */
export function changed(value, [key, ...rest]: Path, change: (part: unknown) => unknown) {
  if (key === undefined) return change(value);
  if (key === RESULT) return (...args) => change(value(...args));
  const copy = Array.isArray(value) ? [...value] : { ...value };
  copy[key] = changed(value[key], rest, change);
  return copy;
}

export type Spoiler = (part) => unknown;

/** What is never a valid stand-in for a number, an array or an object. */
export const NONSENSE: Record<string, Spoiler> = {
  NaN: () => Number.NaN,
  null: () => null,
  "empty text": () => "",
  text: () => "no such thing",
  "an inherited key": () => "constructor",
  bigint: () => 1n,
  symbol: () => Symbol("bad"),
  promise: () => Promise.resolve(1),
  "{ length: 2**40 }": () => ({ length: 2 ** 40 }),
  "{ length: 1e6 }": () => ({ length: 1e6 }),
  "{ length: -1 }": () => ({ length: -1 }),
  "a huge array of holes": () => new Array(2 ** 32 - 1),
  "an array of holes": (part) => new Array(part?.length || 2),
  "an array of nulls": (part) => new Array(part?.length || 2).fill(null),
  "an array of NaN": (part) => new Float64Array(part?.length || 2).fill(Number.NaN),
  "an array of bigints": (part) => new BigInt64Array(part?.length || 2),
  "an unknown key": (part) => (isRecord(part) ? { ...part, noSuchKey: 1 } : { noSuchKey: 1 }),
};

/** What is valid in some places, and an error or a hard case in others. */
export const ODDITIES: Record<string, Spoiler> = {
  undefined: () => undefined,
  true: () => true,
  "digits as text": () => "1",
  "{}": () => ({}),
  "an object with no prototype": () => Object.create(null),
  "a map": () => new Map([["k", 1]]),
  "[]": () => [],
  "[[]]": () => [[]],
  "a function that gives nothing": () => () => {},
  "wrapped in an array": (part) => [part],
  "one shorter": (part) => (part?.slice ? part.slice(1) : []),
  "one longer": (part) =>
    Array.isArray(part) || ArrayBuffer.isView(part) ? [...part, part[0]] : [part, part],
  "a bare array-like": (part) =>
    Array.isArray(part) ? { ...part, length: part.length } : { 0: part, length: 1 },
  ...Object.fromEntries(
    [
      Infinity,
      -Infinity,
      0,
      -1,
      0.5,
      1e9,
      -1e9,
      2 ** 53,
      1e300,
      -1e300,
      Number.MAX_VALUE,
      1e-300,
      Number.MIN_VALUE,
    ].map((x) => [x, () => x]),
  ),
};
