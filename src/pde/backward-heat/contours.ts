/**
 * The two contours of Lee and Sheen. In the sine basis a shifted solve is a division, so a rule comes down to
 * a gain for each mode: Re Σ weight·e^{zt}/(z − rate). Times and rates are in units of the duration T.
 *
 * @see Lee and Sheen, "A parallel method for backward parabolic problems based on the Laplace
 * transformation" (2006).
 */
import { gradedHyperbolaRule } from "../../contour/hyperbola.js";
import type { ContourRule } from "../../contour/rule.js";
import { finite, finiteArray, integer, positive, withinLimit } from "../../core/checks.js";
import { brief } from "../../core/result.js";
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, viewDoubles } from "../../wasm/scratch.js";
import type { BackwardCircleSettings, BackwardHyperbolaSettings } from "./types.js";

/** The eigenvalues of the finite elements, of which the lowest `kept` are to be enclosed. */
export interface Spectrum {
  readonly rates: Pointer;
  readonly count: number;
  readonly kept: number;
  readonly cut: number;
  readonly duration: number;
}

export interface Quadrature {
  /** Where the contour crosses the real axis: the rule tends to the cut-off there. */
  readonly crossing: number;
  /** What to change if the rule is not accurate. */
  readonly advice: string;
  writeGains(gains: Pointer, time: number): void;
}

const MOST_NODES = 2 ** 16;
/** The most products of nodes and modes at one time, and the most that a rule takes of its own accord. */
const MOST_WORK = 2e10;
const CHOSEN_WORK = 2e9;
/** A crossing this far from every eigenvalue is clear of them; a farther one only adds to e^{zt}. */
const CLEARANCE = 2;
/** Eigenvalues that differ by this share are one, repeated. */
const REPEATED = 1e-12;

/** Ever finer rules on a hyperbola, or the one with the user's nodes. `earliest` is the first positive time. */
export function* hyperbolas(
  spectrum: Spectrum,
  settings: BackwardHyperbolaSettings,
  earliest: number,
): Generator<Quadrature> {
  const { duration, count } = spectrum;
  const { nodes, gamma } = settings;
  const nu = duration * vertexOffset(settings, duration);
  const sigma = positive("settings.sigma", settings.sigma ?? 1);
  const usualTau = Math.min(1 / 8, nodes === undefined ? earliest / 4 : 1);
  const tau = positive("settings.tau", settings.tau ?? usualTau * duration) / duration;
  const crossing =
    gamma === undefined ? clearCrossing(spectrum) : finite("settings.gamma", gamma) * duration - nu;
  const most = nodes ?? Math.max(32, Math.min(MOST_NODES, CHOSEN_WORK / count));
  for (let n = integer("settings.nodes", nodes ?? 32, 1, MOST_NODES); n <= most; n *= 2) {
    withinLimit("the number of nodes times the number of modes", n * count, MOST_WORK);
    const rule = gradedHyperbolaRule({ gamma: crossing + nu, nu, sigma, tau }, n);
    yield {
      crossing,
      advice: `The hyperbola had ${n} nodes and crossed the real axis at ${brief(crossing / duration)}. Raise nodes, move gamma − nu away from the eigenvalues, or lower tau for early times.`,
      writeGains(gains, time): void {
        fillDoubles(gains, count, 0);
        addRule(gains, spectrum, rule, 0, time);
      },
    };
  }
}

/** ν, in the user's units. */
export function vertexOffset({ nu, gamma }: BackwardHyperbolaSettings, duration: number): number {
  return positive("settings.nu", nu ?? (gamma === undefined ? 2 / duration : 0.5));
}

/** The point nearest the cut that separates the kept eigenvalues from the others and is clear of both. */
function clearCrossing(spectrum: Spectrum): number {
  const sorted = sortedRates(spectrum);
  const next = endOfKept(sorted, spectrum.kept);
  const [below, above] = [sorted[next - 1] ?? -Infinity, sorted[next] ?? Infinity];
  const margin = Math.min(CLEARANCE, (above - below) / 2);
  return Math.min(Math.max(spectrum.cut, below + margin), above - margin);
}

