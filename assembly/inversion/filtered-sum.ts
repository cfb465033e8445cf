/**
 * The filtered Bromwich sum. Its nodes come in spans; `spans` holds each one's first index and length as
 * two doubles. A length is a multiple of 4, and the data of one span follow those of the last.
 */

import { erfc } from "../scalar/error-function";
import { narrow, productError, Z } from "../scalar/wide";
import { cosine, sincos } from "../simd/circular";
import { sumOfLanes } from "../simd/lanes";

/** The filter at `distance` widths outside a span: 1 inside, and 6e-14 at 15.5. */
function filter(distance: f64): f64 {
  if (distance < -1) return 1;
  erfc((distance - 8) * Math.SQRT1_2, 0);
  narrow();
  return 0.5 * Z.re;
}

/**
 * For the nodes ω = (first + k)·step around the span [low, high], writes the weight of the filter of this
 * `width`, and its change when the width is 0.8 times as large. Both include the quadrature's step/π.
 */
export function filterWeights(
  first: f64,
  count: usize,
  step: f64,
  low: f64,
  high: f64,
  width: f64,
  weights: usize,
  changes: usize,
): void {
  for (let k: usize = 0; k < count; k++) {
    const frequency = (first + <f64>k) * step;
    const distance = max(frequency - high, low - frequency) / width;
    const factor = (frequency === 0 ? step / 2 : step) / Math.PI;
    const weight = filter(distance);
    store<f64>(weights + (k << 3), factor * weight);
    store<f64>(changes + (k << 3), factor * (weight - filter(distance / 0.8)));
  }
}

/**
 * Turns samples into terms. `series` has four arrays of `total` doubles, and the samples g in the first two.
 * They become weight·g, and the other two change·g. `out` gets Σ|weight·g|, ‖ω·weight·g‖₂, and that norm
 * again with ω measured from the start of its span.
 */
export function weighSamples(
  spans: usize,
  spanCount: usize,
  step: f64,
  weights: usize,
  changes: usize,
  series: usize,
  total: usize,
  out: usize,
): void {
  const stride = total << 3;
  let sum = f64x2.splat(0);
  let squares = f64x2.splat(0);
  let localSquares = f64x2.splat(0);
  let at: usize = 0;
  for (let span = spans; span < spans + (spanCount << 4); span += 16) {
    const start = f64x2.splat(load<f64>(span) * step);
    let offset = f64x2(0, step);
    for (const end = at + ((<usize>load<f64>(span, 8)) << 3); at < end; at += 16) {
      const x = v128.load(series + at);
      const y = v128.load(series + stride + at);
      const weight = v128.load(weights + at);
      const change = v128.load(changes + at);
      v128.store(series + at, f64x2.mul(x, weight));
      v128.store(series + stride + at, f64x2.mul(y, weight));
      v128.store(series + 2 * stride + at, f64x2.mul(x, change));
      v128.store(series + 3 * stride + at, f64x2.mul(y, change));
      const size = f64x2.mul(weight, f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y))));
      const slope = f64x2.mul(size, f64x2.add(start, offset));
      const localSlope = f64x2.mul(size, offset);
      sum = f64x2.add(sum, size);
      squares = f64x2.add(squares, f64x2.mul(slope, slope));
      localSquares = f64x2.add(localSquares, f64x2.mul(localSlope, localSlope));
      offset = f64x2.add(offset, f64x2.splat(2 * step));
    }
  }
  store<f64>(out, sumOfLanes(sum));
  store<f64>(out, sqrt(sumOfLanes(squares)), 8);
  store<f64>(out, sqrt(sumOfLanes(localSquares)), 16);
}

/** The product of two complex numbers held as the lanes (re, im). */
function times(a: v128, b: v128): v128 {
  const straight = f64x2.mul(f64x2.splat(f64x2.extract_lane(a, 0)), b);
  const turned = f64x2(-f64x2.extract_lane(b, 1), f64x2.extract_lane(b, 0));
  return f64x2.add(straight, f64x2.mul(f64x2.splat(f64x2.extract_lane(a, 1)), turned));
}

/** e^{iωτ}. The product is formed exactly, since its rounding would be an error of ε·ω in the phase. */
function phase(frequency: f64, tau: f64): v128 {
  const sine = sincos(f64x2(frequency * tau, productError(frequency, tau)));
  return times(v128.shuffle<f64>(cosine, sine, 0, 2), v128.shuffle<f64>(cosine, sine, 1, 3));
}

