/**
 * E(z) = (1/2πi)∫ e^s·s^(α−β)/(s^α − z) ds, by the trapezoidal rule in u along s = μ(1 + iu)².
 *
 * What a simple pole at u does to that rule is known exactly: with step h and a node at u₀, the share
 * 1/(1 − e^{−2πi(u − u₀)/h}) of its residue is missing. That is all of it far right of the parabola and none
 * far left. So the contour need not avoid the poles, one rule serves every z, and nothing jumps when a pole
 * crosses it.
 */
import { parabolaRule } from "../../contour/parabola.js";
import type { Sampling } from "../../contour/rule.js";
import { keepRecent } from "../../core/cache.js";
import { Complex, type ComplexLike } from "../../core/complex.js";
import { cosPi, type Poles, sinPi } from "./poles.js";
import { Sum } from "./sum.js";

/** The error of the rule is e^−DIGITS times its largest term. */
const DIGITS = 39;

/** The half-width of the strip in u that the step is fitted to. The origin lies at u = i. */
const STRIP = 0.7;

const LEAST_VERTEX = 2;

function stepFor(beta: number, mu: number): number {
  const growth = mu * ((1 - STRIP) ** 2 - 1) - 2 * beta * Math.log(1 - STRIP);
  return (2 * Math.PI * STRIP) / (DIGITS + Math.max(0, growth));
}

/** For each node, weight·e^s·s^(α−β)/2 and s^α − 1, as four doubles. */
const termsOf = /* @__PURE__ */ keepRecent(
  (alpha: number, beta: number, mu: number, sampling: Sampling): Float64Array => {
    const step = stepFor(beta, mu);
    const logSize = (u: number): number => -mu * u * u + (alpha - beta + 0.5) * Math.log1p(u * u);
    let count = 1;
    while (logSize(count * step) > -DIGITS) count++;
    const { nodes, weights } = parabolaRule({ alpha: 0, mu, step, count, exponent: -DIGITS }, sampling);
    // The factors are taken relative to the vertex, where large exponents would otherwise cancel.
    const atVertex = (Math.exp(mu) * mu ** -beta * mu ** alpha) / 2;
    const terms = new Float64Array(4 * count);
    for (let k = 0; k < count; k++) {
      const s = new Complex(nodes[2 * k], nodes[2 * k + 1]);
      const away = s.sub(mu);
      const logRatio = away.div(mu).log1p();
      const weight = new Complex(weights[2 * k], weights[2 * k + 1]).mul(atVertex);
      const top = away.add(logRatio.mul(alpha - beta)).exp();
      const power = alpha < 1 ? s.log().mul(alpha).expm1() : s.pow(alpha).sub(1);
      const { re, im } = top.mul(weight);
      terms.set([re, im, power.re, power.im], 4 * k);
    }
    return terms;
  },
);

/** Adds the terms at the upper nodes (`side` 1) or at their mirror images (−1), `times` over. */
function addTerms(sum: Sum, terms: Float64Array, z: ComplexLike, side: number, times: number): void {
  const scale = 1 / Math.max(1, Math.abs(z.re), Math.abs(z.im));
  for (let k = 0; k < terms.length; k += 4) {
    const re = (terms[k + 2] + (1 - z.re)) * scale;
    const im = (side * terms[k + 3] - z.im) * scale;
    const factor = times / (re * re + im * im);
    const topRe = terms[k] * factor;
    const topIm = side * terms[k + 1] * factor;
    sum.add((topRe * re + topIm * im) * scale, z.im === 0 ? 0 : (topIm * re - topRe * im) * scale);
  }
}

export function alongParabola(alpha: number, beta: number, z: ComplexLike, poles: Poles): Sum {
  // The vertex is the saddle of the integrand, which is like e^s·s^(α−β) inside the poles and e^s·s^−β outside.
  const mu = Math.ceil(Math.max(LEAST_VERTEX, beta - alpha, Math.min(beta, poles.radius)));
  const step = stepFor(beta, mu);
  const root = Math.sqrt(poles.radius / mu);
  const places = poles
    .anglesWithin(1)
    .map((angle) => ({ angle, along: root * sinPi(angle / 2), left: 1 - root * cosPi(angle / 2) }))
    .filter(({ left }) => left < STRIP);

  const isNearNode = ({ along, left }: (typeof places)[number]): boolean =>
    Math.abs(left) < step / 4 && Math.abs(sinPi(along / step)) < Math.SQRT1_2;
  const firstNode = places.some(isNearNode) ? 0.5 : 0;
  const terms = termsOf(alpha, beta, mu, firstNode === 0 ? "trapezoid" : "midpoint");

  const sum = new Sum();
  addTerms(sum, terms, z, 1, z.im === 0 ? 2 : 1);
  if (z.im !== 0) addTerms(sum, terms, z, -1, 1);
  for (const { angle, along, left } of places) {
    const exponent = new Complex(left / step, firstNode - along / step).mul(2 * Math.PI);
    const isClear = exponent.re < -DIGITS;
    poles.addResidue(sum, angle, isClear ? new Complex(1) : exponent.expm1().neg().inv());
  }
  return sum;
}
