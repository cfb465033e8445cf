/** Second-order steps in time for a mesh's system. */
import type { Progress } from "../../../core/progress.js";
import { addMultiple, setMultiple } from "../../../linalg/vector.js";
import { copyDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";
import type { Dynamics } from "./dynamics.js";

/** Solves mass·(x − from) = length·((matrix + jumps)·x + f) for x, with f the forcing's mean over `times`. */
type ImplicitStep = (from: Pointer, x: Pointer, ...times: number[]) => void;

function implicitStep(dynamics: Dynamics, length: number, scratch: Scratch): ImplicitStep {
  const { size, mass, addForcing } = dynamics;
  const solve = dynamics.shifted({ re: 1 / length, im: 0 }, "real", scratch);
  const right = scratch.doubles(size);
  return (from, x, ...times) => {
    mass.multiply(from, right, "real");
    setMultiple(right, right, size, 1 / length, 0, "real");
    for (const t of times) addForcing(right, t, 1 / times.length);
    copyDoubles(from, x, size);
    solve(right, x);
  };
}

/** u at expiry. With `damping`, two backward Euler half steps replace the first step, as Rannacher proposed. */
export function crankNicolson(
  dynamics: Dynamics,
  steps: number,
  damping: boolean,
  progress: Progress,
  scratch: Scratch,
): Pointer {
  const { size } = dynamics;
  const length = dynamics.equation.contract.expiry / steps;
  const halfStep = implicitStep(dynamics, length / 2, scratch);
  const [u, middle] = [dynamics.initial(scratch), scratch.doubles(size)];
  if (damping) {
    halfStep(u, middle, length / 2);
    halfStep(middle, u, length);
  }
  for (let n = damping ? 1 : 0; n < steps; n++) {
    halfStep(u, middle, n * length, (n + 1) * length);
    setMultiple(u, u, size, -1, 0, "real");
    addMultiple(u, middle, size, 2, 0, "real");
    progress((n + 1) / steps);
  }
  return u;
}

/** u at time `end`, by one backward Euler step and then steps of the second-order backward formula. */
export function backwardDifferences(
  dynamics: Dynamics,
  end: number,
  steps: number,
  progress: Progress,
  scratch: Scratch,
): Pointer {
  const { size } = dynamics;
  const length = end / steps;
  let [older, u] = [dynamics.initial(scratch), scratch.doubles(size)];
  implicitStep(dynamics, length, scratch)(older, u, length);
  const [step, from] = [implicitStep(dynamics, (2 * length) / 3, scratch), scratch.doubles(size)];
  for (let n = 2; n <= steps; n++) {
    setMultiple(from, u, size, 4 / 3, 0, "real");
    addMultiple(from, older, size, -1 / 3, 0, "real");
    step(from, older, n * length);
    [older, u] = [u, older];
    progress(n / steps);
  }
  return u;
}
