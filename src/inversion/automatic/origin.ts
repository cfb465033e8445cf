/**
 * f(0+), by the initial value theorem.
 *
 * Just above the real axis, h(x) = −x·(1 + δ²)/δ · Im F(x + iδx) tends to f(0+) as x grows. Unlike s·F(s), it
 * ignores an impulse at t = 0. We follow h up a geometric ladder until it overflows or drowns in rounding,
 * and extrapolate its last stretch.
 */
import { heapDoubles } from "../../wasm/heap.js";
import { withScratch } from "../../wasm/scratch.js";
import { type Estimate, failure } from "./estimate.js";
import type { Source } from "./sampler.js";
import { EPSILON } from "./units.js";

const RUNGS = 190;
/** δ. It and TWIN are no short binary fractions, whose rounding errors would repeat. */
const SLOPE = 0.0617;
/** Each rung has a twin this much farther out. The change in h between them is mostly rounding. */
const TWIN = 1 + 1.37e-11;

interface Rung {
  readonly x: number;
  readonly h: number;
  readonly noise: number;
}

export function initialValue(source: Source): Estimate {
  const ladder = climb(source);
  const found = { horizon: ladder[RUNGS - 1].x, growth: 0, shiftedLeft: false, trouble: "no-limit" } as const;
  if (ladder.every(({ h }) => h === 0)) return { ...found, value: 0, error: 0, scale: 0 };

  const { run, endsInNoise } = trustedRun(ladder);
  if (run.length < 6) return failure("no-limit");
  const last = run.slice(-6).map(({ h }) => h);
  const steps = last.slice(1).map((h, k) => h - last[k]);
  const diverges = steps.every(
    (step, k) => step / last[5] > 1e-4 * 4 ** (k - 4) && !(step / steps[k - 1] < 0.999),
  );
  if (diverges && Math.abs(steps[4]) > 100 * run[run.length - 1].noise) {
    return { ...failure("unbounded"), value: Math.sign(last[5]) * Infinity };
  }

  // Rounding grows up the ladder, so an earlier limit may be sharper, for as long as it agrees.
  let end = run.length;
  let best = limitOf(run.slice(-5));
  const isBlurred = endsInNoise && best.error < 0.01 * Math.abs(best.value);
  for (let k = run.length - 1; k >= 5 && isBlurred; k--) {
    const limit = limitOf(run.slice(k - 5, k));
    if (!(Math.abs(limit.value - best.value) <= best.error)) break;
    if (limit.error < best.error) [best, end] = [limit, k];
  }
  const scale = Math.max(...run.slice(Math.max(0, end - 16)).map(({ h }) => Math.abs(h)));
  const isZero = Math.abs(best.value) <= best.error;
  return {
    ...found,
    value: isZero ? 0 : best.value,
    error: isZero ? best.error + Math.abs(best.value) : best.error,
    scale: isZero ? scale : Math.abs(best.value),
    horizon: run[run.length - 1].x,
  };
}

function climb({ transform, budget }: Source): Rung[] {
  budget.spend(2 * RUNGS);
  return withScratch((scratch) => {
    const x = Float64Array.from(
      { length: 2 * RUNGS },
      (_, k) => 1.2345 * 4 ** ((k >> 1) - 30) * TWIN ** (k % 2),
    );
    const nodes = { re: scratch.copyIn(x), im: scratch.copyIn(x.map((re) => SLOPE * re)) };
    const values = scratch.split(2 * RUNGS);
    transform.evaluate(nodes, 2 * RUNGS, values);
    const h = x.map((re, k) => {
      const im = heapDoubles()[values.im / 8 + k];
      // A value near underflow has lost digits, and counts as none.
      return Math.abs(im) < 1e-300 ? 0 : ((-re * (1 + SLOPE ** 2)) / SLOPE) * im;
    });
    return Array.from({ length: RUNGS }, (_, k) => ({
      x: x[2 * k],
      h: h[2 * k],
      noise: Math.abs(h[2 * k + 1] - h[2 * k]),
    }));
  });
}

/** The rungs from where h first becomes accurate to where it stops being so. Beyond, it may be steady but wrong. */
function trustedRun(ladder: readonly Rung[]): { run: Rung[]; endsInNoise: boolean } {
  let run: Rung[] = [];
  let accurate = 0;
  for (const rung of ladder) {
    const size = Math.abs(rung.h);
    const isInRange = size > 0 && size < Infinity;
    if (isInRange && rung.noise <= 1e-6 * size) {
      run.push(rung);
      if (rung.noise <= 1e-9 * size) accurate++;
    } else if (accurate >= 6) {
      return { run, endsInNoise: isInRange };
    } else {
      [run, accurate] = [[], 0];
    }
  }
  return { run, endsInNoise: false };
}

/** The limit of five rungs by Aitken's rule, with the spread of its three values as the error. */
function limitOf(rungs: readonly Rung[]): { value: number; error: number } {
  const h = rungs.map((rung) => rung.h);
  // The twins differ by a smooth part too, which is about 1e-11 of the step between rungs.
  const noise = Math.max(...rungs.map((rung) => rung.noise + 4 * EPSILON * Math.abs(rung.h)));
  const ratios: number[] = [];
  const [first, second, third] = [0, 1, 2].map((k) => {
    const step = h[k + 2] - h[k + 1];
    const ratio = Math.abs(step) <= noise ? 0 : step / (h[k + 1] - h[k]);
    ratios.push(Math.abs(ratio));
    return h[k + 2] + (step * ratio) / (1 - ratio);
  });
  const slowest = Math.max(...ratios);
  const spread =
    slowest < 0.999
      ? (Math.abs(third - second) + ratios[2] * Math.abs(second - first) + noise) / (1 - slowest)
      : 2 * (Math.max(...h) - Math.min(...h) + noise);
  return { value: slowest < 0.999 ? third : h[4], error: 2 * spread };
}
