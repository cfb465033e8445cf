/**
 * A load over time, as Σ shape(x)·amount(t) with amounts that are polynomials on pieces.
 *
 * The pieces are fitted to the load at a few points. The whole grid is sampled only to find the shapes: in a
 * survey, and then on every piece. If that shows a new shape, the pieces are fitted again.
 */
import { GOLDEN } from "../../../core/spread.js";
import { type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import type { Load } from "../loads.js";
import type { Task } from "../task.js";
import { noiseOf } from "./noise.js";
import { openingOf } from "./origin.js";
import { scatterOf } from "./probes.js";
import { Shapes } from "./shapes.js";
import { type Piece, pieceOf, Stretch } from "./stretch.js";

/** Times within this ratio share a survey, and the size to which the fit's precision refers. */
const STRETCH = 8;
/** Pieces cannot be graded over more than this ratio in one stretch. */
const WIDEST = 1e48;
/** A survey of the whole grid ends when this many looks in a row show nothing new: more if the grid is small. */
const QUIET_LOOKS = { few: 8, many: 256 };
/** A larger grid is also seen this many points at a time, at many more times, for events that are brief and local. */
const GLANCES = { points: 256, times: 1024 };
/** Below this share of a load's size, what the shapes leave out may be rounding. */
const NOISE = 4e-14;
/** The work allowed for the pieces of one load. Each costs `OVERHEAD`, and 1 more for each shape. */
const BUDGET = 2 ** 21;
const OVERHEAD = 40;
/** After each such number of pieces, the rest are foretold from the length of the last half of them. */
const REVIEW = 4096;
/** When the budget will not do, the precision is lowered by this factor. */
const RETREAT = 1e3;
/** A fit stays this far above the noise in a load, since it would follow that with ever more shapes and pieces. */
const CLEARANCE = 32;
/** A small load is still fitted this closely to its own size, in case the survey missed its peak. */
const MOST_SLACK = 1e6;

export interface History {
  readonly load: Load;
  /** Values at the load's points. */
  readonly shapes: readonly Pointer[];
  /** They cover the time from 0 to the last that is asked for. */
  readonly pieces: readonly Piece[];
  /** Whether the precision had to be lowered somewhere, to keep the pieces few enough. */
  readonly exhausted: boolean;
}

export interface Demand extends Pick<Task, "times" | "breakpoints" | "progress"> {
  /** Times at which u is so small that the fit up to them must not see what the load does later. */
  readonly delicate: ReadonlySet<number>;
  /** A size to which the precision may refer up to time t if the load is smaller, since the rest of u outweighs it. */
  leastScale(t: number): number;
}

/** The load, fitted to the relative `precision`, or as closely as the limits on shapes and pieces allow. */
export function historyOf(load: Load, demand: Demand, precision: number, scratch: Scratch): History {
  const shapes = new Shapes(load, scratch);
  const end = demand.times[demand.times.length - 1];
  if (load.steady) {
    const { amounts } = shapes.look(end, 0, 0);
    return { load, shapes: shapes.vectors, pieces: [pieceOf(0, end, [amounts], 0)], exhausted: false };
  }
  const fitter = new Fitter(load, shapes, demand, precision);
  const pieces = fitter.fit();
  return { load, shapes: shapes.vectors, pieces, exhausted: fitter.exhausted };
}

/** The last time, and then each earlier one that is delicate or more than `STRETCH` below the one before; ascending. */
function stretchEnds({ times, delicate }: Demand): number[] {
  const ends = [times[times.length - 1]];
  for (let k = times.length - 2; k >= 0; k--) {
    while (WIDEST * times[k] < ends[0]) ends.unshift(ends[0] / Math.sqrt(WIDEST));
    if (STRETCH * times[k] < ends[0] || delicate.has(times[k])) ends.unshift(times[k]);
  }
  return ends;
}

/** The number of pieces so far or, at a review, the number that it will take to reach `end`. */
function foretold(pieces: readonly Piece[], end: number): number {
  const { length } = pieces;
  if (length % REVIEW !== 0) return length;
  const [middle, reached] = [pieces[length / 2].start, pieces[length - 1].end];
  return length + (length / 2) * ((end - reached) / (reached - middle));
}

class Fitter {
  exhausted = false;
  private readonly end: number;
  private budget = BUDGET;
  /** For this stretch: the precision, the largest size of the load, and what the shapes missed in the survey. */
  private precision: number;
  private scale = 0;
  private misses: { t: number; missed: number }[] = [];

  constructor(
    private readonly load: Load,
    private readonly shapes: Shapes,
    private readonly demand: Demand,
    private readonly finest: number,
  ) {
    this.precision = finest;
    this.end = demand.times[demand.times.length - 1];
  }

  private get share(): number {
    return Math.max(NOISE, this.precision);
  }

  fit(): Piece[] {
    const { load, shapes, demand } = this;
    const opening = openingOf(load, shapes, demand.times[0], this.share);
    let pieces = opening ? [pieceOf(0, opening.end, [opening.amounts], opening.misfit)] : [];
    for (const end of stretchEnds(demand)) pieces = pieces.concat(this.cover(pieces.at(-1)?.end ?? 0, end));
    return pieces;
  }

  private cover(start: number, end: number): Piece[] {
    this.precision = this.firstPrecision(start, end);
    this.survey(start, end);
    const slack = this.scale > 0 ? this.yardstick(end) / this.scale : 1;
    for (;;) {
      const pieces = this.fitStretch(start, end, slack * this.precision);
      if (pieces !== undefined && this.confirm(pieces, start, end)) return pieces;
      if (pieces !== undefined) continue;
      this.exhausted = true;
      this.precision *= RETREAT;
    }
  }

  /** Noise lowers the precision by one retreat at most, and not at all if the demand is for the limit of rounding. */
  private firstPrecision(start: number, end: number): number {
    const { load, finest } = this;
    if (finest <= NOISE) return finest;
    return Math.min(RETREAT * finest, Math.max(finest, CLEARANCE * noiseOf(load, start, end)));
  }

  /** The size to which the precision refers. */
  private yardstick(end: number): number {
    return Math.max(this.scale, Math.min(MOST_SLACK * this.scale, this.demand.leastScale(end)));
  }

  private survey(start: number, end: number): void {
    const { shapes, load, demand } = this;
    const small = load.points[0].length <= GLANCES.points;
    const timeOf = (k: number): number => end - (end - start) * ((k * GOLDEN) % 1);
    [this.scale, this.misses] = [0, []];
    const look = (t: number): void => {
      const { size, missed } = shapes.look(t, this.share, this.yardstick(end));
      this.scale = Math.max(this.scale, size);
      this.misses.push({ t, missed });
      demand.progress(start / this.end);
    };
    for (let k = 0, quiet = 0; quiet < (small ? QUIET_LOOKS.many : QUIET_LOOKS.few); k++) {
      const known = shapes.count;
      look(timeOf(k));
      quiet = shapes.count > known ? 0 : quiet + 1;
    }
    for (let k = 0; k < GLANCES.times && !small; k++) {
      const places = scatterOf(load, k * GLANCES.points, GLANCES.points);
      if (shapes.glance(timeOf(k), places, this.share, this.yardstick(end))) look(timeOf(k));
    }
    for (const t of demand.breakpoints) if (t > start && t < end) look(t);
  }

  private fitStretch(from: number, to: number, precision: number): Piece[] | undefined {
    const { load, shapes, demand } = this;
    return withScratch((scratch) => {
      const pieces: Piece[] = [];
      const stretch = new Stretch(load, shapes, from, to, scratch);
      for (const piece of stretch.pieces(demand.breakpoints, precision)) {
        pieces.push(piece);
        if ((OVERHEAD + shapes.count) * foretold(pieces, to) > this.budget && precision < 1) return undefined;
        demand.progress(piece.start / this.end);
      }
      return pieces;
    });
  }

  /** Looks at the whole grid near the end of each piece, and inside the longer ones. False if that adds a shape. */
  private confirm(pieces: readonly Piece[], start: number, end: number): boolean {
    const { shapes } = this;
    const known = shapes.count;
    for (const piece of pieces) {
      const length = piece.end - piece.start;
      const places = length > 1e-3 * (end - start) ? [1 - GOLDEN, 1 - 1e-3] : [1 - 1e-3];
      const missed = places.map(
        (place) => shapes.look(piece.start + place * length, this.share, this.yardstick(end)).missed,
      );
      for (const miss of this.misses)
        if (miss.t > piece.start && miss.t <= piece.end) missed.push(miss.missed);
      piece.misfit += Math.max(...missed);
      this.demand.progress(start / this.end);
    }
    if (shapes.count > known) return false;
    this.budget -= pieces.length * (OVERHEAD + known);
    return true;
  }
}
