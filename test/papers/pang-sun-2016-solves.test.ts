// Pang and Sun, "Fast numerical contour integral method for fractional diffusion equations", 2016, Table 1:
// the shifted systems (z·I − L)·û = u₀ + b/(z + 1) on a hyperbola, by GMRES with Strang's circulant on the left.
import { Complex } from "bromwich";
import { gmres, strang, toeplitz } from "bromwich/linalg";
import { it } from "vitest";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import { fractionalStep } from "../support/toeplitz.js";

const interleave = (length: number, entry: (k: number) => Complex) =>
  Float64Array.from(Array.from({ length }, (_, k) => entry(k)).flatMap(({ re, im }) => [re, im]));

// Γ(4 − α) is from Python's math.gamma. δ, θ and κ are the sector and the hyperbola for c₂ = 10·c₁.
it.each([
  {
    order: 1.5,
    intervals: 64,
    nodes: 8,
    iterations: 7.1,
    error: 2.67e-3,
    gamma: 1.3293403881791372,
    delta: 0.68573,
    theta: 0.595455,
    kappa: 1.916216,
  },
  {
    order: 1.8,
    intervals: 1024,
    nodes: 6,
    iterations: 7.2,
    error: 5.42e-5,
    gamma: 1.1018024908797126,
    delta: 0.259834,
    theta: 0.942465,
    kappa: 1.333919,
  },
])(
  "order $order, $intervals intervals",
  ({ order, intervals, nodes, gamma, delta, theta, kappa, ...published }) => {
    const size = intervals - 1;
    const x = new Float64Array(size).map((_, i) => (i + 1) / intervals);
    const diffusivity = x.map((at) => ((1 + at) * (2 - at)) ** order);
    const initial = x.map((at) => 32 * (at * (1 - at)) ** 3);
    const derivative = (s: number) =>
      (s ** (3 - order) / gamma) *
      (6 - (s / (4 - order)) * (72 - (s / (5 - order)) * (360 - (720 * s) / (6 - order))));
    const source = x.map(
      (at, i) => -initial[i] - 32 * diffusivity[i] * (derivative(at) + 10 * derivative(1 - at)),
    );

    const lines = fractionalStep(order, size, 0, intervals ** order, 10 * intervals ** order);
    const shifted = (z: Complex, factor: number) => {
      const [column, row] = lines.map((line) =>
        interleave(size, (k) => z.mul(Number(k === 0)).add(factor * line[k])),
      );
      return toeplitz(column, row, { complex: true });
    };
    const stiffness = shifted(new Complex(0, 0), 1);
    const mean = diffusivity.reduce((sum, value) => sum + value) / size;

    const step = kappa / nodes;
    const scale = (Math.PI * (4 * theta - Math.PI + 2 * delta)) / step;
    const u = new Float64Array(size);
    let iterations = 0;
    for (let k = 0; k < nodes; k++) {
      const angle = new Complex(-theta, (k + 0.5) * step);
      const z = angle.sin().add(1).mul(scale);
      const multiply = (v: Float64Array) =>
        stiffness
          .multiply(v)
          .map((w, j) => diffusivity[j >> 1] * w + z.re * v[j] + z.im * (j % 2 ? v[j - 1] : -v[j + 1]));
      const b = interleave(size, (i) => z.add(1).inv().mul(source[i]).add(initial[i]));
      const preconditioner = strang(shifted(z, mean));
      const result = gmres({ size, complex: true, multiply }, b, {
        preconditioner,
        stopOn: "preconditioned",
        tolerance: 1e-8,
        strict: true,
      });
      iterations += result.iterations / nodes;
      const weight = z
        .exp()
        .mul(angle.cos())
        .mul((scale * step) / Math.PI);
      for (let i = 0; i < size; i++)
        u[i] += weight.re * result.values[2 * i] - weight.im * result.values[2 * i + 1];
    }
    expectWithin(iterations, published.iterations, 1);
    expectRelative(
      maxDifference(
        u,
        initial.map((value) => value / Math.E),
      ),
      published.error,
      0.01,
    );
  },
);
