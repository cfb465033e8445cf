/**
 * A lattice law from one FFT round the circle |z| = exp(c), which gives every mass near the saddle at once.
 * The wrap-around is held below rounding by Chernoff's bound from the tilts on either side.
 *
 * @see Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992).
 */
import { largestOf } from "../../core/arrays.js";
import { BoundedCache } from "../../core/cache.js";
import { inverseRealFft } from "../../linalg/fft/real.js";
import { readDoubles, withScratch } from "../../wasm/scratch.js";
import { complement, type Estimate, NO_ESTIMATE, type Quantity } from "../estimate.js";
import type { Moments } from "../transform/moments.js";
import { divideForTail } from "../waves.js";
import type { Subject, Tilt } from "./subject.js";

/** The logarithm of the wrap-around allowed, over the bound on the value itself. */
const WRAP = -40;

/** Entry k is Σⱼ aₙ·exp(cn)/M(c) over n = k + j·length, where a is the masses or a tail as `divideForTail` has it. */
export function wrappedSequence(
  moments: Moments,
  { c, logMoment }: Tilt,
  length: number,
  isTail: boolean,
): Float64Array {
  const frequencies = new Float64Array(Math.floor(length / 2) + 1).map((_, k) => (2 * Math.PI * k) / length);
  const samples = moments.sample(c, frequencies, logMoment);
  if (isTail) divideForTail(samples, c, frequencies, true);
  const spectrum = new Float64Array(2 * frequencies.length);
  for (let k = 0; k < frequencies.length; k++) {
    spectrum[2 * k] = samples.re[k];
    spectrum[2 * k + 1] = -samples.im[k];
  }
  return withScratch((scratch) => {
    const out = scratch.doubles(length);
    inverseRealFft(scratch.copyIn(spectrum), out, length);
    return readDoubles(out, length);
  });
}

interface Table {
  readonly sequence: Float64Array;
  /** The same from a slightly smaller tilt, whose rounding is independent. */
  readonly twin: Float64Array;
  readonly peak: number;
}

export class Circles {
  private readonly tables = new BoundedCache<string, Table>(({ sequence }) => 2 * sequence.byteLength);

  constructor(private readonly subject: Subject) {}

  /**
   * The quantity at n from the circle `tilt`, if `longest` points will do.
   *
   * @param others Other tilts on the same side, which bound the wrap-around.
   */
  at(n: number, quantity: Quantity, tilt: Tilt, others: readonly Tilt[], longest: number): Estimate {
    const { c, logMoment } = tilt;
    const { low, mass } = this.subject;
    const exponent = logMoment - c * n;
    let [below, above] = [n - low + 1, Infinity];
    for (const other of [...others, { c: 0, logMoment: Math.log(mass) }]) {
      const needed = (other.logMoment - other.c * n - exponent - WRAP) / Math.abs(other.c - c);
      if (other.c > c) above = Math.min(above, needed);
      else below = Math.min(below, needed);
    }
    const length = 2 ** Math.ceil(Math.log2(Math.max(16, below, above)));
    if (!(length <= longest)) return NO_ESTIMATE;

    const nudge =
      -c / Math.max(16, 4 * Math.abs(c) * Math.max(length, 2 ** Math.ceil(Math.log2(Math.abs(n)))));
    const { sequence, twin, peak } = this.table(tilt, nudge, length, quantity !== 0);
    const entry = (table: Float64Array, k: number): number => table[k - length * Math.floor(k / length)];
    let noise = 0;
    for (let k = n - 1; k <= n + 2; k++) {
      noise = Math.max(noise, Math.abs(entry(sequence, k) - entry(twin, k) * Math.exp(-nudge * k)));
    }
    const unit = Math.exp(exponent);
    const value = unit * entry(sequence, n);
    const lifting = Number.EPSILON * Math.abs(value) * (Math.abs(logMoment) + Math.abs(c * n));
    const error = unit * (8 * noise + 4 * Number.EPSILON * peak + 4 * Math.exp(WRAP)) + lifting;
    if (!Number.isFinite(value + error)) return NO_ESTIMATE;
    if (quantity === 0) return { value, error, trouble: "noise" };
    const tail: Estimate = { value: Math.sign(c) * value, error, trouble: "noise" };
    return Math.sign(c) === quantity ? tail : complement(tail, mass);
  }

  private table(tilt: Tilt, nudge: number, length: number, isTail: boolean): Table {
    return this.tables.get(`${tilt.c} ${nudge} ${length} ${isTail}`, () => {
      const { moments } = this.subject;
      const sequence = wrappedSequence(moments, tilt, length, isTail);
      const twin = wrappedSequence(moments, { ...tilt, c: tilt.c + nudge }, length, isTail);
      return { sequence, twin, peak: largestOf(sequence) };
    });
  }
}
