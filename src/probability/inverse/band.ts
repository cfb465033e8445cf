/** One stretch of frequencies on a line Re θ = c, cut into panels on which M is as good as a polynomial. */
import { cached } from "../../core/cache.js";
import { erfc } from "../../core/special.js";
import type { Samples } from "../transform/moments.js";
import { phaseSlope } from "../transform/shape.js";
import { divideForTail, turn, type WaveSums, Waves } from "../waves.js";
import { divide, ORDER, type Panel, roughness, ruleOn } from "./panels.js";
import type { Subject, Tilt } from "./subject.js";

/** The most panels in one band. */
const MOST_PANELS = 2048;
/** The most radians of exp(−iωx) that a panel takes on. */
const RADIANS = 20;
/** A panel this much narrower than its band surrounds a singular point. */
const NARROW = 2 ** -24;
/** Roughly the bytes of the objects that hold a table. */
const TABLE_OVERHEAD = 1500;

/** The integral over a band, plain and under a window that falls from 1 to 0 across it. */
export interface BandSum extends WaveSums {
  /** The error from rounding, and from what the panels do not resolve. */
  readonly noise: number;
}

interface Table {
  readonly waves: Waves;
  /** The integrals of the integrand's modulus, and of its roughness. */
  readonly size: number;
  readonly rough: number;
}

/** The bytes in the tables of all the bands that share it. */
export interface Tally {
  bytes: number;
}

export class Band {
  /** Whether M is broken somewhere in the band, as on a branch cut. */
  isBroken = false;
  /** Whether the panels ran out before they resolved M. */
  isCrowded = false;
  /** The rate at which M's phase turns. It is taken out, so that a far-off law needs no more panels. */
  private readonly drift: number;
  private readonly residue: number;
  private readonly panels: Panel[];
  private readonly tables = new Map<number, Table>();

  /** The band from 0 is kept as one panel; its owner makes it short enough. */
  constructor(
    private readonly subject: Subject,
    private readonly tilt: Tilt,
    private readonly low: number,
    private readonly high: number,
    private readonly tally: Tally,
  ) {
    this.drift = phaseSlope(subject.moments, tilt.c, 0.55 * high, tilt.logMoment);
    this.residue = subject.residue(tilt.c, tilt.logMoment);
    this.panels = low === 0 ? [[low, high]] : this.resolve();
  }

  /** The roughness of M/M(c) over the band as one panel. */
  get roughness(): number {
    const { re, im } = this.sample(ruleOn([[this.low, this.high]]).nodes);
    return roughness(re) + roughness(im) + 100 * this.cuspError(im);
  }

  /** ∫ M(θ)/M(c)·exp(−iωx) dω, with the kernel of a tail if asked. Undefined if x is too far off to follow. */
  sum(x: number, isTail: boolean): BandSum | undefined {
    const y = x - this.drift;
    const radians = (this.high - this.low) * Math.abs(y);
    const level = Math.max(0, Math.ceil(Math.log2(radians / RADIANS)));
    if (!(2 ** level <= MOST_PANELS)) return undefined;
    const { waves, size, rough } = cached(this.tables, 2 * level + Number(isTail), () =>
      this.table(level, isTail),
    );
    // The phases round independently, so their errors add up as a random walk.
    const phase = (this.high * (Math.abs(y) + Math.abs(this.drift))) / Math.sqrt(ORDER * 2 ** level);
    const { re, im, windowedRe, windowedIm } = waves.at(y);
    return { re, im, windowedRe, windowedIm, noise: rough + Number.EPSILON * size * (1 + phase) };
  }

  /** At θ = 0 the kernel of a tail magnifies a cusp in Im M, which is known to its own last digits. */
  private cuspError(im: Float64Array): number {
    if (this.tilt.c !== 0 || this.low !== 0) return 0;
    const peak = Math.max(...im.subarray(0, ORDER).map(Math.abs));
    return (
      1000 * Math.max(0, roughness(im) - 32 * Number.EPSILON * (peak + Math.abs(this.drift) * this.high))
    );
  }

  private sample(frequencies: Float64Array): Samples {
    const { c, logMoment } = this.tilt;
    return turn(frequencies, this.subject.moments.sample(c, frequencies, logMoment), this.drift);
  }

  /** Halves panels until each is smooth to rounding, or so nearly smooth that halving shows only noise. */
  private resolve(): Panel[] {
    const done: Panel[] = [];
    let open: Panel[] = [[this.low, this.high]];
    let before = [Infinity];
    let peak = 0;
    const floor = this.residue + 1e-18 * Math.min(1, 1 / (this.high * this.subject.spread));
    while (open.length > 0) {
      const { re, im } = this.sample(ruleOn(open).nodes);
      for (let k = 0; k < re.length; k++) peak = Math.max(peak, Math.abs(re[k]) + Math.abs(im[k]));
      const rounding = floor + Number.EPSILON * peak * (16 + this.high * Math.abs(this.drift));
      const [next, parents]: [Panel[], number[]] = [[], []];
      for (const [p, panel] of open.entries()) {
        const rough = roughness(re, p) + roughness(im, p);
        const share = (panel[1] - panel[0]) / (this.high - this.low);
        const isNoise = rough < 1e-7 * Math.max(peak, 1e-4) && rough > before[p] / 8;
        if (!(rough > rounding) || isNoise || share < NARROW ** 2) done.push(panel);
        else {
          next.push(...divide(panel, (panel[1] - panel[0]) / 2));
          parents.push(rough, rough);
          this.isBroken ||= share < NARROW;
        }
      }
      this.isCrowded = done.length + next.length > MOST_PANELS;
      if (this.isCrowded) return [];
      [open, before] = [next, parents];
    }
    return done;
  }

  private table(level: number, isTail: boolean): Table {
    const { low, high } = this;
    const panels = this.panels.flatMap((panel) => divide(panel, (high - low) / 2 ** level));
    const { nodes, weights } = ruleOn(panels);
    const samples = this.sample(nodes);
    const { re, im } = samples;
    const rough = panels.map((_, p) => roughness(re, p) + roughness(im, p) + this.residue);
    const cusp = isTail ? this.cuspError(im) : 0;
    if (isTail) divideForTail(samples, this.tilt.c, nodes, this.subject.isLattice);
    const distance = Math.abs(this.subject.isLattice ? Math.expm1(this.tilt.c) : this.tilt.c);
    let [size, roughSum] = [0, 0];
    for (let k = 0; k < nodes.length; k++) {
      re[k] *= weights[k];
      im[k] *= weights[k];
      size += Math.abs(re[k]) + Math.abs(im[k]);
      roughSum += (rough[Math.floor(k / ORDER)] * weights[k]) / (isTail ? Math.max(distance, nodes[k]) : 1);
    }
    const window = nodes.map((omega) => erfc(12 * ((omega - low) / (high - low) - 0.5)) / 2);
    this.tally.bytes += 4 * nodes.byteLength + TABLE_OVERHEAD;
    return { waves: new Waves(nodes, samples, window), size, rough: roughSum + cusp };
  }
}
