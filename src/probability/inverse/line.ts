/**
 * The inversion integral (1/π)·Re ∫₀^∞ M(θ)·exp(−θx) dω up the line θ = c + iω, octave by octave.
 *
 * Octaves reach every scale of a heavy-tailed or mixed law at a logarithmic cost. The sum ends under a smooth
 * window, so a φ that decays slowly need not be followed far. The complex change from one window to the next
 * is a wavelet coefficient at x: it is small only once the law is smooth on that scale around x.
 *
 * @see Gil-Pelaez, "Note on the inversion theorem" (1951), for c = 0.
 */
import { cached } from "../../core/cache.js";
import { complement, type Estimate, NO_ESTIMATE, type Quantity, type Trouble } from "../estimate.js";
import { Band, type Tally } from "./band.js";
import { noiseAcross } from "./panels.js";
import type { Subject, Tilt } from "./subject.js";

/** The change, as a share of the sum, at which the sum is complete. */
const TARGET = 1e-13;
/** Octave j ends at the frequency π·2ʲ, so a lattice's last is octave 0. */
const LAST_OCTAVE = 1000;

export class Line {
  private readonly octaves = new Map<number, Band>();
  private readonly starts = new Map<number, Band>();
  private readonly firstOctave: number;
  /** 1 if M is had from a rounded z = exp(θ), which moves the whole line by a rounding error; else 0. */
  private readonly grain: number;
  /** The relative error that is common to the whole line. */
  private readonly bias: number;

  constructor(
    private readonly subject: Subject,
    private readonly tilt: Tilt,
    private readonly tally: Tally,
  ) {
    this.firstOctave = this.smoothStart();
    const beside = subject.isLattice ? subject.moments.sample([-2e-17, -4e-17], [0, 0]).re : [0, 1];
    this.grain = Math.abs(beside[0] - beside[1]) > 0 ? 0 : 1;
    const width = Math.min(Math.abs(tilt.c) / 16, 2 ** this.firstOctave);
    const inward = tilt.c - Math.sign(tilt.c) * width;
    this.bias = tilt.c === 0 ? 0 : 20 * noiseAcross(subject.moments, [inward, tilt.c], tilt.logMoment);
  }

  /** The quantity at x, from the frequencies up to `reach` at least. */
  at(x: number, quantity: Quantity, reach: number): Estimate {
    const { c, logMoment } = this.tilt;
    const { mass } = this.subject;
    const integral = this.integrate(x, quantity !== 0, reach);
    const exponent = logMoment - c * x;
    const half = Math.exp(exponent / 2);
    const lift = (y: number): number => (y / Math.PI) * half * half;
    const value = lift(integral.value);
    const error =
      lift(
        integral.error +
          this.bias * (Math.abs(integral.value) + (quantity === 0 ? 2 ** this.firstOctave : 0)),
      ) +
      Number.EPSILON * Math.abs(value) * (4 + Math.abs(logMoment) + (Math.abs(c) + this.grain) * Math.abs(x));
    if (!Number.isFinite(value) || Number.isNaN(error)) return NO_ESTIMATE;
    const { trouble } = integral;
    if (quantity === 0) return { value, error, trouble };
    if (c === 0) return { value: mass / 2 + quantity * value, error: error + Number.EPSILON * mass, trouble };
    const tail = { value: Math.sign(c) * value, error, trouble };
    return Math.sign(c) === quantity ? tail : complement(tail, mass);
  }

  private integrate(x: number, isTail: boolean, reach: number): Estimate {
    const first = Math.min(this.firstOctave, Math.floor(Math.log2(4 / Math.abs(x - this.subject.centre))));
    const start = this.start(first).sum(x, isTail);
    if (!start) return NO_ESTIMATE;
    let { re: total, noise } = start;
    // What the last window left out of its octave.
    let [restRe, restIm] = [start.re, start.im];
    let best: Estimate = { value: Number.NaN, error: Infinity, trouble: "undefined" };
    let lastChange = Infinity;
    const last = this.subject.isLattice ? 0 : LAST_OCTAVE;
    for (let j = first + 1; j <= last; j++) {
      const band = cached(this.octaves, j, () => this.band(Math.PI * 2 ** (j - 1), j));
      // Off the imaginary axis a break is a cut of the formula, and not of the law.
      if (band.isBroken && this.tilt.c !== 0) return NO_ESTIMATE;
      const sum = band.isCrowded ? undefined : band.sum(x, isTail);
      if (!sum || !Number.isFinite(sum.noise)) return best;
      const value = total + sum.windowedRe;
      const change = Math.hypot(restRe + sum.windowedRe, restIm + sum.windowedIm);
      noise += sum.noise;
      const isFarEnough = Math.PI * 2 ** (j - 1) >= reach;
      // Changes that shrink slowly have a long tail.
      const truncation = change / Math.max(0.02, 1 - change / lastChange || 1);
      const trouble: Trouble = !isFarEnough || truncation > 100 * noise ? "rough" : "noise";
      best = { value, error: isFarEnough ? noise + truncation : Infinity, trouble };
      if (isFarEnough && change <= Math.max(TARGET * Math.abs(value), noise)) {
        return {
          value,
          error: noise + Math.min(truncation, 2 * noise + 50 * TARGET * Math.abs(value)),
          trouble,
        };
      }
      total += sum.re;
      [restRe, restIm, lastChange] = [sum.re - sum.windowedRe, sum.im - sum.windowedIm, change];
    }
    return this.subject.isLattice ? { value: total, error: noise, trouble: "noise" } : best;
  }

  private start(j: number): Band {
    return cached(this.starts, j, () => this.band(0, j));
  }

  private band(low: number, j: number): Band {
    return new Band(this.subject, this.tilt, low, Math.PI * 2 ** j, this.tally);
  }

  /** The j for which one panel resolves M from 0 to π·2ʲ; or, if noise prevents that, comes nearest. */
  private smoothStart(): number {
    const { c, logMoment } = this.tilt;
    const { spread, isLattice, inner, residue } = this.subject;
    let j = Math.min(
      isLattice ? 0 : LAST_OCTAVE,
      Math.floor(Math.log2((Math.abs(c) || 1 / spread) / Math.PI)),
    );
    let best = { j, roughness: Infinity };
    const rounding = 16 * Number.EPSILON * (1 + Math.abs(logMoment)) + residue(c, logMoment);
    const lowest = Math.max(-LAST_OCTAVE, c === 0 ? Math.log2(inner) - 200 : j - 40);
    for (; j > lowest; j -= c === 0 ? 4 : 2) {
      const { roughness } = this.band(0, j);
      if (roughness <= rounding) return j;
      if (roughness < best.roughness / 1.1) best = { j, roughness };
      else if (best.roughness < 1e-6) break;
    }
    return best.j;
  }
}
