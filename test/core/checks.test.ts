import { expect, it } from "vitest";
import { finiteArray, integer, knownKeys, outputArray } from "../../src/core/checks.js";
import { progressOf } from "../../src/core/progress.js";
import { expectError } from "../support/numbers.js";

it("names a misspelt setting and guesses the right one", () => {
  const call = () => knownKeys("settings", { tolerence: 1 }, ["strict", "tolerance"]);
  expectError(call, "UNKNOWN_SETTING", /"tolerence".*Did you mean "tolerance"/);
});

it("names the entry of an array that is wrong", () => {
  expectError(
    () => finiteArray("b", [1, Number.NaN]),
    "NOT_FINITE",
    /b\[1\] must be a finite number; got NaN/,
  );
  expectError(() => finiteArray("b", [1, "2"]), "INVALID_ARGUMENT", /b\[1\].*got "2"/);
  expectError(() => finiteArray("b", [1], 2), "SIZE_MISMATCH", /length 2; got an array of length 1/);
  expectError(() => outputArray("out", new Float32Array(2), 2), "INVALID_ARGUMENT", /Float64Array/);
});

it("tells a size over the limit from a size that makes no sense", () => {
  expectError(() => integer("n", 11, 1, 10), "LIMIT_EXCEEDED", /n is 11; the limit is 10/);
  expectError(() => integer("n", 1.5, 1, 10), "INVALID_ARGUMENT", /whole number/);
});

it("reports progress that never falls, and stops once aborted", () => {
  const seen = [];
  const controller = new AbortController();
  const progress = progressOf({ onProgress: (fraction) => seen.push(fraction), signal: controller.signal });
  for (const fraction of [0.5, 0.2, 0.7]) progress(fraction);
  expect(seen).toEqual([0.5, 0.5, 0.7]);
  controller.abort();
  expectError(() => progress(0.8), "ABORTED", /aborted/);
});
