import { formatNumber } from "./dom.js";

/** An axis spans at least this share of its size, so that rounding in a constant is not drawn as a curve. */
const LEAST_SPAN = 1e-6;
/** Further below the largest value, a logarithmic axis would flatten all that matters. */
const MOST_DECADES = 24;
const WHOLE_DECADES = [1, 2, 3, 4, 6, 8, 12, 20, 50, 100, 200];

/**
 * Maps the numbers of an axis to places of ordinary size. uPlot's own scales cover only a part of the range of a
 * double, and a typed transform can reach all of it.
 */
export class Ruler {
  readonly range: [number, number];
  /** The distances allowed between ticks, if uPlot's own will not do. */
  readonly steps: number[] | undefined;
  private readonly unit: number;

  /** `margin` is the room at each end, as a share of the span of `values`. */
  constructor(
    values: readonly number[],
    private readonly isLogarithmic: boolean,
    margin: number,
  ) {
    const largest = Math.max(...values.filter(Number.isFinite).map(Math.abs));
    this.unit = largest > 1e-300 ? 10 ** Math.floor(Math.log10(largest)) : 1;
    const places = values.flatMap((value) => this.placeOf(value) ?? []);
    let [low, high] = places.length > 0 ? [Math.min(...places), Math.max(...places)] : [0, 0];
    if (isLogarithmic && margin > 0) low = Math.max(low, high - MOST_DECADES);
    const room = high - low < LEAST_SPAN ? 1 : margin * (high - low);
    this.range = [low - room, high + room];
    this.steps = isLogarithmic && high - low >= 2 ? WHOLE_DECADES : undefined;
  }

  /** Null, which is a gap in a curve, for a number that has no place. */
  placeOf(value: number): number | null {
    const place = this.isLogarithmic ? Math.log10(value) : value / this.unit;
    return Number.isFinite(place) ? place : null;
  }

  /** The place of the edge of a band, which may lie any distance outside the plot. */
  clippedPlaceOf(value: number): number | null {
    if (Number.isNaN(value)) return null;
    const [low, high] = this.range;
    return Math.max(2 * low - high, Math.min(2 * high - low, this.placeOf(value) ?? value));
  }

  labelAt(place: number): string {
    return this.isLogarithmic ? formatNumber(10 ** place, 3) : formatNumber(place * this.unit, 8);
  }
}
