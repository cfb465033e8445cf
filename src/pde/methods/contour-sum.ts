/** u(t) = (1/2πi)∫ e^{zt}·û(z) dz by a contour rule, where (zM − A)·û = M·u₀ + b̂(z). */
import type { ContourRule } from "../../contour/rule.js";
import { Complex } from "../../core/complex.js";
import { valueAt } from "../../formula/input.js";
import { doublesIn, type Field } from "../../linalg/operator.js";
import { addMultiple, convert } from "../../linalg/vector.js";
import { fillDoubles, type Pointer, withScratch } from "../../wasm/scratch.js";
import { addToComplex, addTransform } from "../forcing/chains.js";
import { forEachSolve } from "./independent.js";
import type { Task } from "./task.js";

/** Replaces the complex vector x by (zM − A)⁻¹x. */
export type ShiftedSolve = (z: Complex, x: Pointer) => void;

/** The nodes and weights whose sum is the integral, or whose sum has it as its real part in a real system. */
export function nodesOf({ nodes, weights }: ContourRule, field: Field): { z: Complex; weight: Complex }[] {
  const all: { z: Complex; weight: Complex }[] = [];
  for (let k = 0; k < nodes.length; k += 2) {
    const [z, weight] = [new Complex(nodes[k], nodes[k + 1]), new Complex(weights[k], weights[k + 1])];
    if (field === "real" || z.im === 0) all.push({ z, weight });
    else all.push({ z, weight: weight.div(2) }, { z: z.conj(), weight: weight.conj().div(2) });
  }
  return all;
}

function directSolve({ system }: Task): ShiftedSolve {
  return (z, x) => withScratch((scratch) => system.operator.factor(z, scratch).solve(x, "complex"));
}

/** Writes M·u₀ + b̂(z) to the complex vector `out`. */
export function writeRightSide(out: Pointer, { system, shape, forcing }: Task, z: Complex): void {
  withScratch((scratch) => {
    const { mass } = system.operator;
    const start = mass ? scratch.doubles(doublesIn(shape.size, shape.field)) : system.initial;
    mass?.multiply(system.initial, start, shape.field);
    convert(out, "complex", start, shape.field, shape.size);
  });
  for (const chain of forcing.chains) addTransform(out, chain, z, shape);
  for (const { vector, transform } of forcing.terms)
    if (transform) addToComplex(out, vector, valueAt(transform, z), shape);
}

/** Writes the rule's sum to the states of the times with indices from `first` up to `end`. */
export function contourSum(
  task: Task,
  rule: ContourRule,
  states: readonly Pointer[],
  [first, end]: readonly [number, number] = [0, states.length],
  solve: ShiftedSolve = directSolve(task),
): void {
  const { size, field } = task.shape;
  const nodes = nodesOf(rule, field);
  withScratch((scratch) => {
    const [x, re, im] = [scratch.doubles(2 * size), scratch.doubles(size), scratch.doubles(size)];
    for (let k = first; k < end; k++) fillDoubles(states[k], doublesIn(size, field), 0);
    const solveAt = (j: number): void => {
      writeRightSide(x, task, nodes[j].z);
      solve(nodes[j].z, x);
    };
    forEachSolve({ rounds: nodes.length, x, doubles: 2 * size, tally: task.tally }, solveAt, (j) => {
      const { z, weight } = nodes[j];
      convert(re, "real", x, "complex", size);
      convert(im, "real", x + 8, "complex", size);
      for (let k = first; k < end; k++) {
        const factor = z.mul(task.times[k]).exp().mul(weight);
        addMultiple(states[k], field === "real" ? re : x, size, factor.re, factor.im, field);
        if (field === "real") addMultiple(states[k], im, size, -factor.im, 0, field);
      }
      task.progress((first + ((end - first) * (j + 1)) / nodes.length) / states.length);
    });
  });
}

/** Runs of indices, [first, end), whose times lie within a factor `ratio` of one another. */
export function windowsOf(times: readonly number[], ratio: number): [number, number][] {
  const windows: [number, number][] = [];
  for (let first = 0, end = 0; first < times.length; first = end) {
    while (end < times.length && times[end] <= ratio * times[first]) end++;
    windows.push([first, end]);
  }
  return windows;
}
