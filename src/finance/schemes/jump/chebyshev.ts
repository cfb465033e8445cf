/**
 * Collocation on Chebyshev subdomains, which share their end points and have equal slopes there.
 *
 * @see Ngounda, Patidar and Pindza, "Contour integral method for European options with jumps" (2013).
 */
import { withinLimit } from "../../../core/checks.js";
import { gaussLegendre } from "../../../core/gauss.js";
import {
  chebyshevDerivatives,
  chebyshevInterpolation,
  chebyshevPoints,
  clenshawCurtisWeights,
} from "../../../linalg/chebyshev.js";
import { denseEntries, toSparse } from "../../../linalg/entries.js";
import { normalDensity } from "../../normal.js";
import { cellOf, stencilAt } from "../../stencil.js";
import { payoffAt } from "../contract.js";
import type { ChebyshevSettings } from "../types.js";
import { type Equation, endsOf, imposeEnds, jumpIntensity, jumpTails, type MeshSystem } from "./equation.js";

const MOST_NODES = 2000;
const FIRST_DEGREE = 16;
/** Each subdomain reaches this many times as far from the kink as the one before. */
const GROWTH = 4;
/** The jump density is integrated over this many deviations to either side, by this many points more than a polynomial needs. */
const JUMP_REACH = 8.5;
const JUMP_POINTS = 36;

/** The ends of the subdomains, ascending. */
function edgesOf(equation: Equation, { domain, breaks }: ChebyshevSettings): number[] {
  const { blur, travel, contract } = equation;
  const [low, high] = endsOf(equation, domain);
  const nearest = Math.max(5 * blur, 1e-3 * (high - low));
  const edges = [low, high];
  const add = (x: number, room: number): void => {
    if (x > low && x < high && edges.every((edge) => Math.abs(edge - x) > room)) edges.push(x);
  };
  const tight = 1e-6 * Math.min(nearest, high - low);
  for (const x of [0, ...Array.from(breaks ?? [])]) add(x, tight);
  if (breaks !== undefined) return edges.sort((a, b) => a - b);
  const { barrier } = contract;
  const wall = barrier?.side === 1 ? low : high;
  // Against the drift, a barrier has a layer that is thinner than the kink.
  if (barrier) add(wall + barrier.side * Math.max(Math.min(nearest, (5 * blur ** 2) / travel), tight), tight);
  for (let distance = nearest; distance < high - low; distance *= GROWTH) {
    for (const x of [-distance, distance]) add(x, 0.4 * distance);
    if (barrier) add(wall + barrier.side * distance, 0.4 * distance);
  }
  return edges.sort((a, b) => a - b);
}

/** The weights of a subdomain's `points` in the jump integral at x. */
type JumpWeights = (points: Float64Array, x: number) => ArrayLike<number>;

function sampledJumps(equation: Equation, degree: number): JumpWeights {
  const weights = clenshawCurtisWeights(degree, 0, 1);
  return (points, x) =>
    points.map((y, k) => (points[degree] - points[0]) * weights[k] * jumpIntensity(equation, y - x));
}

/** Integrates the interpolant over the jumps that land in the subdomain, however narrow they are. */
function gaussJumps({ jumpRate, jumpMean, jumpWidth }: Equation, degree: number): JumpWeights {
  const rule = gaussLegendre(JUMP_POINTS + (degree >> 1), 0, 1);
  return (points, x) => {
    const centre = x + jumpMean;
    const low = Math.max(-JUMP_REACH, (points[0] - centre) / jumpWidth);
    const high = Math.min(JUMP_REACH + jumpWidth, (points[degree] - centre) / jumpWidth);
    if (!(low < high)) return [];
    const scores = rule.nodes.map((share) => low + (high - low) * share);
    const cardinals = chebyshevInterpolation(
      points,
      scores.map((score) => centre + jumpWidth * score),
    );
    const weights = new Float64Array(degree + 1);
    for (let q = 0; q < scores.length; q++) {
      const weight = jumpRate * (high - low) * rule.weights[q] * normalDensity(scores[q]);
      for (let k = 0; k <= degree; k++) weights[k] += weight * cardinals[q * (degree + 1) + k];
    }
    return weights;
  };
}

/** The mass and the matrix, row by row, without the jumps. Rows at the edges hold the constraints. */
function localMatrices(equation: Equation, edges: readonly number[], degree: number): Float64Array[] {
  const { diffusion, drift, decay, contract } = equation;
  const pieces = edges.length - 1;
  const size = pieces * degree + 1;
  const [mass, matrix] = [new Float64Array(size * size), new Float64Array(size * size)];
  const { first, second } = chebyshevDerivatives(degree, 0, 1);
  for (let piece = 0; piece < pieces; piece++) {
    const [start, length] = [piece * degree, edges[piece + 1] - edges[piece]];
    for (let j = 0; j <= degree; j++) {
      const row = (start + j) * size + start;
      const side = j === 0 && piece > 0 ? -1 : j === degree && piece < pieces - 1 ? 1 : 0;
      for (let k = 0, at = j * (degree + 1); k <= degree; k++, at++) {
        if (j % degree !== 0)
          matrix[row + k] = (diffusion * second[at]) / length ** 2 + (drift * first[at]) / length;
        else mass[row + k] += (side * first[at]) / length;
      }
      if (side === 0) mass[row + j] = 1;
      if (j % degree !== 0) matrix[row + j] -= decay;
    }
  }
  for (let i = 0; i < size; i += degree) {
    for (let at = i * size; at < (i + 1) * size; at++) matrix[at] = -mass[at] / contract.expiry;
  }
  return [mass, matrix];
}

export function chebyshevSystem(
  equation: Equation,
  settings: ChebyshevSettings,
  fineness: number,
): MeshSystem {
  const edges = edgesOf(equation, settings);
  const affordable = Math.max(2, Math.floor((MOST_NODES - 1) / (edges.length - 1)));
  const degree = settings.degree ?? Math.min(affordable, Math.round(FIRST_DEGREE * Math.sqrt(fineness)));
  const size = withinLimit("the number of collocation points", (edges.length - 1) * degree + 1, MOST_NODES);
  const pieces = edges.slice(1).map((edge, k) => chebyshevPoints(degree, edges[k], edge));
  const nodes = new Float64Array(size);
  for (const [k, points] of pieces.entries()) nodes.set(points, k * degree);

  const [mass, matrix] = localMatrices(equation, edges, degree);
  const jumps = (settings.jumpRule === "clenshaw-curtis" ? sampledJumps : gaussJumps)(equation, degree);
  const load = nodes.map((x) => payoffAt(equation.contract, Math.exp(x)));
  const forcing = jumpTails(equation, nodes, nodes[0], nodes[size - 1]);
  for (let i = 0; i < size; i++) {
    if (i % degree === 0) load[i] = forcing.stock[i] = forcing.bond[i] = 0;
    for (let piece = 0; i % degree !== 0 && equation.jumpRate > 0 && piece < pieces.length; piece++) {
      const weights = jumps(pieces[piece], nodes[i]);
      for (let k = 0; k < weights.length; k++) matrix[i * size + piece * degree + k] += weights[k];
    }
  }
  imposeEnds(equation, { nodes, load, forcing });
  return {
    nodes,
    mass: toSparse(denseEntries(size, mass)),
    matrix: denseEntries(size, matrix),
    jumps: undefined,
    load,
    forcing,
    steps: 200 * fineness,
    stencil: (x) => stencilAt(nodes, cellOf(edges, x) * degree, degree + 1, x),
  };
}
