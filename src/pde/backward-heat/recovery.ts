/** The earlier states, by the cut-off or by a contour that is measured against it. Times are in units of T. */
import { addMultiple } from "../../linalg/vector.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, type Scratch, viewDoubles } from "../../wasm/scratch.js";
import { aliasBound, cutOffBound } from "./bound.js";
import { circles, hyperbolas, type Quadrature } from "./contours.js";
import type { Measurement } from "./measurement.js";
import { writeCutOff } from "./modes.js";
import type { BackwardCircleSettings, BackwardHyperbolaSettings } from "./types.js";

export interface State {
  readonly values: Float64Array;
  readonly norm: number;
  /** The bound for the cut that was asked for, with no grid. */
  readonly inherent: number;
  /** What the grid and the quadrature add to it. */
  readonly grid: number;
  readonly quadrature: number;
}

/** A contour that chooses its own nodes stops when its error is this share of the state or of the noise. */
const NEGLIGIBLE = 1e-7;
const NOISE_SHARE = 1e-3;

export class Recovery {
  /** The cut, or the grid's ceiling if that is lower. */
  readonly cut: number;
  readonly kept: number;
  readonly rates: Pointer;
  contour: { readonly rule: Quadrature; readonly rates: Pointer; readonly data: Pointer } | undefined;
  private readonly state: Pointer;
  private readonly other: Pointer;

  constructor(
    private readonly measurement: Measurement,
    private readonly scratch: Scratch,
  ) {
    const { modes } = measurement;
    this.cut = Math.min(measurement.cut, modes.ceiling);
    this.rates = modes.exactRates(scratch);
    this.state = scratch.doubles(modes.count);
    this.other = scratch.doubles(modes.count);
    this.kept = 0;
    for (const rate of viewDoubles(this.rates, modes.count)) if (rate < this.cut) this.kept++;
  }

  /** Makes `at` use finite elements and a contour, with nodes enough for the `times`. */
  useContour(settings: BackwardHyperbolaSettings | BackwardCircleSettings, times: readonly number[]): void {
    const { modes, amplitudes, continuous, duration, priors } = this.measurement;
    const rates = modes.elementRates(this.scratch);
    const data = continuous ? modes.projection(this.scratch) : amplitudes;
    if (continuous) kernels().multiplyEntries(data, amplitudes, data, modes.count, false);
    const spectrum = { rates, count: modes.count, kept: this.kept, cut: this.cut, duration };
    const earliest = times.reduce((least, time) => (time > 0 ? Math.min(least, time) : least), 1);
    const rules =
      settings.method === "circles"
        ? [circles(spectrum, settings)]
        : hyperbolas(spectrum, settings, earliest);
    const isSettled = (time: number): boolean =>
      this.integrate(time) <=
      Math.max(NEGLIGIBLE * modes.norm(this.state), NOISE_SHARE * (priors?.noise ?? 0));
    const fixed = settings.method === "circles" || settings.nodes !== undefined;
    for (const rule of rules) {
      this.contour = { rule, rates, data };
      if (fixed || (isSettled(earliest) && isSettled(1))) return;
    }
  }

  at(time: number): State {
    const { measurement, state, cut } = this;
    const { modes, amplitudes, priors } = measurement;
    const quadrature = this.integrate(time);
    const apart = this.contour ? this.distanceFrom(this.rates, cut, amplitudes, time) : 0;
    const inherent = priors ? cutOffBound(priors, measurement.cut, time) : Infinity;
    const reached = priors ? cutOffBound(priors, cut, time) + aliasBound(measurement, priors, cut, time) : 0;
    const added = (reached > inherent ? reached - inherent : 0) + apart;
    return {
      norm: modes.norm(state),
      values: modes.synthesise(state),
      inherent,
      grid: Math.max(0, added - quadrature),
      quadrature: Math.min(added, quadrature),
    };
  }

  /** Leaves the amplitudes in `state`, and returns the error of the quadrature. */
  private integrate(time: number): number {
    const { contour, state } = this;
    const { modes, amplitudes } = this.measurement;
    if (contour === undefined) writeCutOff(state, this.rates, modes.count, this.cut, time);
    // Nothing damps the integrand at t = 0, where the integral is the projection on the enclosed modes.
    else if (time === 0) writeCutOff(state, contour.rates, modes.count, contour.rule.crossing, 0);
    else contour.rule.writeGains(state, time);
    kernels().multiplyEntries(state, contour?.data ?? amplitudes, state, modes.count, false);
    return contour ? this.distanceFrom(contour.rates, contour.rule.crossing, contour.data, time) : 0;
  }

  /** The L2 distance of `state` from a cut-off. */
  private distanceFrom(rates: Pointer, cut: number, data: Pointer, time: number): number {
    const { other } = this;
    const { modes } = this.measurement;
    writeCutOff(other, rates, modes.count, cut, time);
    kernels().multiplyEntries(other, data, other, modes.count, false);
    addMultiple(other, this.state, modes.count, -1, 0, "real");
    const distance = modes.norm(other);
    return Number.isNaN(distance) ? Infinity : distance;
  }
}
