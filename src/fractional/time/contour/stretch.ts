/** Polynomial pieces for the amounts of a load's shapes, over one stretch of time. */
import { largestOf } from "../../../core/arrays.js";
import { chebyshevPoints } from "../../../linalg/chebyshev.js";
import { maxNorm } from "../../../linalg/vector.js";
import type { Signal } from "../../../pde/forcing/forcing.js";
import { KEPT, Panels } from "../../../pde/forcing/panels.js";
import { readDoubles, type Scratch } from "../../../wasm/scratch.js";
import type { Load } from "../loads.js";
import { octaveOf } from "./octaves.js";
import { probeOf } from "./probes.js";
import type { Shapes } from "./shapes.js";

/**
 * The kernel forgets slowly, so an early pulse still counts when an even survey would step over it. Below the share
 * `latest` of the stretch, down to `earliest`, the load is also sampled at times in this ratio.
 */
const SCOUTS = { latest: 1 / 64, earliest: 1e-12, ratio: 1.05 };
/** A scout counts as missed if the piece is off by this many times what it should be. */
const SURPRISE = 16;
const SLIVER = 16 * Number.EPSILON;
/** In a piece shorter than this share of its time, a point between the nodes may round to beyond a jump at its end. */
const NARROWEST = 1e-11;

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

export function pieceOf(start: number, end: number, powers: Float64Array[], misfit: number): Piece {
  return { start, end, powers, size: powers.reduce((sum, amounts) => sum + largestOf(amounts), 0), misfit };
}

/** It counts time in units of a power of two, so that no product overflows and no end is rounded. */
export class Stretch {
  private readonly unit: number;
  private readonly probe: Signal;
  private readonly panels: Panels;
  /** Descending in time. Each is dropped once it is behind. */
  private readonly scouts: { readonly t: number; readonly values: ArrayLike<number> }[] = [];
  private start: number;

  constructor(
    load: Load,
    private readonly shapes: Shapes,
    from: number,
    private readonly to: number,
    scratch: Scratch,
  ) {
    this.unit = 2 ** octaveOf(to);
    this.start = from / this.unit;
    this.probe = probeOf(load, shapes.pivots, this.unit);
    this.panels = new Panels(this.probe, this.probe.channels, to / this.unit, scratch);
    const times: number[] = [];
    for (let t = SCOUTS.latest; t > Math.max(this.start, SCOUTS.earliest); t /= SCOUTS.ratio) times.push(t);
    this.probe.sample(Float64Array.from(times), (k, values) => this.scouts.push({ t: times[k], values }));
  }

  /** The pieces in order. None reaches over one of the ascending `breakpoints`. */
  *pieces(breakpoints: readonly number[], precision: number): Generator<Piece> {
    const { unit, to, shapes } = this;
    while (this.start < to / unit) {
      const limit = Math.min(to, breakpoints.find((t) => t / unit > this.start) ?? to) / unit;
      const piece = this.next(limit, precision);
      const { start, end, powers } = piece;
      const misfit = Math.max(piece.misfit, this.gapOf(piece));
      this.start = end;
      const amounts = powers.map((values) => shapes.amountsOf(values));
      if (start * unit < end * unit) yield pieceOf(start * unit, end * unit, amounts, misfit);
    }
  }

  /** The most that a piece misses between its nodes. At a kink that is several times what its last coefficients say. */
  private gapOf(piece: Piece): number {
    const { start, end } = piece;
    if (end - start < NARROWEST * end) return 0;
    const times = chebyshevPoints(2 * (KEPT + 1), start, end).filter((_, k) => k % 2 === 1);
    let gap = 0;
    this.probe.sample(times, (k, values) => {
      gap = Math.max(gap, distanceOf(piece, times[k], values));
    });
    return gap;
  }

  /** The longest piece of the probe's channels that ends by `limit`, and passes no scout that it misses. */
  private next(limit: number, precision: number): Piece {
    const { start, scouts } = this;
    const { channels } = this.probe;
    const { end: reached, chains, misfit } = this.panels.piece(start, limit, precision);
    // Rounding may leave a sliver before the limit, too short to be fitted.
    const end = reached >= limit * (1 - SLIVER) ? limit : reached;
    const powers = chains[0].columns.map((column) => readDoubles(column, channels));
    const piece = pieceOf(start, end, powers, misfit ? misfit.factor * maxNorm(misfit.vector, channels) : 0);
    const allowed = SURPRISE * (piece.misfit + precision * piece.size);
    for (let scout = scouts.at(-1); scout !== undefined && scout.t < end; scout = scouts.at(-1)) {
      scouts.pop();
      if (scout.t > start && distanceOf(piece, scout.t, scout.values) > allowed)
        return this.next(scout.t, precision);
    }
    return piece;
  }
}

function distanceOf({ start, end, powers }: Piece, t: number, values: ArrayLike<number>): number {
  const place = (t - start) / (end - start);
  let distance = 0;
  for (let k = 0; k < values.length; k++) {
    let sum = 0;
    for (let j = powers.length - 1; j >= 0; j--) sum = sum * place + powers[j][k];
    distance = Math.max(distance, Math.abs(sum - values[k]));
  }
  return distance;
}
