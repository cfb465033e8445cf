import { readFileSync } from "node:fs";
import type { ComplexLike } from "bromwich";
import type { Transform } from "../../src/formula/transform.js";
import { readDoubles, withScratch } from "../../src/wasm/scratch.js";

/** Values from mpmath, written by test/generators/formulas.py, which describes the columns. */
export type Row = [x: number, y: number, re: number, im: number, exponent: number, condition: number];

export function referenceTables(file: string): [string, Row[]][] {
  return Object.entries(JSON.parse(readFileSync(new URL(file, import.meta.url), "utf8")));
}

/** The error of value·2^exponent, in units of ε·(1 + condition). */
export function ulpsOff(value: ComplexLike, exponent: number, [, , re, im, wanted, condition]: Row): number {
  const factor = 2 ** (exponent - wanted);
  const error = Math.hypot(value.re * factor - re, value.im * factor - im) / Math.hypot(re, im);
  return error / (Number.EPSILON * (1 + condition));
}

/** Runs a transform on a batch of [re, im] pairs. */
export function runBatch(transform: Transform, points: readonly (readonly number[])[], isScaled = false) {
  return withScratch((scratch) => {
    const { length } = points;
    const at = { re: scratch.copyIn(points.map(([x]) => x)), im: scratch.copyIn(points.map(([, y]) => y)) };
    const out = scratch.split(length);
    let exponent = 0;
    if (isScaled) exponent = transform.evaluateScaled(at, length, out);
    else transform.evaluate(at, length, out);
    const im = readDoubles(out.im, length);
    return { values: Array.from(readDoubles(out.re, length), (re, k) => ({ re, im: im[k] })), exponent };
  });
}

export function relativeError(actual: ComplexLike, expected: ComplexLike): number {
  return Math.hypot(actual.re - expected.re, actual.im - expected.im) / Math.hypot(expected.re, expected.im);
}
