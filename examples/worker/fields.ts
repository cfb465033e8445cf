/** As much checking of a request's shape as it takes to size the work. The library checks the rest. */
import { ArgumentError } from "bromwich";

export function invalid(name: string, allowed: string): ArgumentError {
  return new ArgumentError("INVALID_ARGUMENT", `${name} must be ${allowed}`);
}

/** `value` as an object. Other keys than `known` are refused, so that no setting of the library can lift a bound. */
export function fieldsOf<Key extends string>(
  name: string,
  value: unknown,
  known: readonly Key[],
): Partial<Record<Key, unknown>> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw invalid(name, "an object");
  const stray = Object.keys(value).find((key) => !known.includes(key as Key));
  if (stray === undefined) return value;
  throw new ArgumentError(
    "UNKNOWN_SETTING",
    `${name} has the unknown key ${JSON.stringify(stray)}; this service takes ${known.join(", ")}`,
  );
}

/** How many numbers `value` holds. The library would take `{ "length": 1e6 }` for an array too. */
export function countOf(name: string, value: unknown): number {
  if (typeof value === "number") return 1;
  if (Array.isArray(value) && value.every((entry) => typeof entry === "number")) return value.length;
  throw invalid(name, "a number or an array of numbers");
}
