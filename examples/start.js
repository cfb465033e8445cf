// Heat soaking into a slab whose face is suddenly held at temperature 1, a hundredth of the way in.
// The formula is typed as a textbook prints it, although its cosh overflows a double at early times.
import { invert } from "bromwich";

const slab = "cosh(0.99*sqrt(s)) / (s*cosh(sqrt(s)))";
const times = [1e-5, 1e-4, 1e-2, 0.3, 2];
const { values, errors, converged } = invert(slab, times);

console.log(`F(s) = ${slab}`);
for (const [k, t] of times.entries()) {
  console.log(`f(${t})`.padEnd(11), "=", values[k].toFixed(12), "±", errors[k].toExponential(0));
}
console.log(`converged: ${converged}`);
