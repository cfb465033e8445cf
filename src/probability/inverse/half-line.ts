/** A law with an end, as a Laplace transform in the distance from that end. A formula is then exact beside its corners. */
import { cached } from "../../core/cache.js";
import { Automatic } from "../../inversion/automatic/automatic.js";
import { complement, type Estimate, type Quantity, type Side, type Trouble } from "../estimate.js";
import type { Moments } from "../transform/moments.js";
import { noiseAcross } from "./panels.js";
import type { Subject } from "./subject.js";

const TOLERANCE = 1e-11;

const ALLOWANCE = 400_000;

const TROUBLES: Readonly<Record<string, Trouble | undefined>> = {
  jump: "rough",
  resonance: "rough",
  crowded: "rough",
  budget: "rough",
  "no-limit": "rough",
  "callback-overflow": "undefined",
  undefined: "undefined",
  "no-line": "undefined",
};

export class HalfLine {
  private readonly moments: Moments;
  private density: Automatic | undefined;
  private tail: Automatic | undefined;
  private readonly biases = new Map<number, number>();

  /** The law has no mass beyond `end` on this `side`. */
  constructor(
    private readonly subject: Subject,
    private readonly side: Side,
    private readonly end: number,
  ) {
    this.moments = subject.moments.affine(end, -side);
  }

  at(x: number, quantity: Quantity): Estimate {
    const distance = Math.max(0, this.side * (this.end - x));
    const [{ value, error, trouble }] = this.inverse(quantity).at([distance], ALLOWANCE);
    const estimate = {
      value,
      error: trouble === "unbounded" ? 0 : 2 * error + this.bias(distance, quantity),
      trouble: TROUBLES[trouble] ?? "noise",
    };
    return quantity === -this.side ? complement(estimate, this.subject.mass) : estimate;
  }

  /** The error from rounding that is common to a whole line, about 5/distance from the axis. */
  private bias(distance: number, quantity: Quantity): number {
    if (!(distance > this.subject.spread / 100)) return 0;
    const octave = Math.min(1023, Math.ceil(Math.log2(distance)));
    const bias = cached(this.biases, octave, () => {
      let noise = 0;
      // Where every digit is lost the values are steady again, so the noise is sought farther out as well.
      for (let s = 5 / 2 ** octave; ; s *= 2 ** 20) {
        const size = this.moments.sample(-s, [0]).re[0];
        noise += 30 * noiseAcross(this.moments, [-s, -1.06 * s], 0) * Math.abs(size) || 0;
        if (!(s * 2 ** 20 * this.subject.spread < 0.01)) return noise;
      }
    });
    return quantity === 0 ? bias / distance : bias;
  }

  private inverse(quantity: Quantity): Automatic {
    if (quantity === 0) {
      this.density ??= new Automatic(this.moments.transform, TOLERANCE);
      return this.density;
    }
    this.tail ??= new Automatic(this.moments.integrated(), TOLERANCE);
    return this.tail;
  }
}
