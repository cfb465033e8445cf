/** The automatic method for a law without its known atoms: it tries the ways of inverting it until one is good enough. */
import { CACHE_BYTES, cached } from "../../core/cache.js";
import {
  complement,
  type Estimate,
  exactly,
  NO_ESTIMATE,
  type Quantity,
  type Side,
  SPARE,
} from "../estimate.js";
import { Start } from "../expansion/start.js";
import { hasPeriodicMasses, lastRevival } from "../transform/shape.js";
import { Circles } from "./circle.js";
import { HalfLine } from "./half-line.js";
import { Line } from "./line.js";
import { Origin } from "./origin.js";
import { Sides } from "./sides.js";
import type { Subject, Tilt } from "./subject.js";
import { UNDERFLOW } from "./tilts.js";

/** Circles up to the first length come before the lines; up to the second they are a last resort. */
const SHORT_CIRCLE = 2 ** 16;
const LONG_CIRCLE = 2 ** 21;
/** A circle farther from a singularity needs fewer points, which is worth a digit. */
const CIRCLE_SLACK = 2.5;
/** Within this distance of its centre, a lattice law is summed over all frequencies. */
const WHOLE_CIRCLE = 5000;

/** This many widths out the lines are slow to find that they have lost a heavy tail. */
const REMOTE = 1e10;
/** Beside an end each tilt is about 1.5 times the last, so this one is some thousands over the width. */
const FAR_TILT = 20;

/** A way of inverting. It is told the best estimate so far. */
type Way = (x: number, quantity: Quantity, best: Estimate) => Estimate;

export class Inverter {
  readonly sides: Sides;
  /** The law moved by `offset` to near 0, so that its moments stay in range. */
  private readonly centred: Subject;
  private readonly offset: number;
  private readonly circles: Circles;
  private readonly ways: readonly Way[];
  private readonly cheapWays: number;
  private readonly halfLines = new Map<number, HalfLine>();
  private readonly lines = new Map<number, Line>();
  private readonly tally = { bytes: 0 };
  private readonly origin: Origin;
  private start: Start | undefined;
  private revival: number | undefined;

  /** @param support The two ends, if the user has given them. */
  constructor(
    readonly subject: Subject,
    support: readonly number[] | undefined,
  ) {
    const { centre, spread, moments, low, isLattice, residue } = subject;
    const offset = Math.abs(centre) < 30 * spread ? 0 : isLattice ? Math.round(centre) : centre;
    this.offset = offset;
    this.centred = {
      ...subject,
      moments: moments.affine(offset),
      centre: centre - offset,
      low: low - offset,
      residue: (c, logUnit) => residue(c, logUnit + c * offset),
    };
    this.sides = new Sides(subject, this.centred, offset, support);
    this.circles = new Circles(this.centred);
    this.origin = new Origin(subject);

    const fromLow: Way[] = [
      (x, quantity) => this.nearStart(x, quantity, 1e-3),
      (x, quantity, best) => (this.isRemote(x) ? this.onCut(x, quantity, best) : NO_ESTIMATE),
      (x, quantity) => this.fromPoint(-1, low, x, quantity),
      (x, quantity) => this.nearStart(x, quantity, 1),
    ];
    const circle =
      (longest: number): Way =>
      (x, quantity) =>
        this.onCircle(x, quantity, longest);
    const fromEnd =
      (side: Side): Way =>
      (x, quantity) =>
        this.fromEnd(side, x, quantity);
    const first = isLattice ? [circle(SHORT_CIRCLE)] : low > -Infinity && offset === 0 ? fromLow : [];
    const lines = [this.besideEnd, this.onTiltedLine, this.onAxis, this.onCut, this.beyondEnd].map((way) =>
      way.bind(this),
    );
    const last = isLattice ? [circle(LONG_CIRCLE)] : [fromEnd(-1), fromEnd(1)];
    this.ways = [...first, ...lines, ...last, (x, quantity, best) => this.origin.byBound(x, quantity, best)];
    this.cheapWays = first.length + lines.length;
  }

