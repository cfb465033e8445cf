// The curves that the playground draws for its presets, against test/generators/presets.py.
import { expect, it } from "vitest";
import { PRESETS } from "../../examples/playground/presets.js";
import { Fields } from "../../examples/playground/solvers/fields.js";
import { viewInversion } from "../../examples/playground/solvers/inversion.js";
import { expectWithin, maxAbs } from "../support/numbers.js";
import known from "./presets.json";

const JUMPS = { "Series RC, square wave": [2, 4, 6, 8, 10] };

it.each(Object.values(PRESETS).flat())("draws $name, and marks only its jumps", (preset) => {
  const { name, transform, params, times, isLogarithmic } = preset;
  const form = {
    transform,
    from: times[0],
    to: times[1],
    tolerance: 1e-8,
    spacing: isLogarithmic ? "logarithmic" : "linear",
  };
  const rows = Object.entries(params).flatMap(([parameter, value]) => Object.entries({ parameter, value }));
  const entries = [...Object.entries(form), ...rows].map(([key, value]) => [key, String(value)] as const);
  const [{ x, curves, notes }] = viewInversion(new Fields(entries)).plots;
  const [{ values }] = curves;
  for (const [k, f] of Object.entries<number>(known[name]))
    expectWithin(values[k], f, 1e-10 * maxAbs(values));
  expect(x.values.filter((_, k) => notes[k])).toEqual(JUMPS[name] ?? []);
});
