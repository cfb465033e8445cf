/**
 * Argument checks. Each takes the argument's name as the user wrote it ("settings.tolerance") and its
 * value, and returns the value, typed, or throws an error that says what was found and what is allowed.
 */
import { ArgumentError, type ErrorCode, LimitError } from "./errors.js";
import { closestWord } from "./spelling.js";

/** A short description of any value, for a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (isArrayLike(value)) return `an array of length ${value.length}`;
  if (value instanceof Promise) return "a promise";
  if (value instanceof Map) return "a Map";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** The error "`name` must be `allowed`; got `value`". */
export function invalid(
  name: string,
  allowed: string,
  value: unknown,
  code: ErrorCode = "INVALID_ARGUMENT",
): ArgumentError {
  return new ArgumentError(code, `${name} must be ${allowed}; got ${describe(value)}`);
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== "object" || value === null) return false;
  const { length } = value as ArrayLike<unknown>;
  return Number.isInteger(length) && length >= 0;
}

/** Whether `value` is an object that holds its contents as keys, as an array, a `Map` or a promise does not. */
export function isRecord(value: unknown): value is object {
  return (
    typeof value === "object" && value !== null && !(Symbol.iterator in value || value instanceof Promise)
  );
}

export function finite(name: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  throw invalid(
    name,
    "a finite number",
    value,
    typeof value === "number" ? "NOT_FINITE" : "INVALID_ARGUMENT",
  );
}

export function positive(name: string, value: unknown): number {
  if (finite(name, value) > 0) return value as number;
  throw invalid(name, "greater than 0", value);
}

export function nonNegative(name: string, value: unknown): number {
  if (finite(name, value) >= 0) return value as number;
  throw invalid(name, "0 or greater", value);
}

/** A number in [low, high]. */
export function between(name: string, value: unknown, low: number, high: number): number {
  if (finite(name, value) >= low && (value as number) <= high) return value as number;
  throw invalid(name, `between ${low} and ${high}`, value);
}

/** A whole number of at least `least`. One above `limit` raises a `LimitError`. */
export function integer(
  name: string,
  value: unknown,
  least: number,
  limit = Number.MAX_SAFE_INTEGER,
): number {
  if (!Number.isInteger(value) || (value as number) < least) {
    throw invalid(name, `a whole number, ${least} or greater`, value);
  }
  return withinLimit(name, value as number, limit);
}

/** Refuses a size above a stated limit. Call it before allocating. */
export function withinLimit(name: string, size: number, limit: number): number {
  if (size <= limit) return size;
  throw new LimitError("LIMIT_EXCEEDED", `${name} is ${size}; the limit is ${limit}`);
}

/** A boolean, or `fallback` if the setting was left out. */
export function flag(name: string, value: unknown, fallback: boolean): boolean {
  if (value === undefined) return fallback;
  if (typeof value === "boolean") return value;
  throw invalid(name, "true or false", value);
}

export function oneOf<const Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw invalid(name, `one of ${choices.map(describe).join(", ")}`, value);
}

/** `settings.method`, which must be read before the other keys can be checked. */
export function methodOf<const Name extends string>(
  settings: unknown,
  names: readonly Name[],
  fallback: Name,
): Name {
  if (typeof settings !== "object" || settings === null) throw invalid("settings", "an object", settings);
  return oneOf("settings.method", (settings as { method?: unknown }).method ?? fallback, names);
}

/** Checks that `value` is an object with no keys but `known`, so that a misspelt setting is an error. */
export function knownKeys<T>(name: string, value: T, known: readonly string[]): T {
  if (!isRecord(value)) throw invalid(name, "an object", value);
  for (const key of Object.keys(value)) {
    if (known.includes(key)) continue;
    const guess = closestWord(key, known);
    const hint = guess === undefined ? "" : ` Did you mean "${guess}"?`;
    throw new ArgumentError(
      "UNKNOWN_SETTING",
      `${name} has no key ${describe(key)}.${hint} The keys are: ${known.join(", ")}`,
    );
  }
  return value;
}

/** An array or typed array, of `length` entries if that is given. The entries are not looked at. */
export function arrayOfLength(name: string, value: unknown, length?: number): ArrayLike<number> {
  if (!isArrayLike(value)) throw invalid(name, "an array of numbers", value);
  if (length === undefined || value.length === length) return value as ArrayLike<number>;
  throw invalid(name, `an array of length ${length}`, value, "SIZE_MISMATCH");
}

/** As `arrayOfLength`, and every entry must be a finite number. */
export function finiteArray(name: string, value: unknown, length?: number): ArrayLike<number> {
  const array = arrayOfLength(name, value, length);
  for (let i = 0; i < array.length; i++) {
    if (!Number.isFinite(array[i])) finite(`${name}[${i}]`, array[i]);
  }
  return array;
}

/** The caller's `out` array if there is one, or else a new array. */
export function outputArray(name: string, out: unknown, length: number): Float64Array {
  if (out === undefined) return new Float64Array(length);
  // The tag, unlike instanceof, also recognises an array from another realm.
  if (!ArrayBuffer.isView(out) || (out as Float64Array)[Symbol.toStringTag] !== "Float64Array") {
    throw invalid(name, "a Float64Array", out);
  }
  return arrayOfLength(name, out, length) as Float64Array;
}

/** A setting that may be left out, checked by `check`. It takes the bare `key`, without "settings.". */
export function optional<T>(
  key: string,
  value: unknown,
  check: (name: string, value: unknown) => T,
): T | undefined {
  return value === undefined ? undefined : check(`settings.${key}`, value);
}

/** The argument t: one time, or an array of at most `limit`. None may be negative. */
export function checkTimes(when: unknown, limit: number): ArrayLike<number> {
  if (typeof when === "number") return [nonNegative("t", when)];
  if (!isArrayLike(when)) throw invalid("t", "a number or an array of numbers", when);
  withinLimit("the number of times", when.length, limit);
  const times = finiteArray("t", when);
  for (let k = 0; k < times.length; k++) if (times[k] < 0) nonNegative(`t[${k}]`, times[k]);
  return times;
}
