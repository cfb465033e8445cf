/** Stage 6, for formulas: choosing between the formula whole and its expansions into terms. */
import { cached } from "../../core/cache.js";
import { compile } from "../../formula/input.js";
import type { Budget } from "./budget.js";
import { type Estimate, meets } from "./estimate.js";
import type { Depth, Expander } from "./expansion.js";
import { type Piece, sumTerms, type TermSum } from "./term-sum.js";
import { bandOf, MARGIN, timesPowerOfTwo } from "./units.js";
import { Whole } from "./whole.js";

/** Up to this many echoes, of this many different bodies, are cheaper than the formula whole. */
const [FEW_ECHOES, FEW_BODIES] = [600, 32];
/** The most bodies to analyse for the echoes of one formula. */
const MOST_BODIES = 200;
/** Where f's size is read, as shares of t, if it is nearly zero at t itself. */
const EARLIER = [0.953, 0.887, 0.8];

/** What is known of one band. */
interface Plan {
  readonly echoes: readonly Piece[] | undefined;
  readonly echoesAreFew: boolean;
  /** Whether no summand grows, oscillates or is delayed, so that the formula whole hides nothing. */
  readonly isQuiet: boolean;
  /** The damped mean of f, by the growth rate that it allows for. */
  readonly means: Map<number, number>;
}

export class ByTerms {
  private readonly bodies = new Map<string, Whole>();
  private readonly plans = new Map<number, Plan>();
  private split: { readonly pieces: readonly Piece[] | undefined; readonly hasEchoes: boolean } | undefined;

  constructor(
    private readonly expander: Expander,
    private readonly whole: Whole,
    private readonly tolerance: number,
    private readonly budget: Budget,
  ) {}

  at(t: number): Estimate {
    const { tolerance } = this;
    if (t === 0) return this.direct(t, false);
    const { echoes, echoesAreFew, isQuiet } = this.plan(bandOf(t));
    const early = echoes && echoesAreFew ? this.sum(echoes, t) : undefined;
    if (early && (early.isConclusive || meets(early, tolerance))) return early;
    const direct = this.direct(t, isQuiet);
    if (!echoes || (!early && meets(direct, tolerance))) return direct;
    return this.better(early ?? this.budget.attempt(() => this.sum(echoes, t)), direct);
  }

  /** From the formula's finitely many terms, or from the formula whole. */
  private direct(t: number, isQuiet: boolean): Estimate {
    const { pieces } = this.finite();
    if (!pieces) return this.whole.at(t);
    const whole = isQuiet ? this.whole.at(t) : undefined;
    if (whole && !whole.shiftedLeft && meets(whole, this.tolerance)) return whole;
    const terms = this.sum(pieces, t);
    if (terms.isConclusive || meets(terms, this.tolerance)) return terms;
    return this.better(terms, whole ?? this.budget.attempt(() => this.whole.at(t)) ?? terms);
  }

  /** The terms win a disagreement, since they can see what the whole formula rounds away. */
  private better(terms: TermSum | undefined, whole: Estimate): Estimate {
    if (!terms) return whole;
    const disagree = Math.abs(terms.value - whole.value) > terms.error + whole.error;
    if (disagree || terms.isConclusive || meets(terms, this.tolerance)) return terms;
    return whole.error <= terms.error ? whole : terms;
  }

  private sum(pieces: readonly Piece[], t: number): TermSum {
    const sum = sumTerms(pieces, t, this.tolerance);
    if (t === 0) return sum;
    const k = bandOf(t);
    let scale = Math.max(sum.scale, this.mean(k, sum.growth));
    for (const share of EARLIER) {
      if (sum.isConclusive || sum.error === Infinity || meets({ error: sum.error, scale }, this.tolerance))
        break;
      const { value, error } = sumTerms(pieces, share * t, this.tolerance);
      scale = Math.max(scale, Math.abs(value) - error || 0);
    }
    // Before the first piece starts, no frequency matters.
    return { ...sum, scale, horizon: sum.horizon < Infinity ? sum.horizon : timesPowerOfTwo(2 ** 30, -k) };
  }

  private mean(k: number, growth: number): number {
    const { means } = this.plan(k);
    let mean = means.get(growth);
    if (mean === undefined) {
      mean = MARGIN * Math.exp(this.whole.sampler(k).height(MARGIN + timesPowerOfTwo(growth, k)));
      means.set(growth, mean);
    }
    return mean < Infinity ? mean : 0;
  }

  private plan(k: number): Plan {
    let plan = this.plans.get(k);
    if (!plan) {
      const { pieces, hasEchoes } = this.finite();
      const echoes = hasEchoes ? this.pieces({ kind: "echoes", until: timesPowerOfTwo(1, k) }) : undefined;
      const isQuiet = !this.expander.hasDelay() && !!pieces?.every(({ body }) => body?.isSmooth(k) ?? true);
      const bodyCount = new Set(echoes?.map(({ body }) => body)).size;
      const echoesAreFew = !!echoes && echoes.length <= FEW_ECHOES && bodyCount <= FEW_BODIES;
      plan = { echoes, echoesAreFew, isQuiet, means: new Map() };
      this.plans.set(k, plan);
    }
    return plan;
  }

  private finite(): NonNullable<ByTerms["split"]> {
    if (!this.split) {
      const peeled = this.pieces({ kind: "delays" });
      const pieces = peeled ?? this.pieces({ kind: "summands" });
      const isTrivial = pieces?.length === 1 && pieces[0].delay === 0;
      const hasEchoes = peeled ? peeled.some(({ body }) => body?.hasDelays) : this.expander.hasDelay();
      this.split = { pieces: isTrivial ? undefined : pieces, hasEchoes };
    }
    return this.split;
  }

  private pieces(depth: Depth): Piece[] | undefined {
    const terms = this.expander.terms(depth);
    if (!terms) return undefined;
    if (depth.kind === "echoes" && new Set(terms.map(({ powers }) => `${powers}`)).size > MOST_BODIES)
      return undefined;
    const pieces = terms.map(({ delay, factor, powers }) => ({ delay, factor, body: this.body(powers) }));
    return pieces.every(({ delay, body }) => delay === 0 || !body?.startsEarly(delay)) ? pieces : undefined;
  }

  private body(powers: readonly number[]): Whole | undefined {
    if (powers.length === 0) return undefined;
    const make = (): Whole => new Whole(compile(this.expander.body(powers)), this.tolerance, this.budget);
    return cached(this.bodies, `${powers}`, make);
  }
}
