/**
 * A heavy tail, from the contour folded onto M's branch cut: f(x) = (1/π)·∫₀^∞ Im M(r + i0)·exp(−rx) dr.
 *
 * The 1 in M = 1 + c·(−θ)^α + … drops out of the imaginary part, so nothing cancels however far out x lies.
 * Folding is allowed where M has no singularity between the axes, which Cauchy's theorem tests ring by ring.
 */
import { cached } from "../../core/cache.js";
import { type Estimate, NO_ESTIMATE, type Side } from "../estimate.js";
import { onsetFromFormula } from "../expansion/from-formula.js";
import type { Onset } from "../expansion/onset.js";
import { fitPowerLaw } from "../expansion/power-law.js";
import type { Samples } from "../transform/moments.js";
import { aboveAxis, cutDistance, LIFT } from "./axis.js";
import { ORDER, roughness, ruleOn } from "./panels.js";
import type { Subject } from "./subject.js";

/** The cut from 2ʲ to 2ʲ⁺¹. */
interface Stretch {
  readonly nodes: Float64Array;
  /** Weight times Im M. */
  readonly terms: Float64Array;
  /** The error in Im M, on each of some parts that are equal on a logarithmic scale. */
  readonly noises: readonly number[];
  /** The largest |M|. */
  readonly peak: number;
  /** A further error in Im M, as a share of it. */
  readonly blur: number;
}

/** A singularity nearer than this over x is not damped enough to hide from the absolute methods. */
const DAMPED = 12;
/** Above this relative error the samples near 0 are replaced by a series or a fit. */
const SHARP = 1e-9;

/** π times the density and the tail, as they build up. */
class Sums {
  density = 0;
  densityError = 0;
  tail = 0;
  tailError = 0;

  /** An error in the tail that decays at this `rate` in x, which makes its error in the density. */
  addError(error: number, rate: number): void {
    this.tailError += error;
    this.densityError += error * rate;
  }
}

export class Cut {
  private readonly stretches = new Map<number, Stretch>();
  private readonly defects = new Map<number, number>();
  private fitted: { readonly cut: Cut | undefined } | undefined;

  /**
   * @param visible A distance at which the cut stands well above rounding.
   * @param law Stands in for the samples near 0.
   */
  constructor(
    private readonly subject: Subject,
    private readonly side: Side,
    private readonly visible: number,
    private readonly law?: Onset,
  ) {}

  /** The cut of a heavy tail on this `side`; undefined under a light one. */
  static find(subject: Subject, side: Side): Cut | undefined {
    const visible = cutDistance(subject, side);
    if (visible !== undefined) return new Cut(subject, side, visible);
    const law = onsetFromFormula(subject, side);
    return law && new Cut(subject, side, law.below, law);
  }

  /** The density at x, or the tail beyond it. */
  at(x: number, isTail: boolean): Estimate {
    const sampled = this.integrate(x, isTail);
    if (this.law || sampled.error < SHARP * sampled.value) return sampled;
    const fitted = this.withOnset()?.integrate(x, isTail) ?? NO_ESTIMATE;
    if (fitted.error < SHARP * fitted.value && this.isAloneAt(x)) return fitted;
    const agrees = !(Math.abs(fitted.value - sampled.value) > 10 * (fitted.error + sampled.error));
    return agrees && fitted.error < sampled.error ? fitted : sampled;
  }

  /** Whether a series shows that no other singularity is near enough to 0 to matter at x. */
  isAloneAt(x: number): boolean {
    const law = this.law ?? this.withOnset()?.law;
    return law?.isComplete === true && law.below * Math.abs(x) > 100 * DAMPED;
  }

  private withOnset(): Cut | undefined {
    if (!this.fitted) {
      const law =
        onsetFromFormula(this.subject, this.side) ?? fitPowerLaw(this.subject, this.side, this.visible);
      this.fitted = { cut: law && new Cut(this.subject, this.side, this.visible, law) };
    }
    return this.fitted.cut;
  }

  private integrate(x: number, isTail: boolean): Estimate {
    const distance = this.side * x;
    if (!(distance > 0 && distance < 1e290) || !this.isContinuation()) return NO_ESTIMATE;
    const near = Math.floor(Math.log2(DAMPED / distance));
    const sums = new Sums();
    this.addInward(sums, near, distance);
    this.addOutward(sums, near, distance);
    const value = (isTail ? sums.tail : sums.density) / Math.PI;
    const error = (isTail ? sums.tailError : sums.densityError) / Math.PI + 64 * Number.EPSILON * value;
    return value > 0 && error < value ? { value, error, trouble: "tail" } : NO_ESTIMATE;
  }

  /** Adds the stretches from `near` down. They end as a geometric series, which takes over where noise sets in. */
  private addInward(sums: Sums, near: number, distance: number): void {
    let [term, rest, doubt, blur] = [0, 0, Infinity, 0];
    let j = near;
    for (; j > -1000; j--) {
      const [before, restBefore] = [term, rest];
      term = this.add(sums, j, distance);
      // Where every digit is lost the values are steady again, and no better for it.
      blur = Math.max(blur, this.stretch(j).blur);
      sums.addError(blur > 0.1 ? 100 * Math.abs(term) : 0, 2 ** j);
      const ratio = term / before;
      const share = this.stretch(j).blur + (Math.max(...this.stretch(j).noises) / this.stretchSize(j) || 0);
      // An imaginary part that does not fade towards 0 is a bias of rounding, and spoils every stretch.
      const isFading = ratio > 0 && ratio < 0.99;
      rest = isFading ? (term * ratio) / (1 - ratio) : 0;
      const drift = Math.abs(restBefore - term - rest) + share * Math.abs(rest);
      doubt = isFading ? (10 * drift) / (1 - ratio) : 100 * Math.abs(term);
      if (j < near - 12 && !(isFading && share < 1e-4 && doubt > Number.EPSILON * Math.abs(sums.tail))) break;
    }
    sums.tail += rest;
    sums.addError(doubt, 1 / distance);
    sums.densityError += Math.abs(rest) * 2 ** j;
  }