  /** The quantity at x, from the first way that `isEnough`, or else from the best. */
  at(x: number, quantity: Quantity, isEnough: (estimate: Estimate, spare: number) => boolean): Estimate {
    const side = this.sideOf(x);
    const end = this.sides.knownEnd(side);
    if (end && side * (x - end.value) > end.error) return this.outside(side, quantity);
    let best = NO_ESTIMATE;
    for (const [k, way] of this.ways.entries()) {
      const next = way(x, quantity, best);
      const gap = Math.abs(next.value - best.value);
      if (gap > 4 * (next.error + best.error) && best.trouble !== "rough") {
        // One of the two is wrong beyond its estimate, and nothing tells which.
        return { ...best, error: gap + next.error, trouble: "rough" };
      }
      if (next.error < best.error || Number.isNaN(best.value)) best = next;
      if (isEnough(best, k + 1 < this.cheapWays ? SPARE : 1)) break;
    }
    return best;
  }

  private sideOf(x: number): Side {
    return x < this.subject.centre ? -1 : 1;
  }

  /** The frequency that a line must reach, to miss no fine structure at x. */
  reach(x: number): number {
    const { moments, spread, centre, low, isLattice } = this.subject;
    if (isLattice && Math.abs(x - centre) + spread < WHOLE_CIRCLE) return Math.PI;
    const isHalfLine = low > -Infinity;
    if (isLattice) this.revival ??= hasPeriodicMasses(moments, isHalfLine) ? Math.PI : 0;
    else this.revival ??= lastRevival(moments, spread, isHalfLine);
    return this.revival;
  }

  /** By the series at infinity, for an x within this many `widths` of 0. */
  private nearStart(x: number, quantity: Quantity, widths: number): Estimate {
    const { low, spread, mass } = this.subject;
    if (low !== 0 || !(x < widths * spread)) return NO_ESTIMATE;
    this.start ??= new Start(this.subject);
    const estimate = this.start.at(x, quantity !== 0);
    return quantity > 0 ? complement(estimate, mass) : estimate;
  }

  /** Whether x is so far out that the cut needs no second opinion. */
  private isRemote(x: number): boolean {
    return (
      x - this.subject.centre > REMOTE * this.subject.spread && this.sides.cutOn(1)?.isAloneAt(x) === true
    );
  }

  private onLine(tilt: Tilt, x: number, quantity: Quantity): Estimate {
    if (this.tally.bytes > CACHE_BYTES) {
      this.lines.clear();
      this.tally.bytes = 0;
    }
    const line = cached(this.lines, tilt.c, () => new Line(this.centred, tilt, this.tally));
    return line.at(x - this.offset, quantity, this.reach(x));
  }

  private onTiltedLine(x: number, quantity: Quantity): Estimate {
    const side = this.sideOf(x);
    const tilts = this.sides.tiltsOn(side);
    const y = x - this.offset;
    const tilt = tilts?.at(tilts.indexFor(y));
    if (!tilt) return NO_ESTIMATE;
    if (tilt.logMoment - tilt.c * y <= UNDERFLOW) return this.outside(side, quantity);
    return this.onLine(tilt, x, quantity);
  }

  /** On the imaginary axis, where every law has a transform; or just beside it for a law bounded below. */
  private onAxis(x: number, quantity: Quantity, best: Estimate): Estimate {
    // What one line has found rough, another will too.
    if (best.trouble === "rough" && this.sides.tiltsOn(this.sideOf(x))?.at(0)) return NO_ESTIMATE;
    const tilt = this.dampedTilt(x, 1) ?? { c: 0, logMoment: Math.log(this.subject.mass) };
    return this.origin.withDrift(this.onLine(tilt, x, quantity), x, quantity);
  }

  /** For a law bounded below, a tilt to the left that magnifies errors at x by at most exp(`damping`). */
  private dampedTilt(x: number, damping: number): Tilt | undefined {
    const { low, spread } = this.subject;
    if (low === -Infinity) return undefined;
    const c = -damping / 2 ** Math.ceil(Math.log2(Math.max(x - low, Math.min(1, spread))));
    return { c, logMoment: this.centred.moments.logAt(c) };
  }

