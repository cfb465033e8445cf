/** Integration of a mesh's system along a hyperbola. */
import { gradedHyperbolaRule, hyperbolaRule, tuneHyperbola } from "../../../contour/hyperbola.js";
import type { ContourRule } from "../../../contour/rule.js";
import type { Progress } from "../../../core/progress.js";
import { addMultiple, convert } from "../../../linalg/vector.js";
import { nodesOf } from "../../../pde/methods/contour-sum.js";
import { copyDoubles, type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import type { Dynamics } from "./dynamics.js";
import type { Equation } from "./equation.js";

const MOST_CHOSEN_NODES = 200;
const WIDEST_SECTOR = 1.45;
/** Rounding leaves no more digits (natural ones) to gain; it takes 14 nodes on a real spectrum. */
const MOST_DIGITS = 32;

/** The growth rate of the solution, if a negative rate gives it one. */
function abscissaOf({ contract }: Equation): number {
  return Math.max(0, -contract.rate, -contract.dividend);
}

/** The angle about the negative axis, seen from `vertex`, that holds the modes e^{iξx} which outlive `digits`. */
function sectorOf(equation: Equation, vertex: number, digits: number): number {
  const { diffusion, drift, decay, jumpRate, jumpMean, jumpWidth, contract } = equation;
  const speed = Math.abs(drift) + jumpRate * Math.abs(jumpMean);
  let sector = 0;
  for (let xi = 0.01 / (speed * contract.expiry), k = 0; k < 200 && xi < Infinity; xi *= 1.1, k++) {
    const jumps = jumpRate * Math.exp(-((jumpWidth * xi) ** 2) / 2);
    const re = jumps * Math.cos(jumpMean * xi) - diffusion * xi ** 2 - decay;
    const im = jumps * Math.sin(jumpMean * xi) + drift * xi;
    if (re * contract.expiry > -digits) sector = Math.max(sector, Math.atan2(Math.abs(im), vertex - re));
  }
  return Math.min(WIDEST_SECTOR, sector);
}

/**
 * Equal steps 0..`nodes` on the hyperbola of Ngounda, Patidar and Pindza (2013), which supposes a real
 * spectrum. Without `nodes`, the hyperbola is opened to hold the equation's symbol.
 */
export function equalStepRule(equation: Equation, nodes: number | undefined): ContourRule {
  const { expiry, allowed } = equation.contract;
  const digits = Math.max(18, Math.min(MOST_DIGITS, 10 - Math.log(allowed)));
  const vertex = abscissaOf(equation) + (nodes ? 0 : 1 / expiry);
  const shape = tuneHyperbola(nodes ? 0 : sectorOf(equation, vertex, digits), 1);
  const steps = nodes ?? Math.min(MOST_CHOSEN_NODES, Math.ceil(digits / shape.rate));
  const stretch = (steps + 1) / steps;
  const closed = { ...shape, reach: shape.reach * stretch, scale: shape.scale / stretch };
  return hyperbolaRule(closed, expiry, steps + 1, vertex, "trapezoid");
}

/** The graded rule of Lee and Sheen (2011), on that same hyperbola and with the same last node. */
export function gradedRule(equation: Equation, nodes: number = 15): ContourRule {
  const { angle, reach, scale } = tuneHyperbola(0, 1);
  const size = (scale * nodes) / equation.contract.expiry;
  const nu = size * Math.sin(angle);
  const tau = Math.log(2 * nodes - 1) / (nu * Math.sinh((reach * (nodes - 1)) / nodes));
  return gradedHyperbolaRule(
    { gamma: abscissaOf(equation) + size, nu, sigma: 1 / Math.tan(angle), tau },
    nodes,
  );
}

/** u at expiry, from (z·mass − matrix − jumps)·û = load + the forcing's transform at each node. */
export function sumOnContour(
  dynamics: Dynamics,
  rule: ContourRule,
  progress: Progress,
  scratch: Scratch,
): Pointer {
  const { size, system } = dynamics;
  const { rate, dividend, expiry } = dynamics.equation.contract;
  const [load, stock, bond] = [system.load, system.forcing.stock, system.forcing.bond].map((values) => {
    const widened = scratch.doubles(2 * size);
    convert(widened, "complex", scratch.copyIn(values), "real", size);
    return widened;
  });
  const [sum, right, u] = [scratch.zeros(2 * size), scratch.doubles(2 * size), scratch.doubles(size)];
  const nodes = nodesOf(rule, "real");
  for (const [k, { z, weight }] of nodes.entries()) {
    const [ofStock, ofBond] = [z.add(dividend).inv(), z.add(rate).inv()];
    copyDoubles(load, right, 2 * size);
    addMultiple(right, stock, size, ofStock.re, ofStock.im, "complex");
    addMultiple(right, bond, size, ofBond.re, ofBond.im, "complex");
    withScratch((work) => {
      const [x, factor] = [work.zeros(2 * size), z.mul(expiry).exp().mul(weight)];
      dynamics.shifted(z, "complex", work)(right, x);
      addMultiple(sum, x, size, factor.re, factor.im, "complex");
    });
    progress((k + 1) / nodes.length);
  }
  convert(u, "real", sum, "complex", size);
  return u;
}
