/** The filtered samples of one line: y(τ) = Re Σ W_n·g_n·e^{iω_nτ}, so that f ≈ e^{cτ}·2^exponent·y. */
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { Resident } from "../../wasm/resident.js";
import { type Pointer, viewDoubles, withScratch, writeDoubles } from "../../wasm/scratch.js";
import type { Filter } from "./filter.js";
import type { Sampler } from "./sampler.js";
import { STEP, timesPowerOfTwo } from "./units.js";

/** Negative times, in units of 1/β, just beyond the filter's blur. Uneven, so no oscillation hides among them. */
const NEAR = [-8.5, -8.7635, -9.1205, -9.5795, -10.1405, -10.8035, -11.6195, -12.7415];
const FAR = [-0.9, -0.937, -0.991, -1.043, -1.109, -1.163, -1.231, -1.3];
/** The size of f near τ is read at the first three of these that are not later than τ. */
const PROBES = [0.953, 0.887, 0.817, 0.761, 0.7, 0.653, 0.599, 0.557, 0.511, 0.473, 0.437, 0.401];

export class Series {
  /** The binary exponent that the samples were divided by. */
  readonly exponent: number;
  /** What rounding can do to y at any τ, in the sum and in F; NaN if a sample is not finite. */
  readonly rounding: number;
  /** max |y| just before τ = 0, and near τ = −1. f is zero there, so both measure aliasing and noise. */
  readonly near: number;
  readonly far: number;

  /** The part of `rounding` that does not die away with an oscillation. */
  private readonly lastingRounding: number;
  /** The real parts of all samples, then the imaginary parts. */
  private readonly samples: Float64Array;
  /** The four arrays of `weighSamples`, then the spans, then its three statistics. */
  private readonly terms: Resident;
  private readonly probes: number[] = [];

  /** Samples the line Re z = `c` at the nodes of `filter`, except those that the `narrower` series has. */
  constructor(
    sampler: Sampler,
    private readonly c: number,
    readonly filter: Filter,
    narrower?: Series,
  ) {
    this.samples = new Float64Array(2 * filter.total);
    this.exponent = this.sample(sampler, narrower);
    this.terms = new Resident(32 * filter.total + 16 * filter.spans.length + 24, (pointer) =>
      this.weigh(pointer),
    );

    const statistics = (this.terms.pin() + 32 * filter.total + 16 * filter.spans.length) / 8;
    const heap = heapDoubles();
    this.rounding = Number.EPSILON * (heap[statistics] + heap[statistics + 1]);
    this.lastingRounding = Number.EPSILON * (heap[statistics] + heap[statistics + 2]);
    this.terms.unpin();
    this.near = this.largest(NEAR, 1 / filter.width);
    this.far = this.largest(FAR, 1);
  }

  /** y(τ), the modulus of its change when the filter is narrowed by a fifth, and its rounding error. */
  at(tau: number): { y: number; change: number; rounding: number } {
    const sums = this.sum(tau, 16 * this.filter.total, tau);
    const heap = heapDoubles();
    const change = Math.sqrt(heap[sums + 2] ** 2 + heap[sums + 3] ** 2);
    // Rounding inside F shifts a resonance by about ε·ω, and so its phase at τ by as much.
    return { y: heap[sums], change, rounding: this.lastingRounding + 2 * Number.EPSILON * heap[sums + 4] };
  }

  /** The largest |f| at a few times shortly before τ, in the units of y(τ). */
  amplitude(tau: number): number {
    let first = 0;
    while (PROBES[first] > tau) first++;
    this.probes[first] ??= Math.max(
      ...PROBES.slice(first, first + 3).map(
        (probe) => Math.abs(this.at(probe).y) * Math.exp(this.c * (probe - PROBES[first])),
      ),
    );
    return this.probes[first] * Math.exp(this.c * (PROBES[first] - tau));
  }

