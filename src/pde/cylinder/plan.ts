/** Chooses the contour and its nodes. */
import {
  balancedShape,
  type Gap,
  type GapShape,
  gapContour,
  hyperbolaBend,
  lineStep,
  nearEndStep,
  openingOf,
} from "../../contour/gap.js";
import { equalSteps, type Sampling } from "../../contour/rule.js";
import { Complex } from "../../core/complex.js";
import type { Source } from "./ends.js";
import { gainsOf, type Quadrature, relativeMiss, type Spectrum, type Trial, weigh } from "./quadrature.js";

export const PUBLISHED = ["line", "hyperbola", "near-end"] as const;
type Published = (typeof PUBLISHED)[number];

export const MOST_NODES = 1000;

/** The checked settings that bear on the contour. */
export interface RuleSettings {
  readonly method: Published | "auto";
  readonly sampling: Sampling;
  readonly nodes?: number;
  readonly decay?: number;
  readonly wedge?: number;
  readonly bend?: number;
}

/** A source and a slice that need an integral. */
interface Pair {
  readonly source: Source;
  readonly slice: number;
  readonly distance: number;
  readonly gain: number;
}

/** A rule whose error bound is `target` relative to each gain, or the best that the settings allow. */
export function plan(
  sources: readonly Source[],
  spectrum: Spectrum,
  settings: RuleSettings,
  target: number,
): Quadrature {
  const { method, nodes, decay, wedge = spectrum.wedge } = settings;
  const gap: Gap = { pole: spectrum.pole, edge: decay === undefined ? spectrum.edge : -(decay ** 2), wedge };
  const groups = sources.map((source) => pairsOf(source, spectrum)).filter((pairs) => pairs.length > 0);
  const distances = groups.flatMap((pairs) => [pairs[0].distance, pairs[pairs.length - 1].distance]);
  const published = (name: Published, count: number): Quadrature =>
    weigh(
      publishedTrial(name, count, gap, Math.min(Number.MAX_VALUE, ...distances), settings),
      sources,
      spectrum,
    );
  if (groups.length === 0) return { ...published("near-end", 1), method, nodes: new Float64Array(0) };
  if (nodes !== undefined) {
    return (method === "auto" ? PUBLISHED : [method]).map((name) => published(name, nodes)).reduce(better);
  }
  if (method !== "auto") {
    let best = published(method, 2);
    for (let count = 3; count <= 300 && relativeMiss(best) > target; count += Math.ceil(count / 16)) {
      best = better(best, published(method, count));
    }
    return best;
  }
  const nearest = groups.map((pairs) => pairs[0]);
  const balanced = (digits: number): Quadrature => {
    const shape = balancedShape(gap, digits, Math.max(...distances));
    return weigh(
      truncated(shape, gap, spectrum.radius, nearest, digits, settings.sampling),
      sources,
      spectrum,
    );
  };
  // The constant in front of exp(−digits) is not known, so a rule that falls short is tightened by as much.
  let digits = Math.log(20 / target);
  let best = balanced(digits);
  for (let attempt = 0; attempt < 3 && relativeMiss(best) > Math.max(target, 1e-14); attempt++) {
    digits += Math.min(12, Math.log(relativeMiss(best) / target) + 0.5);
    best = better(best, balanced(digits));
  }
  return best;
}

function better(a: Quadrature, b: Quadrature): Quadrature {
  return relativeMiss(b) < relativeMiss(a) ? b : a;
}

/** Nearest first. */
function pairsOf(source: Source, spectrum: Spectrum): Pair[] {
  return gainsOf(source, spectrum)
    .map((gain, slice) => ({ source, slice, gain, distance: source.distances[slice] }))
    .filter(({ gain }) => gain > 0)
    .sort((a, b) => a.distance - b.distance);
}

function publishedTrial(
  method: Published,
  count: number,
  gap: Gap,
  distance: number,
  settings: RuleSettings,
): Trial {
  const subtract = method === "near-end";
  const step = subtract ? nearEndStep(gap, count) : lineStep(gap, count, distance);
  const bend = method === "hyperbola" ? (settings.bend ?? hyperbolaBend(gap, step, distance)) : 0;

  return { method, step, subtract, rule: equalSteps(gapContour(gap, bend), step, count, settings.sampling) };
}

/**
 * Follows the contour until the rest of it adds less than exp(−digits) to the `nearest` slices. If it passes
 * the `radius` of the spectrum first, subtracting the resolvent's leading term ends it sooner.
 */
function truncated(
  { step, bend }: GapShape,
  gap: Gap,
  radius: number,
  nearest: Pair[],
  digits: number,
  sampling: Sampling,
): Trial {
  const contour = gapContour(gap, bend);
  const negligible = Math.exp(-digits) * openingOf(gap) * Math.cos(bend);
  let count = 2;
  let subtract = false;
  for (; count < MOST_NODES; count++) {
    const { z, slope } = contour((sampling === "midpoint" ? count + 0.5 : count) * step);
    const reach = Complex.from(z).sub(gap.edge).abs();
    const left = Math.max(
      ...nearest.map(({ source, slice, gain }) => source.response(z)(slice).abs() / gain),
    );
    const rest = (left * Complex.from(slope).abs()) / (Math.PI * reach);
    if (rest < negligible) break;
    subtract = (rest * (radius + gap.pole - gap.edge)) / reach < negligible;
    if (subtract) break;
  }
  return {
    method: subtract ? "near-end" : "hyperbola",
    step,
    subtract,
    rule: equalSteps(contour, step, count, sampling),
  };
}
