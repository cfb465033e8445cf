/**
 * f between the times of the lattice: a Legendre series in each cell, from the samples that the grid
 * algorithm takes. It follows from identity (D.1) of den Iseger, "Numerical transform inversion using
 * Gaussian quadrature" (2006), which gives no such algorithm itself.
 */
import { Complex } from "../../core/complex.js";
import { gaussLegendre } from "../../core/gauss.js";
import type { Transform } from "../../formula/transform.js";
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, readDoubles, type Split, withScratch } from "../../wasm/scratch.js";
import { joinEnds, type Line, sampleLines, synthesize } from "./line.js";
import { poissonRule } from "./rule.js";

/** What depends on the order alone. Index p runs over the Gauss points of a cell. */
interface Basis {
  readonly points: Float64Array;
  /** `weights[p][j]` takes the sample at node j to point p. */
  readonly weights: readonly Complex[][];
  /** `moments[p][m]` takes the value at point p to coefficient m. */
  readonly moments: readonly number[][];
}

const bases: (Basis | undefined)[] = [];

/** √(2m + 1)·Pₘ(2x − 1) for m < n, which are orthonormal on [0, 1]. */
function polynomials(n: number, x: number): number[] {
  const values: number[] = [];
  for (let m = 0, value = 1, below = 0; m < n; m++) {
    values.push(Math.sqrt(2 * m + 1) * value);
    const next = ((2 * m + 1) * (2 * x - 1) * value - m * below) / (m + 1);
    below = value;
    value = next;
  }
  return values;
}

function buildBasis(n: number): Basis {
  const { nodes: points, weights } = gaussLegendre(n, 0, 1);
  const atPoints = Array.from(points, (x) => polynomials(n, x));
  const weightsAt = (phi: number[]): Complex[] =>
    poissonRule(n).map(({ frequency, vector }) =>
      vector
        .reduceRight((sum, u, m) => new Complex(-sum.im, sum.re + u * phi[m]), new Complex(0))
        .mul((frequency + Math.PI) * vector[0]),
    );
  return {
    points,
    weights: atPoints.map(weightsAt),
    moments: atPoints.map((phi, p) => phi.map((value) => value * weights[p])),
  };
}

/** sin⁸(x) = Σⱼ TAPS[j]·exp(2i(j − 4)x)/256. */
const TAPS = [1, -8, 28, -56, 70, -56, 28, -8, 1];

/** A polynomial of degree below `order` in each of the first `cells` cells of a lattice. */
export class LegendrePieces {
  /** Cell after cell. */
  readonly coefficients: Float64Array;
  /** The size of F on the line, as a size of f. Rounding errors are in proportion to it. */
  size = 0;

  /**
   * With `turns` above 0 it expands f(t)·sin⁸(π·turns·t/(NΔ)), which hides a singularity or a fast
   * transient at t = 0. That window only mixes neighbouring samples, so it costs few more of them. F is
   * sampled `shift` to the right of `line`, so that what is expanded is f(t)·exp(−shift·t).
   */
  constructor(
    transform: Transform,
    readonly line: Line,
    private readonly order: number,
    private readonly cells: number,
    private readonly turns: number,
    private readonly shift: number,
  ) {
    bases[order] ??= buildBasis(order);
    const { points, moments } = bases[order];
    const { step, length, damping } = line;
    const { addMultiple, copyStrided, largestEntry, modulate, setMultiple } = kernels();
    this.coefficients = withScratch((scratch) => {
      const sums = Array.from(points, () => scratch.zeros(2 * (length + 8 * turns + 1)));
      this.addSums(transform, sums);
      const spectrum = scratch.doubles(2 * length + 2);
      const [values, byDegree, byCell] = [1, order, order].map((rows) => scratch.zeros(rows * cells));
      points.forEach((x, p) => {
        fillDoubles(spectrum, 2 * length + 2, 0);
        (turns ? TAPS : [256]).forEach((tap, j) => {
          addMultiple(spectrum, sums[p] + 16 * turns * j, 2 * length + 2, tap / 256, 0);
        });
        modulate(spectrum, length + 1, -length / 2, 0, (2 * Math.PI * x) / length);
        joinEnds(spectrum, length);
        this.size = (largestEntry(sums[p], 2 * length) * Math.exp(damping * cells)) / (step * length);
        synthesize(spectrum, line, cells);
        copyStrided(values, 1, spectrum, 2, cells);
        setMultiple(values, values, cells, Math.exp(damping * x) / step, 0);
        for (let m = 0; m < order; m++)
          addMultiple(byDegree + 8 * m * cells, values, cells, moments[p][m], 0);
      });
      for (let m = 0; m < order; m++) copyStrided(byCell + 8 * m, order, byDegree + 8 * m * cells, 1, cells);
      return readDoubles(byCell, order * cells);
    });
  }

  /** Applies the rule for each Gauss point of a cell, at l = −4·turns, …, N + 4·turns. */
  private addSums(transform: Transform, sums: readonly Pointer[]): void {
    const { line, order, turns } = this;
    const { weights } = bases[order] as Basis;
    const frequencies = poissonRule(order).map(
      (node) => node.frequency - (8 * Math.PI * turns) / line.length,
    );
    const add = ({ re, im }: Split, j: number, first: number, count: number): void =>
      sums.forEach((sum, p) => {
        kernels().addSamples(sum + 16 * first, re, im, count, weights[p][j].re, weights[p][j].im);
      });
    const shifted = { ...line, damping: line.damping + this.shift * line.step };
    sampleLines(transform, shifted, frequencies, add, 8 * turns);
  }

  /** f(t)·exp(−shift·t), from the right at the edge of a cell, and an error judged by the last two terms. */
  at(t: number): { value: number; error: number } {
    const { line, order, coefficients, turns } = this;
    const place = t / line.step;
    const cell = Math.min(Math.floor(place), this.cells - 1);
    const phi = polynomials(order, place - cell);
    let [value, error] = [0, 0];
    for (let m = 0; m < order; m++) {
      const coefficient = coefficients[cell * order + m];
      value += coefficient * phi[m];
      error += Math.abs(coefficient) * (m < order - 2 ? Number.EPSILON : 1) * Math.sqrt(2 * m + 1);
    }
    const window = turns ? Math.sin((Math.PI * turns * place) / line.length) ** 8 : 1;
    return { value: value / window, error: error / window };
  }
}