/** p₀ + p₁z + p₂z² + p₃z³, where the lanes of the first two arguments hold p₀, p₁ and the next two p₂, p₃. */
function join(lowRe: v128, lowIm: v128, highRe: v128, highIm: v128, z: v128): v128 {
  let sum = v128.shuffle<f64>(highRe, highIm, 1, 3);
  sum = f64x2.add(times(sum, z), v128.shuffle<f64>(highRe, highIm, 0, 2));
  sum = f64x2.add(times(sum, z), v128.shuffle<f64>(lowRe, lowIm, 1, 3));
  return f64x2.add(times(sum, z), v128.shuffle<f64>(lowRe, lowIm, 0, 2));
}

/**
 * Writes Σ p_n·e^{i·n·step·pTau} and Σ q_n·e^{i·n·step·qTau} to `out`, as two complex numbers. Each series
 * is `total` real parts followed by `total` imaginary parts. A fifth double is Σ ω·|a span's share of the first sum|, with
 * ω the span's lowest frequency.
 *
 * Horner's rule in z⁴ makes four independent chains, which hides the latency of one.
 */
export function sumTwoSeries(
  spans: usize,
  spanCount: usize,
  step: f64,
  total: usize,
  p: usize,
  pTau: f64,
  q: usize,
  qTau: f64,
  out: usize,
): void {
  const stride = total << 3;
  // Each has z in its first lane and z⁴ in its second.
  const pSine = sincos(f64x2(step * pTau, 4 * step * pTau));
  const pCosine = cosine;
  const qSine = sincos(f64x2(step * qTau, 4 * step * qTau));
  const pTurn = v128.shuffle<f64>(pCosine, pSine, 0, 2);
  const qTurn = v128.shuffle<f64>(cosine, qSine, 0, 2);
  const pCos = f64x2.splat(f64x2.extract_lane(pCosine, 1));
  const pSin = f64x2.splat(f64x2.extract_lane(pSine, 1));
  const qCos = f64x2.splat(f64x2.extract_lane(cosine, 1));
  const qSin = f64x2.splat(f64x2.extract_lane(qSine, 1));
  let slope: f64 = 0;
  v128.store(out, f64x2.splat(0));
  v128.store(out, f64x2.splat(0), 16);
  for (let span = spans; span < spans + (spanCount << 4); span += 16) {
    const bytes = (<usize>load<f64>(span, 8)) << 3;
    let aRe = f64x2.splat(0);
    let aIm = aRe;
    let bRe = aRe;
    let bIm = aRe;
    let cRe = aRe;
    let cIm = aRe;
    let dRe = aRe;
    let dIm = aRe;
    for (let at = bytes; at > 0; ) {
      at -= 32;
      const a = f64x2.add(f64x2.sub(f64x2.mul(aRe, pCos), f64x2.mul(aIm, pSin)), v128.load(p + at));
      aIm = f64x2.add(f64x2.add(f64x2.mul(aRe, pSin), f64x2.mul(aIm, pCos)), v128.load(p + stride + at));
      aRe = a;
      const b = f64x2.add(f64x2.sub(f64x2.mul(bRe, pCos), f64x2.mul(bIm, pSin)), v128.load(p + at, 16));
      bIm = f64x2.add(f64x2.add(f64x2.mul(bRe, pSin), f64x2.mul(bIm, pCos)), v128.load(p + stride + at, 16));
      bRe = b;
      const c = f64x2.add(f64x2.sub(f64x2.mul(cRe, qCos), f64x2.mul(cIm, qSin)), v128.load(q + at));
      cIm = f64x2.add(f64x2.add(f64x2.mul(cRe, qSin), f64x2.mul(cIm, qCos)), v128.load(q + stride + at));
      cRe = c;
      const d = f64x2.add(f64x2.sub(f64x2.mul(dRe, qCos), f64x2.mul(dIm, qSin)), v128.load(q + at, 16));
      dIm = f64x2.add(f64x2.add(f64x2.mul(dRe, qSin), f64x2.mul(dIm, qCos)), v128.load(q + stride + at, 16));
      dRe = d;
    }
    let pSum = join(aRe, aIm, bRe, bIm, pTurn);
    let qSum = join(cRe, cIm, dRe, dIm, qTurn);
    const frequency = load<f64>(span) * step;
    if (frequency > 0) {
      slope += frequency * sqrt(sumOfLanes(f64x2.mul(pSum, pSum)));
      pSum = times(pSum, phase(frequency, pTau));
      qSum = times(qSum, phase(frequency, qTau));
    }
    v128.store(out, f64x2.add(v128.load(out), pSum));
    v128.store(out, f64x2.add(v128.load(out, 16), qSum), 16);
    p += bytes;
    q += bytes;
  }
  store<f64>(out, slope, 32);
}

const SUMS = memory.data(48, 16);

/** The address of five doubles that `sumTwoSeries` may be given as `out`. */
export function sumRegister(): usize {
  return SUMS;
}
