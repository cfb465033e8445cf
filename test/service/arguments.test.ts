import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { BromwichError, invert, weeksExpansion } from "bromwich";
import { dense } from "bromwich/linalg";
import { createPool } from "bromwich/parallel";
import { bivariate, distribution } from "bromwich/probability";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectWithin, maxDifference } from "../support/numbers.js";
import type { Call } from "./calls/call.js";
import { CALLS } from "./calls/index.js";
import { changed, NONSENSE, ODDITIES, type Path, pathsIn } from "./spoil.js";
import { withBoundedWork } from "./work.js";

/** Set RUNS to try more ways of spoiling each call. */
const RUNS = Number(process.env.RUNS ?? 12);
const SPOILERS = { ...NONSENSE, ...ODDITIES };

/** The numbers that a result is for. */
function numbersIn(result): number[] {
  if (typeof result === "number") return [result];
  if (ArrayBuffer.isView(result) || Array.isArray(result)) return Array.from(result).flatMap(numbersIn);
  const keys = ["value", "values", "snapshots", "slices", "price", "prices", "volatility", "volatilities"];
  return [...keys, "coefficients", "re", "im", "step"].flatMap((key) => numbersIn(result[key] ?? []));
}

/** The result of the call with one part changed, or undefined if the library refuses it. */
async function attempt({ run, args }: Call, path: Path, change) {
  try {
    return await withBoundedWork(() => run(...changed(args, path, change)));
  } catch (error) {
    if (error instanceof BromwichError) return undefined;
    // Without its setting, this callback gets one argument for its two, and the error is its own.
    if (error.stack.split("\n")[1].includes("/calls/")) return undefined;
    throw error;
  }
}

/** Whether the part only steers the method, so that every converged result must be the same. */
function isSteering({ title }: Call, [position, key]: Path): boolean {
  const changesAnswer = [undefined, "params", "complex", "components", "jumps"].includes(key);
  return /^(invert|evolve|expm|price)\b/.test(title) && position === "2" && !changesAnswer;
}

async function expectRefusedOrRight(call: Call, sound, path: Path, name: string) {
  const result = await attempt(call, path, SPOILERS[name]);
  if (result === undefined) return;
  if (result.converged === false) return void expect(result.warnings).not.toEqual([]);
  // As with Math, NaN and Infinity may go into arithmetic and come out of it.
  if (/^(Complex|[fF]ormula)/.test(call.title) && typeof SPOILERS[name]() === "number") return;

  const numbers = numbersIn(result);
  expect(numbers.filter(Number.isNaN)).toEqual([]);
  expect(result.error ?? 0).toBeLessThan(Infinity);
  if (name in NONSENSE && !isDeepStrictEqual(numbers, sound.numbers)) {
    // Nonsense may only be passed over, as if it had been left out.
    expect(numbers).toEqual(numbersIn((await attempt(call, path, () => undefined)) ?? []));
  }
  if (isSteering(call, path)) {
    expect(maxDifference(numbers, sound.numbers)).toBeLessThanOrEqual(result.error + sound.error + 1e-14);
  }
}

describe.each(Object.entries(CALLS))("%s", (_, calls) => {
  it.each(calls)("$title refuses a spoilt argument or is right, and works afterwards", async (call) => {
    const result = await call.run(...call.args);
    const sound = { numbers: numbersIn(result), error: result.error };
    expect(sound.numbers).not.toEqual([]);
    const spoilings = [pathsIn(call.args), Object.keys(SPOILERS)].map((all) => fc.constantFrom(...all));
    await fc.assert(
      fc.asyncProperty(...spoilings, async (path, name) => {
        await expectRefusedOrRight(call, sound, path, name);
        expectWithin(invert("1/s^2", 2, { method: "talbot", check: false }).value, 2, 1e-10);
      }),
      { numRuns: RUNS, unbiased: true, endOnFailure: true },
    );
    expect(numbersIn(await call.run(...call.args))).toEqual(sound.numbers);
  });
});

describe("the list of calls", () => {
  const covered = Object.values(CALLS).flatMap((calls) => calls.map(({ title }) => title.split(" ")[0]));
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const folders = Object.keys(exports).flatMap((path) =>
    path.endsWith(".json") ? [] : path.slice(2) || "inversion",
  );

  it.each(folders)("has every export of src/%s", async (folder) => {
    const exported = Object.entries(await import(`../../src/${folder}/index.ts`));
    const names = exported.flatMap(([name, value]) => (value.prototype instanceof Error ? [] : name));
    expect(covered).toEqual(expect.arrayContaining(names));
  });

  it.each([
    ["Matrix", () => dense([[1]])],
    ["Factorization", () => dense([[1]]).factor()],
    ["WeeksExpansion", () => weeksExpansion("1/s", 1)],
    ["Distribution", () => distribution({ laplace: "1/(1 + s)" })],
    ["Bivariate", () => bivariate({ characteristic: "exp(-u^2 - v^2)" }, { steps: [1, 1], terms: [8, 8] })],
    ["Pool", () => createPool({ workers: 0 })],
  ])("has every method of a %s that takes an argument", (type, make) => {
    const methods = Object.entries(make()).filter(
      ([name, value]) => typeof value === "function" && !["factor", "close"].includes(name),
    );
    expect(covered).toEqual(expect.arrayContaining(methods.map(([name]) => `${type}.${name}`)));
  });
});
