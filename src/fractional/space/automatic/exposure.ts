/**
 * The size of u that earlier errors refer to. Each step errs in proportion to u, and the error decays with it.
 * But where the source cancels u, the error stays.
 */
import { dot, maxNorm, norm } from "../../../linalg/vector.js";
import type { Pointer } from "../../../wasm/scratch.js";

export class Exposure {
  /** The largest 2-norm that u has had, each less what L alone would have taken off it since. */
  private length = 0;
  private rate = 0;

  constructor(private readonly size: number) {}

  /** Takes u and L·u at the start of a step. */
  observe(state: Pointer, product: Pointer): void {
    const length = norm(state, this.size);
    this.length = Math.max(this.length, length);
    this.rate = Math.min(0, dot(state, product, this.size, "real").re / length / length || 0);
  }

  advance(step: number): void {
    this.length *= Math.exp(this.rate * step);
  }

  /** The same in the maximum norm, for errors shaped like `state`. */
  heightAt(state: Pointer): number {
    return this.length * (maxNorm(state, this.size) / norm(state, this.size)) || 0;
  }
}
