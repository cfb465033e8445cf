/**
 * E(z) from the contour that hugs the negative axis s = −r:
 *
 *   (1/π)∫ e^−r·r^(α−β)·(r^α·sin πβ + z·sin π(α − β)) / ((r^α·e^{iπα} − z)(r^α·e^{−iπα} − z)) dr + residues.
 *
 * Where E is small because β or β − α is near a pole of Γ, any other contour gets it by cancellation. Here the
 * sines are factors. The rule is trapezoidal in log r, with the poles midway between two nodes, and so a pole at
 * the angle φ adds the share 1/(1 + e^{2π(|φ| − π)/h}) of its residue: a half if it lies on the cut.
 */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { type Poles, sinPi } from "./poles.js";
import { Sum } from "./sum.js";

const DIGITS = 40;

/** The half-width of the strip in log r that the step is fitted to. e^−r stops decaying at π/2. */
const STRIP = 1.2;

/** The integrand falls like this power of r at least, or the rule would be too long. */
const LEAST_POWER = 0.5;

/** sin π(a − b), without the rounding of the difference. */
function sinPiOfDifference(a: number, b: number): number {
  const [wholeA, wholeB] = [Math.round(a), Math.round(b)];
  return ((wholeA - wholeB) % 2 === 0 ? 1 : -1) * sinPi(a - wholeA - (b - wholeB));
}

/** For |z| not far below 1. Undefined if the integrand is too large at r = 0. */
export function alongCut(alpha: number, beta: number, z: ComplexLike, poles: Poles): Sum | undefined {
  const power = alpha - beta + 1;
  if (power < LEAST_POWER) return undefined;
  const step = (2 * Math.PI * STRIP) / (DIGITS - power * Math.log(Math.cos(STRIP)));
  const [lowest, highest] = [-DIGITS / power, Math.log(DIGITS + 5 + 2.5 * power)];
  const first = lowest + ((poles.logRadius + step / 2 - lowest) % step);
  const [ofPower, ofZ] = [sinPi(beta), Complex.from(z).mul(sinPiOfDifference(alpha, beta))];
  const oneLessZ = new Complex(1 - z.re, -z.im);

  const sum = new Sum();
  for (let k = 0; first + k * step < highest; k++) {
    const logR = first + k * step;
    const r = Math.exp(logR);
    const above = new Complex(alpha * logR, Math.PI * alpha).expm1();
    const { re, im } = ofZ
      .add(r ** alpha * ofPower)
      .div(above.add(oneLessZ))
      .mul((step / Math.PI) * Math.exp(-r) * r ** power)
      .div(above.conj().add(oneLessZ));
    sum.add(re, im);
  }
  for (const angle of poles.anglesWithin(1 + STRIP / Math.PI)) {
    const share = 1 / (1 + Math.exp((2 * Math.PI ** 2 * (Math.abs(angle) - 1)) / step));
    poles.addResidue(sum, angle, new Complex(share));
  }
  return sum;
}
