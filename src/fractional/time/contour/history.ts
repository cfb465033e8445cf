/**
 * A load over time, as Σ shape(x)·amount(t) with amounts that are polynomials on pieces.
 *
 * The pieces are fitted to the load at a few points. The whole grid is sampled only to find the shapes: in a
 * survey, and then on every piece. If that shows a new shape, the pieces are fitted again.
 */
import { maxNorm } from "../../../linalg/vector.js";
import { Panels } from "../../../pde/forcing/panels.js";
import { largestOf } from "../../../pde/grid.js";
import { type Pointer, type Scratch, viewDoubles, withScratch } from "../../../wasm/scratch.js";
import type { Load } from "../loads.js";
import type { Task } from "../task.js";
import { openingOf } from "./origin.js";
import { probeOf } from "./probes.js";
import { Shapes } from "./shapes.js";

/** Times within this ratio share a survey, and the size to which the fit's precision refers. */
const STRETCH = 8;
/** A survey of the whole grid ends when this many looks in a row show nothing new: about 2¹⁸ samples. */
const QUIET_LOOKS = { least: 16, most: 256, samples: 2 ** 18 };
/** Below this share of a load's size, what the shapes leave out may be rounding. */
const NOISE = 4e-14;
/** The work allowed for the pieces of one load, counted in pieces times channels. */
const BUDGET = 2 ** 20;
/** When that is spent, the precision is lowered by this factor. */
const RETREAT = 1e3;
const GOLDEN = 0.6180339887498949;

export interface Piece {
  readonly start: number;
  readonly end: number;
  /** For each power of (t − start)/(end − start), the amounts of the shapes that were known by then. */
  readonly powers: readonly Float64Array[];
  /** The sum of the sizes of those terms. */
  readonly size: number;
  /** About the most that the load differs from them. */
  misfit: number;
}

export interface History {
  readonly load: Load;
  /** Values at the load's points. */
  readonly shapes: readonly Pointer[];
  /** They cover the time from 0 to the last that is asked for. */
  readonly pieces: readonly Piece[];
}

export interface Demand extends Pick<Task, "times" | "breakpoints" | "progress"> {
  /** Times at which u is so small that the fit up to them must not see what the load does later. */
  readonly delicate: ReadonlySet<number>;
}

/** The load, fitted to the relative `precision`, or as closely as the limits on shapes and pieces allow. */
export function historyOf(load: Load, demand: Demand, precision: number, scratch: Scratch): History {
  const shapes = new Shapes(load, scratch);
  const end = demand.times[demand.times.length - 1];
  let pieces: Piece[] | undefined;
  if (load.steady) {
    shapes.look(end, 0, 0);
    const amounts = shapes.amountsOf(
      shapes.pivots.map((k) => load.values.at(...load.points.map((x) => x[k]), end)),
    );
    pieces = [pieceOf(0, end, [amounts], 0)];
  }
  for (let tried = precision; pieces === undefined; tried *= RETREAT)
    pieces = new Fitter(load, shapes, demand, tried).fit();
  return { load, shapes: shapes.vectors, pieces };
}

function pieceOf(start: number, end: number, powers: Float64Array[], misfit: number): Piece {
  return { start, end, powers, size: powers.reduce((sum, amounts) => sum + largestOf(amounts), 0), misfit };
}

/** The last time, and then each earlier one that is delicate or more than `STRETCH` below the one before; ascending. */
function stretchEnds({ times, delicate }: Demand): number[] {
  const ends = [times[times.length - 1]];
  for (let k = times.length - 2; k >= 0; k--) {
    if (STRETCH * times[k] < ends[0] || delicate.has(times[k])) ends.unshift(times[k]);
  }
  return ends;
}

class Fitter {
  private readonly share: number;
  private readonly end: number;
  private budget = BUDGET;
  /** The largest size of the load, and what the shapes missed, in the survey of this stretch. */
  private scale = 0;
  private misses: { t: number; missed: number }[] = [];

  constructor(
    private readonly load: Load,
    private readonly shapes: Shapes,
    private readonly demand: Demand,
    private readonly precision: number,
  ) {
    this.share = Math.max(NOISE, precision);
    this.end = demand.times[demand.times.length - 1];
  }

  /** Undefined if it takes too many pieces. */
  fit(): Piece[] | undefined {
    const { load, shapes, demand } = this;
    const opening = openingOf(load, shapes, demand.times[0], this.share);
    let pieces = opening ? [pieceOf(0, opening.end, [opening.amounts], opening.misfit)] : [];
    for (const end of stretchEnds(demand)) {
      const start = pieces[pieces.length - 1]?.end ?? 0;
      this.survey(start, end);
      let more: Piece[] | undefined;
      do more = this.fitStretch(start, end);
      while (more !== undefined && !this.confirm(more, end - start));
      if (more === undefined) return undefined;
      pieces = pieces.concat(more);
    }
    return pieces;
  }

  private survey(start: number, end: number): void {
    const { shapes, load, demand } = this;
    const affordable = Math.floor(QUIET_LOOKS.samples / load.points[0].length);
    const looks = Math.max(QUIET_LOOKS.least, Math.min(QUIET_LOOKS.most, affordable));
    [this.scale, this.misses] = [0, []];
    const look = (t: number): void => {
      const { size, missed } = shapes.look(t, this.share, this.scale);
      this.scale = Math.max(this.scale, size);
      this.misses.push({ t, missed });
      demand.progress(start / this.end);
    };
    for (let k = 0, quiet = 0; quiet < looks; k++) {
      const known = shapes.count;
      look(end - (end - start) * ((k * GOLDEN) % 1));
      quiet = shapes.count > known ? 0 : quiet + 1;
    }
    for (const t of demand.breakpoints) if (t > start && t < end) look(t);
  }

  private fitStretch(from: number, to: number): Piece[] | undefined {
    const { shapes, demand } = this;
    const probe = probeOf(this.load, shapes.pivots);
    const { channels } = probe;
    return withScratch((scratch) => {
      const panels = new Panels(probe, channels, to, scratch);
      const pieces: Piece[] = [];
      for (let start = from, cost = channels; start < to; cost += channels) {
        if (cost > this.budget) return undefined;
        const limit = Math.min(to, demand.breakpoints.find((t) => t > start) ?? to);
        const { end, chains, misfit } = panels.piece(start, limit, this.precision);
        const powers = chains[0].columns.map((column) => shapes.amountsOf(viewDoubles(column, channels)));
        pieces.push(
          pieceOf(start, end, powers, misfit ? misfit.factor * maxNorm(misfit.vector, channels) : 0),
        );
        demand.progress(start / this.end);
        start = end;
      }
      return pieces;
    });
  }

  /** Looks at the whole grid near the end of each piece, and inside the longer ones. False if that adds a shape. */
  private confirm(pieces: readonly Piece[], span: number): boolean {
    const { shapes } = this;
    const known = shapes.count;
    for (const piece of pieces) {
      const length = piece.end - piece.start;
      const places = length > 1e-3 * span ? [1 - GOLDEN, 1 - 1e-3] : [1 - 1e-3];
      const missed = places.map(
        (place) => shapes.look(piece.start + place * length, this.share, this.scale).missed,
      );
      for (const miss of this.misses)
        if (miss.t > piece.start && miss.t <= piece.end) missed.push(miss.missed);
      piece.misfit += Math.max(...missed);
      this.demand.progress(pieces[0].start / this.end);
    }
    if (shapes.count > known) return false;
    this.budget -= pieces.length * (known + 1);
    return true;
  }
}