  /** Adds the stretches above `near`, and what the singularities beside them and beyond them could add. */
  private addOutward(sums: Sums, near: number, distance: number): void {
    // Noise grows towards 0, and a singularity shows in its own ring alone.
    for (let j = near - 2; j <= near; j++) {
      const defect = Math.max(0, this.defect(j) - 30 * this.defect(j - 3));
      sums.addError(defect * Math.exp(-(2 ** j) * distance), 2 ** (j + 1));
    }
    let hidden = Infinity;
    for (let j = near + 1; j <= near + 8 && !(this.subject.isLattice && j > 0); j++) {
      this.add(sums, j, distance);
      sums.addError(this.defect(j) * Math.exp(-(2 ** j) * distance), 2 ** (j + 1));
      hidden = 100 * this.stretch(j).peak * Math.exp(-(2 ** (j + 1)) * distance);
      if (hidden < Number.EPSILON * Math.abs(sums.tail)) break;
    }
    sums.addError(hidden, 1e3 / distance);
  }

  /** Adds stretch j, and returns its share of the tail. */
  private add(sums: Sums, j: number, distance: number): number {
    const { side } = this;
    const { nodes, terms, noises, blur } = this.stretch(j);
    let tail = 0;
    for (let k = 0; k < ORDER; k++) {
      const term = terms[k] * Math.exp(-nodes[k] * distance);
      sums.density += term;
      tail += term / (this.subject.isLattice ? side * Math.expm1(side * nodes[k]) : nodes[k]);
    }
    sums.tail += tail;
    const damped = noises.map((noise, k) => noise * Math.exp(-(2 ** (j + k / noises.length)) * distance));
    sums.addError(Math.max(...damped) + blur * Math.abs(tail), 1.5 * 2 ** j);
    return tail;
  }

  /** Whether M on the cut continues the characteristic function, as a callback that takes |u| does not. */
  private isContinuation(): boolean {
    if (this.law?.isComplete) return true;
    const j = Math.floor(Math.log2(this.visible));
    return [j, j - 2, j - 4].some((ring) => this.defect(ring) <= 1e-5 * this.stretchSize(ring));
  }

  private stretchSize(j: number): number {
    return Math.abs(this.stretch(j).terms.reduce((sum, term) => sum + term, 0)) / 2 ** j;
  }

  private stretch(j: number): Stretch {
    return cached(this.stretches, j, () => {
      const { nodes, weights } = ruleOn([[2 ** j, 2 ** (j + 1)]]);
      const { law } = this;
      if (law && 2 ** j < law.below) {
        return {
          nodes,
          terms: nodes.map((r, k) => law.at(r) * weights[k]),
          peak: 2 * this.subject.mass,
          noises: [1, 2, 3, 4].map((k) => law.noise(2 ** (j + k / 4))),
          blur: law.blur(2 ** j),
        };
      }
      const { re, im } = aboveAxis(this.subject, this.side, nodes);
      const size = Math.max(...im.map(Math.abs));
      const peak = Math.max(...re.map(Math.abs)) + size;
      // Noise in the real part reaches the imaginary part through products and quotients.
      const share = 2 ** j < this.subject.noisyBelow ? 1e3 : (10 * roughness(re)) / peak;
      // What is left when two multiples of r cancel is a multiple of r too, with an error that is not rough.
      const isLinear = Math.abs((im[0] * nodes[ORDER - 1]) / (im[ORDER - 1] * nodes[0]) - 1) < 0.01;
      const noise =
        roughness(im) +
        (isLinear ? Number.EPSILON * 2 ** j * this.subject.spread : 0) +
        LIFT * peak * Math.min(1, 2 ** j * this.subject.spread * 1e20);
      return {
        nodes,
        terms: im.map((y, k) => this.side * y * weights[k]),
        noises: [noise],
        peak,
        blur: share,
      };
    });
  }

  /** |∮ M dθ/θ| round the quarter ring from 2ʲ to 2ʲ⁺¹, less rounding: the mass of any singularity within. */
  private defect(j: number): number {
    if (this.law?.isComplete && 2 ** j < this.law.below) return 0;
    return cached(this.defects, j, () => {
      const { side, subject } = this;
      const radial = ruleOn([[2 ** j, 2 ** (j + 1)]]);
      const angular = ruleOn([[0, Math.PI / 2]]);
      const arc = (r: number): Samples =>
        subject.moments.sample(
          angular.nodes.map((angle) => side * r * Math.cos(angle)),
          angular.nodes.map((angle) => r * Math.sin(angle)),
        );
      const [along, up] = [aboveAxis(subject, side, radial.nodes), subject.moments.sample(0, radial.nodes)];
      const [inner, outer] = [arc(2 ** j), arc(2 ** (j + 1))];
      let [re, im] = [0, 0];
      for (let k = 0; k < ORDER; k++) {
        const [step, angle] = [radial.weights[k] / radial.nodes[k], side * angular.weights[k]];
        re += step * (along.re[k] - up.re[k]) - angle * (outer.im[k] - inner.im[k]);
        im += step * (along.im[k] - up.im[k]) + angle * (outer.re[k] - inner.re[k]);
      }
      const defect = Math.hypot(re, im);
      return defect <= 200 * Number.EPSILON * this.stretch(j).peak ? 0 : 10 * defect;
    });
  }
}
