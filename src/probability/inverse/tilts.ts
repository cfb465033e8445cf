/**
 * How far a law may be tilted to one side, and which tilt suits a point.
 *
 * On the line through the saddle of M(θ)·exp(−θx) the inversion integral hardly cancels, so a tiny tail keeps
 * its digits. The line must not pass a singularity, and for a positive measure the first lies on the real axis
 * (Pringsheim and Landau). So we walk along that axis in overlapping discs, and test each for analyticity: the
 * Fourier series of M round the rim must have no negative frequencies.
 */
import { inverseRealFft } from "../../linalg/fft/real.js";
import { readDoubles, withScratch } from "../../wasm/scratch.js";
import type { Side } from "../estimate.js";
import type { Subject, Tilt } from "./subject.js";

/** The points round a disc. Half are sampled; the others are their mirror images. */
const RIM = 128;
const MOST_TILTS = 2500;
/** The logarithm of a bound below every double. */
export const UNDERFLOW = -760;

export class Tilts {
  /** Whether the walk has met a singularity, or a place where M cannot be had. */
  isBlocked = false;
  private readonly tilts: Tilt[] = [];
  private radius: number;
  /** Whether M is known to be analytic, by a disc on which it varies or a wide one. Near 0 a formula that cancels is constant. */
  private isProven = false;

  constructor(
    private readonly subject: Subject,
    private readonly side: Side,
  ) {
    const origin = { c: 0, logMoment: Math.log(subject.mass) };
    this.radius = 1 / subject.spread;
    // If the other tail is heavy no disc round 0 passes, and the walk starts where M is still constant.
    while (this.radius > subject.inner && !this.passes(origin)) this.radius /= 4;
    this.step(0);
    // Discs that stay small without a proof are those of a function that is constant along the axis.
    while (!this.isProven && this.radius > Math.abs(this.at(this.tilts.length)?.c ?? Infinity) / 100);
    if (this.isProven) return;
    this.tilts.length = 0;
    this.isBlocked = true;
  }

  /** The k-th tilt outward, if the walk gets that far. */
  at(k: number): Tilt | undefined {
    while (k >= this.tilts.length && !this.isBlocked && this.tilts.length < MOST_TILTS) this.advance();
    return this.tilts[k];
  }

  /**
   * The index of the tilt nearest the saddle for x, or near the singularity if that comes first.
   *
   * @param slack Take an earlier tilt, which more points can share, if it magnifies errors by under exp(slack).
   * @param most Walk no farther than this index.
   */
  indexFor(x: number, slack = 0, most = Infinity): number {
    const height = ({ c, logMoment }: Tilt): number => {
      const distance = Math.abs(c);
      return logMoment - c * x - Math.log(this.subject.isLattice ? Math.min(1, distance) : distance);
    };
    let k = 0;
    for (let here = this.at(0); here && k < most && here.logMoment - here.c * x > UNDERFLOW; k++) {
      const next = this.at(k + 1);
      if (!next || !(height(next) < height(here) - 0.1)) break;
      here = next;
    }
    const level = this.tilts[k] && height(this.tilts[k]) + slack;
    while (k > 0 && height(this.tilts[k - 1]) < level) k--;
    return k;
  }

  private advance(): void {
    const here = this.tilts[this.tilts.length - 1];
    this.radius = Math.min(1.5 * this.radius, 2 * Math.abs(here.c));
    while (!this.passes(here)) {
      this.radius /= 2;
      this.isBlocked = this.radius < 1e-6 * Math.abs(here.c);
      if (this.isBlocked) return;
    }
    this.step(here.c);
  }

  private step(from: number): void {
    const c = from + this.side * this.radius;
    const logMoment = this.subject.moments.logAt(c);
    if (Number.isFinite(logMoment)) this.tilts.push({ c, logMoment });
    else this.isBlocked = true;
  }

  /** Whether M is analytic in the disc of the present radius, and bends little enough across it. */
  private passes({ c, logMoment }: Tilt): boolean {
    const { radius } = this;
    const half = RIM / 2;
    const across = Float64Array.from({ length: half + 1 }, (_, k) => radius * Math.cos((Math.PI * k) / half));
    const up = across.map((_, k) => (k === half ? 0 : radius * Math.sin((Math.PI * k) / half)));
    const { re, im } = this.subject.moments.sample(
      across.map((x) => c + x),
      up,
      logMoment,
    );
    const bend = Math.log(re[0]) + Math.log(re[half]);
    // The logarithm of a positive measure's M is convex.
    if (!(bend < 6 && bend > -1e-7)) return false;

    const slope = (Math.log(re[0]) - Math.log(re[half])) / (2 * radius);
    const level = new Float64Array(RIM + 2);
    for (let k = 0; k <= half; k++) {
      const size = Math.exp(-slope * across[k]);
      const [cos, sin] = [size * Math.cos(slope * up[k]), size * Math.sin(slope * up[k])];
      level[2 * k] = re[k] * cos + im[k] * sin;
      level[2 * k + 1] = im[k] * cos - re[k] * sin;
    }
    // Entry k is the coefficient of the power −k.
    const series = withScratch((scratch) => {
      const out = scratch.doubles(RIM);
      inverseRealFft(scratch.copyIn(level), out, RIM);
      return readDoubles(out, RIM).map(Math.abs);
    });
    const noise = Math.max(...series.subarray(half - 12, half + 4));
    const rounding = 4 * Number.EPSILON * Math.exp(bend) * (1 + Math.abs(logMoment) + Math.abs(slope * c));
    const allowed = Math.max(rounding, 5 * noise);
    const isReal = Math.abs(im[0]) + Math.abs(im[half]) <= 1e3 * allowed * (re[0] + re[half]);
    if (!(noise < 1e-9 && isReal && Math.max(...series.subarray(1, 9)) <= allowed)) return false;
    const { moments, spread } = this.subject;
    this.isProven ||= series[RIM - 2] > 1e5 * allowed || (radius * spread > 0.1 && moments.isAnalytic);
    return true;
  }
}
