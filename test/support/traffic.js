// The traffic of a long-lived service: calls of every entry point, with formulas and sizes that keep changing.
// The tests and bench/suites/service.js share it.
import { BromwichError, formula, invert, inverter, invertGrid, weeksExpansion } from "bromwich";
import { impliedVolatility, price } from "bromwich/finance";
import { fractionalDiffusion, mittagLeffler, subdiffusion } from "bromwich/fractional";
import { circulant, dense, fft, gmres, rfft2, sparse, toeplitz, tridiagonal } from "bromwich/linalg";
import { backwardHeat, evolve, expm, heat, laplaceCylinder } from "bromwich/pde";
import { bivariate, distribution } from "bromwich/probability";

const METHODS = ["talbot", "de-hoog", "euler", "stehfest", "den-iseger", "direct-sum", "double-exponential"];
const MARKET = { spot: 100, rate: 0.03 };
const HESTON = { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.5 };
const FAULT = new Error("from a callback");

const filled = (length, entry) => Float64Array.from({ length }, (_, k) => entry(k));
const ones = (length) => new Float64Array(length).fill(1);
const chain = (size, a) =>
  tridiagonal(
    ones(size - 1),
    filled(size, () => -2 - a),
    ones(size - 1),
  );
const rows = (size, a) =>
  Array.from({ length: size }, (_, i) => filled(size, (j) => (i === j ? -size : a / 2)));
const call = (a) => ({ type: "call", strike: 60 + 30 * a, expiry: a });

/** Objects that last as long as the service. */
const bessel = inverter("1/sqrt(s^2 + 1)");
const normal = distribution({ characteristic: "exp(-u^2/2)" });

/** Each takes a new number a in [1, 2), a whole number n, and `via`, which every callback's value goes through. */
const LIGHT = [
  (a) => invert(`1/(s + ${a})`, a),
  (a) => invert(`exp(-${a}*sqrt(s))/s`, [a, 2 * a]),
  (a, n, via) => invert((s) => via(s.add(a).inv()), 1, { method: METHODS[n % 7], check: n % 5 === 0 }),
  (a, n) => invert(`1/(s + ${a})`, 1, { method: "euler", terms: 10 + (n % 1000), check: false }),
  (a) => invert(`1/(s + ${a}`, 1),
  (a) => formula(`besselk(0, ${a}*sqrt(s))`)(a),
  (a, n) => bessel(a * 2 ** ((n % 20) - 15)),
  (a, n) => normal.cdf(a * ((n % 9) - 4)),
  (a, n) => fft(ones(2 + 2 * (n % 3000)).fill(a)),
  (a, n) => rfft2(ones(8 * (1 + (n % 100))).fill(a), [8, 1 + (n % 100)]),
  (a, n) =>
    chain(2 + (n % 3000), a)
      .factor()
      .solve(ones(2 + (n % 3000))),
  (a, n) => dense(rows(1 + (n % 20), a)).solve(ones(1 + (n % 20))),
  (a) => sparse(2, { rows: [0, 1], columns: [1, 1], values: [a, 1] }).solve([1, 1]),
  (a, n) => circulant(filled(1 + (n % 500), (k) => (k ? 1 : 1 + a))).multiply(ones(1 + (n % 500))),
  (a, _, via) => gmres({ size: 9, multiply: (x) => via(x.map((entry, k) => (a + k) * entry)) }, ones(9)),
  (a, n) => expm(rows(1 + (n % 8), a)),
  (a) => mittagLeffler(a / 2, 1, -a),
  (a) => price({ option: call(a), market: MARKET, model: HESTON }),
  (a) => impliedVolatility({ option: call(a), market: MARKET }, 30),
];

const HEAVY = [
  (a, _, via) => invert((s) => via(s.mul(s).add(a).inv()), 10),
  (a, n) => invertGrid(`1/(s + ${a})`, { step: 0.1, count: 1 + (n % 64) }),
  (a, _, via) => weeksExpansion((s) => via(s.add(a).inv()), 2).evaluate([1, 2]),
  (a) => distribution({ laplace: `(1 + s)^(-${a})` }).quantile(0.9),
  (a, n, via) => distribution({ generating: (z) => via(z.sub(1).mul(a).exp()) }).pmf(n % 10),
  (a) =>
    bivariate({ characteristic: `exp(-u^2 - ${a}*v^2)` }, { steps: [0.5, 0.5], terms: [16, 16] }).pdf(0, 1),
  (a, n) => toeplitz(filled(100 + (n % 500), (k) => 1 / (a + k) ** 2)).solve(ones(100 + (n % 500))),
  (a, n, via) =>
    evolve({ matrix: chain(2 + (n % 50), a), initial: ones(2 + (n % 50)), forcing: (t) => via(t) }, 1),
  (a, n) =>
    evolve({ matrix: chain(9, a), initial: ones(9) }, 1, { method: "hyperbola", nodes: 10 + (n % 30) }),
  (a, n, via) => heat({ domain: [0, a], initial: (x) => via(x) }, 0.1, { intervals: 4 + (n % 100) }),
  (a, n) =>
    backwardHeat({ domain: [0, 3], data: `${a}*sin(pi*x/3)`, noise: 1e-6, bound: 99 }, 0.5, {
      intervals: 8 + (n % 99),
    }),
  (a, _, via) =>
    laplaceCylinder({ section: { shape: "rectangle", width: a }, right: { data: (y) => via(y) } }, 0.5),
  (a, n, via) =>
    fractionalDiffusion({ order: 1 + a / 2.1, domain: [0, 1], left: 1, initial: (x) => via(x) }, 0.1, {
      intervals: 8 + (n % 50),
    }),
  (a, n, via) =>
    subdiffusion({ order: a / 2.1, domain: [0, 1], initial: (x) => via(x) }, 0.1, {
      intervals: 8 + (n % 50),
    }),
  (a, _, via) =>
    price(
      { option: call(a), market: MARKET, model: { name: "black-scholes", volatility: 0.2 } },
      { method: "pde", tolerance: 0.01, onProgress: via },
    ),
];

/** One call in this many is a heavy one. */
const SPACING = 10;

/** Passes values on. In two cases out of three, at one of its first calls, it throws or serves a request of its own. */
function interference(n) {
  let countdown = 1 + (n % 4);
  return (value) => {
    if (--countdown !== 0) return value;
    if (n % 3 === 0) throw FAULT;
    if (n % 3 === 1) serve(n);
    return value;
  };
}

/** Makes call number `k`, and tells how it ended: "answered", "refused" or "interrupted". */
export function serve(k) {
  const a = 1 + ((k * Math.SQRT2) % 1);
  const n = Math.imul(k + 1, 0x9e3779b1) >>> 8;
  const request = k % SPACING === 0 ? HEAVY[(k / SPACING) % HEAVY.length] : LIGHT[k % LIGHT.length];
  try {
    request(a, n, interference(n));
    return "answered";
  } catch (error) {
    if (error === FAULT) return "interrupted";
    if (error instanceof BromwichError) return "refused";
    throw error;
  }
}
