/**
 * Forcing as extra unknowns. The functions sˡ·e^{ρs} solve a small triangular system w′ = J·w, so that
 * M·u′ = A·u + C·w has no forcing, and neither A nor ρM − A need be regular.
 *
 * @see Al-Mohy and Higham, "Computing the action of the matrix exponential, with an application to
 * exponential integrators" (2011).
 */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { doublesIn, type Field } from "../../linalg/operator.js";
import { addCombination, norm } from "../../linalg/vector.js";
import { heapDoubles } from "../../wasm/heap.js";
import { fillDoubles, type Pointer, type Scratch } from "../../wasm/scratch.js";
import { type Chain, columnsPerPower } from "../system.js";

/** The Euclidean and maximum norms of what a constant forcing adds to u in a tenth of a step. */
export type Response = (forcing: Pointer) => { readonly length: number; readonly largest: number };

/** One extra unknown, scale·(s/unit)^power·e^{rate·s}. */
interface Unknown {
  readonly chain: Chain;
  readonly power: number;
  /** Where it lies among the extra doubles, and whether an imaginary part follows. */
  readonly index: number;
  readonly complex: boolean;
  readonly scale: number;
  /** Its derivative holds the unknown before it, times this. */
  readonly coupling: number;
  /** The response to its column, in the maximum norm. */
  readonly effect: number;
}

/** An unknown is this many times its response, so that an error in it does no more harm than one in u. */
const WEIGHT = 4;

export class Drive {
  private unknowns: Unknown[] = [];
  private columns: Pointer[] = [];
  private readonly weights: Pointer;

  /** `width` is the number of extra entries, of which a piece may use fewer. */
  constructor(
    readonly width: number,
    private readonly size: number,
    private readonly field: Field,
    scratch: Scratch,
  ) {
    this.weights = scratch.doubles(doublesIn(width, field));
  }

  /** The eigenvalues of J. */
  get rates(): ComplexLike[] {
    return this.unknowns.filter(({ power }) => power === 0).map(({ chain }) => chain.rate);
  }

  /** Takes up the `chains` for a step of about `span`, and writes their unknowns at time `now` to `extra`. */
  load(chains: readonly Chain[], now: number, span: number, response: Response, extra: Pointer): void {
    this.unknowns = [];
    this.columns = [];
    for (const chain of chains) this.addChain(chain, span, response);
    fillDoubles(extra, doublesIn(this.width, this.field), 0);
    for (const unknown of this.unknowns) {
      const { re, im } = timeFactor(unknown, now).mul(unknown.scale);
      write(extra, unknown, re, im);
    }
  }

  /** The size of the response to the largest term at time `t`, with the step's `shift`. */
  effectAt(t: number, shift: number): number {
    let largest = 0;
    for (const unknown of this.unknowns) {
      const share = Math.min(1, shift * t, shift / Math.hypot(unknown.chain.rate.re, unknown.chain.rate.im));
      largest = Math.max(largest, unknown.effect * share * timeFactor(unknown, t).abs());
    }
    return largest;
  }

  /** y = σ(σ − J)⁻¹·x. */
  resolve(x: Pointer, y: Pointer, shift: number): void {
    fillDoubles(y, doublesIn(this.width, this.field), 0);
    let before = new Complex(0);
    for (const unknown of this.unknowns) {
      const { re, im } = unknown.chain.rate;
      const sum = read(x, unknown).add(before.mul(unknown.coupling / shift));
      before = sum.div(new Complex(1 - re / shift, -im / shift));
      write(y, unknown, before.re, before.im);
    }
  }

  /** y = J·x/σ. */
  multiply(x: Pointer, y: Pointer, shift: number): void {
    fillDoubles(y, doublesIn(this.width, this.field), 0);
    let before = new Complex(0);
    for (const unknown of this.unknowns) {
      const own = read(x, unknown);
      const { re, im } = own.mul(unknown.chain.rate).add(before.mul(unknown.coupling)).div(shift);
      write(y, unknown, re, im);
      before = own;
    }
  }

  /** y += C·extra. */
  addForcing(y: Pointer, extra: Pointer): void {
    for (const unknown of this.unknowns) {
      const { re, im } = read(extra, unknown).div(unknown.scale);
      write(this.weights, unknown, re, im);
    }
    addCombination(y, this.columns, this.columns.length, this.weights, 1, this.size, this.field);
  }

  private addChain(chain: Chain, span: number, response: Response): void {
    const { field } = this;
    const group = columnsPerPower(chain.rate, field);
    const lengths = chain.columns.map((column) => norm(column, doublesIn(this.size, field)));
    const longest = Math.max(...lengths);
    if (longest === 0) return;
    const { length, largest } = response(chain.columns[lengths.indexOf(longest)]);
    const shares = Array.from(
      { length: lengths.length / group },
      (_, power) => Math.hypot(...lengths.slice(group * power, group * (power + 1))) / longest,
    );
    // A low power feeds those above it for as long as the step, or the chain, lasts.
    const reach = Math.min(span, 3 / Math.max(0, -chain.rate.re)) / chain.unit;
    const scales = shares.map((share) => WEIGHT * length * share);
    for (let power = scales.length - 2; power >= 0; power--) {
      scales[power] = Math.max(scales[power], scales[power + 1] * reach);
    }
    for (let power = 0; power < scales.length && scales[power] !== 0; power++) {
      this.unknowns.push({
        chain,
        power,
        index: doublesIn(this.columns.length, field),
        complex: field === "complex" || group === 2,
        scale: scales[power],
        coupling: power === 0 ? 0 : (power * (scales[power] / scales[power - 1])) / chain.unit,
        effect: largest * shares[power],
      });
      this.columns.push(...chain.columns.slice(group * power, group * (power + 1)));
    }
  }
}

function timeFactor({ chain, power }: Unknown, t: number): Complex {
  const elapsed = t - chain.origin;
  return Complex.from(chain.rate)
    .mul(elapsed)
    .exp()
    .mul((elapsed / chain.unit) ** power);
}

function read(extra: Pointer, { index, complex }: Unknown): Complex {
  const heap = heapDoubles();
  return new Complex(heap[extra / 8 + index], complex ? heap[extra / 8 + index + 1] : 0);
}

function write(extra: Pointer, { index, complex }: Unknown, re: number, im: number): void {
  const heap = heapDoubles();
  heap[extra / 8 + index] = re;
  if (complex) heap[extra / 8 + index + 1] = im;
}