  private onCut(x: number, quantity: Quantity, best: Estimate): Estimate {
    const side = this.sideOf(x);
    const cut = this.sides.cutOn(side);
    if (!cut || (this.subject.isLattice && this.reach(Infinity) > 0)) return NO_ESTIMATE;
    const beyond = cut.at(x - this.offset, quantity !== 0);
    const estimate = quantity === -side ? complement(beyond, this.subject.mass) : beyond;
    // A singularity close to 0 is not on the cut, and shows only as a disagreement.
    return Math.abs(estimate.value - best.value) > estimate.error + best.error ? NO_ESTIMATE : estimate;
  }

  private onCircle(n: number, quantity: Quantity, longest: number): Estimate {
    const y = n - this.offset;
    const tilts = this.sides.tiltsOn(this.sideOf(n));
    const saddle = tilts?.indexFor(y) ?? 0;
    let k = tilts?.indexFor(y, CIRCLE_SLACK) ?? 0;
    if (k > 0 && !tilts?.at(k + 1)) k--;
    const tilt = tilts?.at(k);
    if (tilts && tilt) {
      if (tilt.logMoment - tilt.c * y <= UNDERFLOW) return this.outside(this.sideOf(n), quantity);
      const others = [k - 1, k + 1, saddle + 1].flatMap((j) => tilts.at(j) ?? []);
      const estimate = this.circles.at(y, quantity, tilt, others, longest);
      if (estimate !== NO_ESTIMATE) return estimate;
    }
    const damped = this.dampedTilt(n, 4);
    return damped ? this.circles.at(y, quantity, damped, [], longest) : NO_ESTIMATE;
  }

  private outside(side: Side, quantity: Quantity): Estimate {
    return exactly(quantity === -side ? this.subject.mass : 0);
  }

  /** A saddle that is far out belongs to a point beside an end, where the lines are slow. */
  private besideEnd(x: number, quantity: Quantity): Estimate {
    const side = this.sideOf(x);
    if (this.subject.isLattice || typeof this.subject.moments.body === "function") return NO_ESTIMATE;
    if (this.sides.tiltsOn(side)?.indexFor(x - this.offset, 0, FAR_TILT) !== FAR_TILT) return NO_ESTIMATE;
    const beyond = this.beyondEnd(x, quantity);
    return beyond === NO_ESTIMATE ? this.fromEnd(side, x, quantity) : beyond;
  }

  private beyondEnd(x: number, quantity: Quantity): Estimate {
    const side = this.sideOf(x);
    const { value, error } = this.sides.end(side);
    const isAtEnd = x === value && quantity !== 0 && (side > 0 || !this.subject.isLattice);
    if (side * (x - value) > error) return this.outside(side, quantity);
    if (!isAtEnd) return NO_ESTIMATE;
    // At the lower end only an atom could be left, which the other ways would have to show.
    return side > 0 || this.halfLine(side, value).at(x, -1).value < 1e-12
      ? this.outside(side, quantity)
      : NO_ESTIMATE;
  }

  private fromEnd(side: Side, x: number, quantity: Quantity): Estimate {
    const { value, error } = this.sides.end(side);
    const isKnown = Number.isFinite(value) && error < 1e-9 * (Math.abs(value) + this.subject.spread);
    const end = isKnown ? value : side < 0 ? this.subject.low : Infinity;
    return Number.isFinite(end) ? this.fromPoint(side, end, x, quantity) : NO_ESTIMATE;
  }

  private fromPoint(side: Side, end: number, x: number, quantity: Quantity): Estimate {
    return this.origin.withDrift(this.halfLine(side, end).at(x, quantity), x, quantity);
  }

  private halfLine(side: Side, end: number): HalfLine {
    return cached(this.halfLines, end, () => new HalfLine(this.subject, side, end));
  }
}
