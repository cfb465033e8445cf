/** Methods that are one weighted sum, f(t) ≈ (e^{σt}/t)·Re Σ wₖ·F(σ + zₖ/t), with z and w those for t = 1. */
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { Resident } from "../../wasm/resident.js";
import { withScratch, writeDoubles } from "../../wasm/scratch.js";
import { timesPowerOfTwo } from "../automatic/units.js";
import type { Guess, Subject } from "./method.js";

/** A node re + i·im with the weight size·e^{i·angle}. */
export interface Node {
  readonly re: number;
  readonly im: number;
  readonly size: number;
  readonly angle: number;
  /** The size of its weight in the sum that estimates the truncation error. */
  readonly change?: number;
}

/** A node whose weight is below this share of the largest is left out, since F may overflow there. */
const NEGLIGIBLE = 1e-200;

export class UnitRule {
  readonly bytes: number;
  private readonly count: number;
  private readonly stride: number;
  private readonly height: number = 0;
  private readonly table: Resident;

  /** @param aliasing The error that the sum cannot see, relative to f; `Infinity` if nothing is known of the error. */
  constructor(
    all: readonly Node[],
    private readonly aliasing: number,
  ) {
    const largest = all.reduce((most, { size }) => Math.max(most, Math.abs(size)), 0);
    const nodes = all.filter(({ size }) => !(Math.abs(size) < NEGLIGIBLE * largest));
    const length = nodes.length + (nodes.length % 2);
    const columns = new Float64Array(6 * length);
    for (let k = 0; k < nodes.length; k++) {
      const { re, im, size, angle, change = 0 } = nodes[k];
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const row = [re, im, size * cos, size * sin, change * cos, change * sin];
      for (let j = 0; j < 6; j++) columns[j * length + k] = row[j];
      this.height = Math.max(this.height, Math.abs(im));
    }
    this.count = nodes.length;
    this.stride = 8 * length;
    this.bytes = columns.byteLength;
    this.table = new Resident(this.bytes, (pointer) => writeDoubles(pointer, columns));
  }

  /** The sum at time t, with σ = `shift`. */
  at({ transform, budget }: Subject, t: number, shift: number): Guess {
    const { count, stride } = this;
    budget.spend(count);
    return withScratch((scratch) => {
      const table = scratch.pin(this.table);
      const room = stride + 16;
      const block = scratch.bytes(4 * room);
      const nodes = { re: block, im: block + room };
      const values = { re: block + 2 * room, im: block + 3 * room };
      const { shiftAndScale, ruleSums } = kernels();
      shiftAndScale(table, table + stride, count, shift, 0, 1 / t, 1, nodes.re, nodes.im);
      const exponent = transform.evaluateScaled(nodes, count, values);
      ruleSums(table + 2 * stride, stride, values.re, values.im, count, block);
      const heap = heapDoubles();
      const sum = heap[block / 8];
      const error = Math.abs(heap[block / 8 + 1]) + Number.EPSILON * heap[block / 8 + 2];
      const value = unscale(sum, t, shift * t, exponent);
      const aliasing = this.aliasing < Infinity ? this.aliasing * Math.abs(value) : Infinity;
      return { value, error: unscale(error, t, shift * t, exponent) + aliasing, horizon: this.height / t };
    });
  }
}

/** (sum/length)·e^growth·2^exponent, which overflows only if the result does. */
export function unscale(sum: number, length: number, growth: number, exponent: number): number {
  if (Math.abs(growth) < 100) return timesPowerOfTwo((sum * Math.exp(growth)) / length, exponent);
  const doublings = Math.round(growth / Math.LN2);
  return timesPowerOfTwo((sum * Math.exp(growth - doublings * Math.LN2)) / length, exponent + doublings);
}