  private largest(times: readonly number[], unit: number): number {
    let largest = 0;
    for (let k = 0; k < times.length; k += 2) {
      const sums = this.sum(times[k] * unit, 0, times[k + 1] * unit);
      largest = Math.max(largest, Math.abs(heapDoubles()[sums]), Math.abs(heapDoubles()[sums + 2]));
    }
    return largest;
  }

  /** Sums the terms at `tau` and the series `offset` bytes on at `otherTau`. Returns the heap index of both. */
  private sum(tau: number, offset: number, otherTau: number): number {
    const { total, spans } = this.filter;
    const { sumRegister, sumTwoSeries } = kernels();
    const out = sumRegister();
    const terms = this.terms.pin();
    sumTwoSeries(terms + 32 * total, spans.length, STEP, total, terms, tau, terms + offset, otherTau, out);
    this.terms.unpin();
    return out / 8;
  }

  private weigh(terms: Pointer): void {
    const { total, spans } = this.filter;
    const table = terms + 32 * total;
    withScratch((scratch) => {
      const weights = scratch.pin(this.filter.weights);
      writeDoubles(terms, this.samples);
      const heap = heapDoubles();
      for (let k = 0; k < spans.length; k++) {
        heap[table / 8 + 2 * k] = spans[k].first;
        heap[table / 8 + 2 * k + 1] = spans[k].count;
      }
      const statistics = table + 16 * spans.length;
      kernels().weighSamples(
        table,
        spans.length,
        STEP,
        weights,
        weights + 8 * total,
        terms,
        total,
        statistics,
      );
    });
  }

  /** Fills `samples` and returns their exponent, which is that of the narrower series if there is one. */
  private sample(sampler: Sampler, narrower: Series | undefined): number {
    const { total } = this.filter;
    const gaps = this.copyKnown(narrower);
    const count = total - (narrower?.filter.total ?? 0);
    return withScratch((scratch) => {
      const nodes = scratch.split(count);
      const values = scratch.split(count);
      let at = 0;
      for (const gap of gaps) {
        const { toS } = sampler;
        kernels().lineNodes(this.c * toS, gap.first, STEP * toS, gap.count, nodes.re + at, nodes.im + at);
        at += 8 * gap.count;
      }
      const exponent = sampler.sample(nodes, count, values);
      if (narrower) {
        const factor = timesPowerOfTwo(1, exponent - narrower.exponent);
        kernels().shiftAndScale(values.re, values.im, count, 0, 0, 1, factor, values.re, values.im);
      }
      at = 0;
      for (const gap of gaps) {
        this.samples.set(viewDoubles(values.re + at, gap.count), gap.index);
        this.samples.set(viewDoubles(values.im + at, gap.count), total + gap.index);
        at += 8 * gap.count;
      }
      return narrower?.exponent ?? exponent;
    });
  }

  /** Copies in the samples of the narrower series, each of whose spans lies inside one of ours. */
  private copyKnown(narrower: Series | undefined): Gap[] {
    const known = narrower?.filter.spans ?? [];
    const gaps: Gap[] = [];
    let [index, from, next] = [0, 0, 0];
    for (const span of this.filter.spans) {
      const end = span.first + span.count;
      let n = span.first;
      for (; narrower && next < known.length && known[next].first < end; next++) {
        const { first, count } = known[next];
        gaps.push({ first: n, count: first - n, index });
        index += first - n;
        for (const part of [0, 1]) {
          const start = part * narrower.filter.total + from;
          this.samples.set(narrower.samples.subarray(start, start + count), part * this.filter.total + index);
        }
        [index, from, n] = [index + count, from + count, first + count];
      }
      gaps.push({ first: n, count: end - n, index });
      index += end - n;
    }
    return gaps;
  }
}

/** A run of nodes that is still to be sampled, and its place among the samples. */
interface Gap {
  readonly first: number;
  readonly count: number;
  readonly index: number;
}
