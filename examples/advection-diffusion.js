// u_t = v·u_x + d·u_xx on a circle, by Fourier collocation and Weeks' method, as in section 4.2 of Kano, Brio
// and Moloney, "Application of Weeks method for the numerical inversion of the Laplace transform to the
// matrix exponential" (2005).
import { evolve } from "bromwich/pde";

const POINTS = 16;
const x = Array.from({ length: POINTS }, (_, j) => (2 * Math.PI * j) / POINTS);
const derivative = x.map((xj, j) =>
  x.map((xk, k) => (j === k ? 0 : (-1) ** (j - k) / 2 / Math.tan((xj - xk) / 2))),
);

/** The matrix of speed·∂ₓ + diffusivity·∂ₓₓ. */
export function transportMatrix(speed, diffusivity) {
  const second = (row, k) => row.reduce((sum, entry, m) => sum + entry * derivative[m][k], 0);
  return derivative.map((row) => row.map((entry, k) => speed * entry + diffusivity * second(row, k)));
}

function run(name, speed, diffusivity, t) {
  const exact = (time) =>
    x.map((at) => 1 + Math.exp(-diffusivity * time) * Math.sin(at + speed * time - Math.PI));
  const problem = { matrix: transportMatrix(speed, diffusivity), initial: exact(0) };
  const { values, converged, solves } = evolve(problem, t, { method: "weeks", tolerance: 1e-10 });
  const error = Math.max(...exact(t).map((u, j) => Math.abs(values[j] - u)));
  console.log(
    `${name} to t = ${t}: error ${error.toExponential(0)} after ${solves} solves; converged: ${converged}`,
  );
  return { error, converged };
}

export const advection = run("Advection", 1, 0, 100);
export const diffusion = run("Diffusion", 0, 1e-3, 1000);
