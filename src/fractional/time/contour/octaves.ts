/**
 * The solution operators of D_t^α y + λ·y = r(t) for many λ at once, by contour inversion on each octave of time.
 *
 * y(t) = E(t)·y(0) + ∫ e(τ)·r(t − τ) dτ, where e has the transform 1/(z^α + λ) and E has z^(α−1)/(z^α + λ). Both are
 * singular on the negative real axis only, so one hyperbola serves every λ and, when scaled, every octave.
 */
import { hyperbolaRule, restrainedHyperbola } from "../../../contour/hyperbola.js";
import { Complex } from "../../../core/complex.js";
import { addProduct, type SmallMatrix, zeroMatrix } from "../../../linalg/small/matrix.js";
import { KEPT } from "../../../pde/forcing/panels.js";
import { type Scratch, viewDoubles, withScratch, writeDoubles } from "../../../wasm/scratch.js";

/** The Chebyshev terms of e or E on an octave. They fall like 5.8⁻ᵏ. */
export const TERMS = 20;

/** Inverts several transforms g_j(z)/(z^α + λ) together. */
interface Rule {
  readonly nodes: readonly Complex[];
  /** For each j, the pairs Re and −Im of weight·g_j at the nodes. */
  readonly weights: Float64Array;
}

/** `terms(z)` lists the g_j(z), e^{zt} included, for times t from 1 to `ratio`. */
function ruleOf(ratio: number, digits: number, bulge: number, terms: (z: Complex) => Complex[]): Rule {
  const shape = restrainedHyperbola(0, ratio, digits, bulge);
  const count = Math.ceil(digits / shape.rate);
  const rule = hyperbolaRule(shape, ratio, count);
  const at = (list: Float64Array, k: number): Complex => new Complex(list[2 * k], list[2 * k + 1]);
  const nodes = Array.from({ length: count }, (_, k) => at(rule.nodes, k));
  const rows = nodes.map((z, k) => terms(z).map((term) => term.mul(at(rule.weights, k))));
  const weights = rows[0].flatMap((_, j) => rows.flatMap((row) => [row[j].re, -row[j].im]));
  return { nodes, weights: Float64Array.from(weights) };
}

/** The Chebyshev coefficients of t ↦ e^{zt} on [1, 2], as far as they matter on the contour. */
function exponentialSeries(z: Complex): Complex[] {
  const angles = Array.from({ length: TERMS }, (_, k) => (Math.PI * (k + 0.5)) / TERMS);
  const values = angles.map((angle) => z.mul(1.5 + Math.cos(angle) / 2).exp());
  return angles.map((_, j) => {
    let [re, im] = [0, 0];
    for (let k = 0; k < TERMS; k++) {
      const weight = ((j === 0 ? 1 : 2) / TERMS) * Math.cos(j * angles[k]);
      re += weight * values[k].re;
      im += weight * values[k].im;
    }
    return new Complex(re, im);
  });
}

/** e^z times the transforms of 1, t, t², … */
function powerTransforms(z: Complex): Complex[] {
  const terms = [z.exp().div(z)];
  for (let j = 1; j < KEPT; j++) terms.push(terms[j - 1].mul(j).div(z));
  return terms;
}

let rules: { series: Rule; powers: Rule } | undefined;

/** The poles of high order at 0 call for a contour that keeps further from it, and for more nodes. */
function sharedRules(): { series: Rule; powers: Rule } {
  rules ??= { series: ruleOf(2, 37, 8, exponentialSeries), powers: ruleOf(1, 90, 24, powerTransforms) };
  return rules;
}

/** The integer k with 2ᵏ ≤ t < 2ᵏ⁺¹. */
export function octaveOf(t: number): number {
  const guess = Math.floor(Math.log2(t));
  return 2 ** guess > t ? guess - 1 : guess;
}

/** About the response at time t to r = 1, which rises like t^α and settles at 1/λ. */
export function gainOf(order: number, eigenvalue: number, t: number): number {
  return gainAt(t ** order, eigenvalue);
}

function gainAt(rise: number, eigenvalue: number): number {
  return rise < 1 ? rise / (1 + eigenvalue * rise) : 1 / (1 / rise + eigenvalue);
}

type Kind = "relaxation" | "kernel" | "recent";

/** Tables with a row for each λ. Each is computed when it is first asked for, for the octave from δ = 2ᵏ to 2δ. */
export class Octaves {
  private readonly tables = new Map<string, SmallMatrix>();

  constructor(
    private readonly order: number,
    readonly eigenvalues: Float64Array,
    private readonly scratch: Scratch,
  ) {}

  /** The Chebyshev coefficients of E. */
  relaxation(octave: number): SmallMatrix {
    return this.table("relaxation", octave);
  }

  /** The Chebyshev coefficients of δ·e. */
  kernel(octave: number): SmallMatrix {
    return this.table("kernel", octave);
  }

  /** y(δ) for y(0) = 0 and r = 1, t/δ, (t/δ)², … */
  recent(octave: number): SmallMatrix {
    return this.table("recent", octave);
  }

  private table(kind: Kind, octave: number): SmallMatrix {
    const table = this.tables.get(kind + octave) ?? this.invert(kind, 2 ** octave);
    this.tables.set(kind + octave, table);
    return table;
  }

  private invert(kind: Kind, unit: number): SmallMatrix {
    const { nodes, weights } = sharedRules()[kind === "recent" ? "powers" : "series"];
    const [rows, depth] = [this.eigenvalues.length, 2 * nodes.length];
    const table = zeroMatrix(rows, weights.length / depth, "real", this.scratch);
    withScratch((work) => {
      const [resolvents, sums] = [
        zeroMatrix(rows, depth, "real", work),
        zeroMatrix(depth, table.columns, "real", work),
      ];
      writeDoubles(sums.pointer, weights);
      this.writeResolvents(
        viewDoubles(resolvents.pointer, resolvents.doubles),
        nodes,
        unit,
        kind === "relaxation",
      );
      addProduct(table, resolvents, sums);
    });
    return table;
  }

  /**
   * With ζ = z·unit, 1/(z^α + λ) is gain/(a·ζ^α + b), where a + b = 1; so nothing overflows at any time. Writes
   * its real and imaginary parts as two columns for each node, or those of a·ζ^(α−1)/(a·ζ^α + b).
   */
  private writeResolvents(
    out: Float64Array,
    nodes: readonly Complex[],
    unit: number,
    relaxing: boolean,
  ): void {
    const { order, eigenvalues } = this;
    const rows = eigenvalues.length;
    const scale = unit ** order;
    const slow = eigenvalues.map((eigenvalue) => 1 / (1 + eigenvalue * scale));
    const fast = eigenvalues.map((eigenvalue) => 1 / (1 + 1 / (eigenvalue * scale)));
    const factors = relaxing ? slow : eigenvalues.map((eigenvalue) => gainAt(scale, eigenvalue));
    for (const [k, node] of nodes.entries()) {
      const power = node.pow(order);
      const above = relaxing ? power.div(node) : new Complex(1);
      for (let i = 0; i < rows; i++) {
        const re = slow[i] * power.re + fast[i];
        const im = slow[i] * power.im;
        const factor = factors[i] / (re * re + im * im);
        out[2 * k * rows + i] = factor * (above.re * re + above.im * im);
        out[(2 * k + 1) * rows + i] = factor * (above.im * re - above.re * im);
      }
    }
  }
}