export function circles(spectrum: Spectrum, settings: BackwardCircleSettings): Quadrature {
  const { duration, count } = spectrum;
  const nodes = integer("settings.nodes", settings.nodes ?? 8, 1, MOST_NODES);
  const radius = settings.radius === undefined ? undefined : positive("settings.radius", settings.radius);
  const sorted = sortedRates(spectrum);
  const next = endOfKept(sorted, spectrum.kept);
  const centres =
    settings.centres === undefined
      ? distinct(sorted.subarray(0, next))
      : distinct(
          Float64Array.from(finiteArray("settings.centres", settings.centres), (c) => c * duration).sort(),
        );
  withinLimit(
    "the number of nodes times the number of modes",
    (centres.length * nodes * count) / 2,
    MOST_WORK,
  );
  const above = sorted[next] ?? Infinity;
  const rules = Array.from(centres, (centre, k) => {
    const gaps = [centre - (centres[k - 1] ?? -Infinity), Math.abs((centres[k + 1] ?? above) - centre)];
    // Relative to the gap, so that the choice does not depend on the unit of time.
    const best = (Math.min(1, ...gaps) || 1) * Math.min(0.4, Number.EPSILON ** (1 / (nodes + 1)));
    return circleRule(radius === undefined ? best : radius * duration, nodes);
  });
  return {
    crossing: above,
    advice:
      "Each circle must hold one eigenvalue of the finite elements, near its centre. Leave out centres and radius, or raise nodes.",
    writeGains(gains, time): void {
      fillDoubles(gains, count, 0);
      for (const [k, rule] of rules.entries()) addRule(gains, spectrum, rule, centres[k], time);
    },
  };
}

/** The trapezoidal rule with `count` nodes on a whole circle about 0, of which it holds the upper half. */
function circleRule(radius: number, count: number): ContourRule {
  const nodes = new Float64Array(2 * Math.floor(count / 2 + 1));
  const weights = new Float64Array(nodes.length);
  for (let j = 0; 2 * j <= count; j++) {
    const angle = (2 * Math.PI * j) / count;
    const share = ((2 * j) % count === 0 ? 1 : 2) / count;
    nodes.set([radius * Math.cos(angle), radius * Math.sin(angle)], 2 * j);
    weights.set([share * nodes[2 * j], share * nodes[2 * j + 1]], 2 * j);
  }
  return { nodes, weights };
}

/** Adds the gains of a rule whose nodes are measured from `centre`. */
function addRule(gains: Pointer, spectrum: Spectrum, rule: ContourRule, centre: number, time: number): void {
  const { nodes, weights } = rule;
  const { addResolvent } = kernels();
  for (let k = 0; k < nodes.length; k += 2) {
    const size = Math.exp((centre + nodes[k]) * time);
    if (size === 0) continue;
    const [cos, sin] = [size * Math.cos(nodes[k + 1] * time), size * Math.sin(nodes[k + 1] * time)];
    const [re, im] = [weights[k] * cos - weights[k + 1] * sin, weights[k] * sin + weights[k + 1] * cos];
    addResolvent(gains, spectrum.rates, spectrum.count, centre, nodes[k], nodes[k + 1], re, im);
  }
}

function sortedRates({ rates, count }: Spectrum): Float64Array {
  return viewDoubles(rates, count).slice().sort();
}

/** `kept`, or less if that would part the copies of a repeated eigenvalue. */
function endOfKept(sorted: Float64Array, kept: number): number {
  let end = kept;
  while (end > 0 && end < sorted.length && isRepeat(sorted, end)) end--;
  return end;
}

function distinct(sorted: Float64Array): Float64Array {
  return sorted.filter((_, k) => k === 0 || !isRepeat(sorted, k));
}

function isRepeat(sorted: Float64Array, k: number): boolean {
  return sorted[k] - sorted[k - 1] <= REPEATED * Math.abs(sorted[k]);
}
