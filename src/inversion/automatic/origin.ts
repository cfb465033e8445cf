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

const RUNGS = 140;
/** δ. It and SPACING are no short binary fractions, whose rounding errors would repeat. */
const SLOPE = 0.0617;
/** Each rung is four points, this share apart. Their third difference is rounding, plus 1e-12 of h's variation. */
const SPACING = 1.37e-4;

interface Rung {
  readonly x: number;
  readonly h: number;
  readonly noise: number;
}

interface Run {
  readonly run: readonly Rung[];
  /** Rather than in overflow, underflow or the top of the ladder. */
  readonly endsInNoise: boolean;
}

interface Limit {
  readonly value: number;
  readonly error: number;
}

export function initialValue(source: Source): Estimate {
  const ladder = climb(source);
  const found = { horizon: ladder[RUNGS - 1].x, growth: 0, shiftedLeft: false, trouble: "no-limit" } as const;
  if (ladder.every(({ h }) => h === 0)) return { ...found, value: 0, error: 0, scale: 0 };

  const trusted = trustedRun(ladder);
  if (!trusted) return failure("no-limit");
  const { run, endsInNoise } = trusted;
  const last = run.slice(-6).map(({ h }) => h);
  const steps = last.slice(1).map((h, k) => h - last[k]);
  const diverges = steps.every(
    (step, k) => step / last[5] > 1e-4 * 4 ** (k - 4) && !(step / steps[k - 1] < 0.999),
  );
  if (diverges && Math.abs(steps[4]) > 100 * run[run.length - 1].noise) {
    return { ...failure("unbounded"), value: Math.sign(last[5]) * Infinity };
  }

  const latest = aitkenLimit(run.slice(-5));
  const isBlurred = endsInNoise && latest.error < 0.01 * Math.abs(latest.value);
  const best = isBlurred ? sharpen(latest, run) : latest;
  const scale = Math.max(...run.slice(-16).map(({ h }) => Math.abs(h)));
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
  const count = 4 * RUNGS;
  budget.spend(count);
  return withScratch((scratch) => {
    const x = Float64Array.from(
      { length: count },
      (_, k) => 1.2345 * 4 ** ((k >> 2) - 30) * (1 + SPACING * (k % 4)),
    );
    const nodes = { re: scratch.copyIn(x), im: scratch.copyIn(x.map((re) => SLOPE * re)) };
    const values = scratch.split(count);
    transform.evaluate(nodes, count, values);
    const h = x.map((re, k) => {
      const im = heapDoubles()[values.im / 8 + k];
      // A value near underflow has lost digits, and counts as none.
      return Math.abs(im) < 1e-300 ? 0 : ((-re * (1 + SLOPE ** 2)) / SLOPE) * im;
    });
    return Array.from({ length: RUNGS }, (_, rung) => {
      const k = 4 * rung;
      return { x: x[k], h: h[k], noise: Math.abs(h[k + 3] - h[k] - 3 * (h[k + 2] - h[k + 1])) / 2 };
    });
  });
}

/**
 * The rungs on which h is accurate. Where cancellation has eaten every digit, h is steady but wrong. So the first
 * run counts, unless a later one rises gradually out of rounding, which shows that the first was such a stretch.
 */
function trustedRun(ladder: readonly Rung[]): Run | undefined {
  let trusted: Run | undefined;
  let start = 0;
  for (let k = 0; k <= RUNGS; k++) {
    const size = k < RUNGS ? Math.abs(ladder[k].h) : 0;
    const isInRange = size > 0 && size < Infinity;
    const step = isInRange && k > 0 ? Math.abs(ladder[k].h - ladder[k - 1].h) || 0 : 0;
    if (isInRange && ladder[k].noise <= Math.max(1e-8 * size, 1e-5 * Math.min(size, step))) continue;
    const run = ladder.slice(start, k);
    if (run.length >= 6 && (!trusted || fadesIn(run))) trusted = { run, endsInNoise: isInRange };
    start = k + 1;
  }
  return trusted;
}

/** A few rungs may be smooth by luck, so a long run is judged on a longer stretch too. */
function fadesIn(run: readonly Rung[]): boolean {
  const roughness = (from: number, count: number): number =>
    Math.max(...run.slice(from, from + count).map(({ h, noise }) => noise / Math.abs(h)));
  const fadesOver = (count: number): boolean =>
    run.length >= 3 * count && roughness(0, count) > Math.max(1e-10, 10 * roughness(2 * count, count));
  return fadesOver(2) || fadesOver(5);
}

/** The limit of five rungs by Aitken's rule, with the spread of its three values as the error. */
function aitkenLimit(rungs: readonly Rung[]): Limit {
  const h = rungs.map((rung) => rung.h);
  // An exponential fall, as before a delayed start, is over too soon to extrapolate.
  if (Math.abs(h[4]) < 1e-12 * Math.abs(h[2]) && Math.abs(h[3]) < 0.01 * Math.abs(h[2])) {
    return { value: 0, error: Math.abs(h[4]) };
  }
  const noise = Math.max(...rungs.map((rung) => rung.noise + 4 * Number.EPSILON * Math.abs(rung.h)));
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

/** Rounding grows up the ladder, so lower rungs may give a sharper limit, for as long as they agree. */
function sharpen(blurred: Limit, run: readonly Rung[]): Limit {
  let best = blurred;
  for (let end = run.length; end >= 6; end--) {
    const limit = richardsonLimit(run.slice(end - 6, end));
    if (!(Math.abs(limit.value - best.value) <= best.error + limit.error) || limit.error > 1000 * best.error)
      break;
    if (limit.error < best.error) best = limit;
  }
  return best;
}

/** The limit of six rungs if h is a series in 1/x, judged by how far it moves when the last rung is left out. */
function richardsonLimit(rungs: readonly Rung[]): Limit {
  let column = rungs.map((rung) => rung.h);
  for (let order = 1; column.length > 2; order++) {
    const previous = column;
    column = previous.slice(1).map((h, k) => h + (h - previous[k]) / (4 ** order - 1));
  }
  return { value: column[1], error: 10 * (Math.abs(column[1] - column[0]) + rungs[5].noise) };
}
