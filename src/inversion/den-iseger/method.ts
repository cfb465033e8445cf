/** Den Iseger's method for `invert`: one piecewise Legendre expansion for each octave of t. */
import { BoundedCache } from "../../core/cache.js";
import { between, flag, integer, positive, withinLimit } from "../../core/checks.js";
import type { Transform } from "../../formula/transform.js";
import { bandOf } from "../automatic/units.js";
import { counted } from "../counted.js";
import { type Guess, type Method, type Solver, type Subject, timeByTime } from "../methods/method.js";
import { abscissaOf, type ClassicalSettings } from "../methods/settings.js";
import { readDelayed, separateDelays } from "./delays.js";
import { LegendrePieces } from "./legendre.js";
import { poissonRule, readNodes } from "./rule.js";

/** The parameters of den Iseger's quadrature and FFT. */
export interface QuadratureSettings {
  /** n: the order of the Gauss rule, even and at most 96. It follows sin(ωt) up to ω·step ≈ n − 8. Default 16. */
  nodes?: number | undefined;
  /** N/M: the length of the FFT over the number of steps, from 2 to 64. Default 8. */
  oversampling?: number | undefined;
  /** aN: aliasing is about e to minus this power. Default 44, and less if `oversampling` is below 8. */
  damping?: number | undefined;
  /**
   * Whether f has jumps or corners at multiples of the step. A formula may then hold delays, written as usual
   * or as powers of z = exp(−s·step); a callback gets z as a second argument, and must use it for them.
   */
  jumps?: boolean | undefined;
}

/** The settings of den Iseger's method in `invert`. */
export interface DenIsegerSettings extends ClassicalSettings, QuadratureSettings {
  method: "den-iseger";
  /** Δ: the width of a cell. `jumps` needs it. Default: t/16 or so, and less while that helps. */
  step?: number | undefined;
}

/** The most samples in one expansion. */
const MOST_SAMPLES = 2 ** 22;

export function oversamplingOf(settings: QuadratureSettings): number {
  return integer("settings.oversampling", settings.oversampling ?? 8, 2, 64);
}

/** aN. The default balances the aliasing against the growth of rounding errors, exp(aN/oversampling). */
export function dampingOf(settings: QuadratureSettings): number {
  const fallback = Math.min(44, Math.max(25, 8 * oversamplingOf(settings)));
  return between("settings.damping", settings.damping ?? fallback, 1, 200);
}

export const denIseger: Method<DenIsegerSettings> = {
  keys: ["abscissa", "step", "nodes", "oversampling", "damping", "jumps"],
  cure: "take a smaller step or more nodes, and set jumps if f has delays that are multiples of the step",
  read: (input: unknown, params: unknown, { jumps, step }: DenIsegerSettings): Transform | undefined =>
    jumps === true ? readDelayed(input, params, positive("settings.step", step)) : undefined,
  solver(subject: Subject, settings: DenIsegerSettings, tolerance: number): Solver {
    const jumps = flag("settings.jumps", settings.jumps, false);
    const given = jumps || settings.step !== undefined ? positive("settings.step", settings.step) : 0;
    const nodes = readNodes(settings.nodes ?? 16);
    const [oversampling, damping, shift] = [
      oversamplingOf(settings),
      dampingOf(settings),
      abscissaOf(settings),
    ];
    const source = jumps ? separateDelays(subject.transform, given) : subject.transform;
    const transform = counted(source, (count) => subject.budget.spend(count));
    const highest = poissonRule(nodes)[nodes / 2 - 1].frequency;

    const piecesFor = (step: number, cells: number, turns: number): LegendrePieces => {
      const length = oversampling * cells;
      withinLimit("nodes times oversampling times the number of steps", length * nodes, 2 * MOST_SAMPLES);
      const line = { step, length, damping: damping / length, jumps };
      return new LegendrePieces(transform, line, nodes, cells, turns, shift);
    };
    /** Quarters the cells until the times of an octave are resolved, and keeps the best attempt. */
    const refine = (end: number): LegendrePieces => {
      let best: { pieces: LegendrePieces; error: number } | undefined;
      for (let cells = 16; cells <= 1024; cells *= 4) {
        const pieces = piecesFor(end / cells, cells, Math.round(oversampling / 1.5));
        const probes = [0.53, 0.71, 0.87, 1].map((share) => pieces.at(share * end));
        const error = Math.max(...probes.map((probe) => probe.error));
        if (best === undefined || error < best.error) best = { pieces, error };
        const size = Math.max(...probes.map((probe) => Math.abs(probe.value)), 1e-6 * pieces.size);
        if (!(error > tolerance * size)) break;
      }
      return (best as { pieces: LegendrePieces }).pieces;
    };

    const known = new BoundedCache<number, LegendrePieces>((pieces) => pieces.coefficients.byteLength);
    const at = (t: number): Guess => {
      const key = 2 ** (given ? Math.max(4, bandOf(Math.floor(t / given) + 1)) : Math.min(1023, bandOf(t)));
      const pieces = known.get(key, () => (given ? piecesFor(given, key, 0) : refine(key)));
      const [{ value, error }, half] = [pieces.at(t), Math.exp((shift * t) / 2)];
      return { value: value * half * half, error: error * half * half, horizon: highest / pieces.line.step };
    };
    return { ...timeByTime(at), takesZero: given > 0 };
  },
};
