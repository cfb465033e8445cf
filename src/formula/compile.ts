import { BLOCK_POINTS } from "../../assembly/scalar/operations.js";
import { cached } from "../core/cache.js";
import { heapDoubles } from "../wasm/heap.js";
import { kernels } from "../wasm/kernels.js";
import { type Split, withScratch } from "../wasm/scratch.js";
import type { Expression } from "./expression.js";
import type { Program } from "./graph.js";
import { lower } from "./lower.js";
import { type Points, splitsOf, type Transform } from "./transform.js";

/** A `Formula` hands the same tree to every call, which then need not lower it again. */
const programs = /* @__PURE__ */ new WeakMap<Expression, Program>();

function programOf(expression: Expression): Program {
  return cached(programs, expression, () => lower(expression));
}

/** A tree as a transform that the wasm evaluator runs. The program is made on first use. */
export class CompiledFormula implements Transform {
  private program: Program | undefined;

  constructor(
    readonly expression: Expression,
    private readonly variableCount: number,
  ) {}

  evaluate(at: Points, count: number, out: Split): void {
    this.run(splitsOf(at), count, out, false);
  }

  evaluateScaled(at: Points, count: number, out: Split): number {
    return this.run(splitsOf(at), count, out, true);
  }

  private run(at: readonly Split[], count: number, out: Split, isScaled: boolean): number {
    this.program ??= programOf(this.expression);
    const { code, registers } = this.program;
    const tableLength = 2 * this.variableCount;
    const workLength = 2 * BLOCK_POINTS * registers;
    return withScratch((scratch) => {
      // One block holds the program, the table of variables, the registers and the exponents.
      const program = scratch.doubles(code.length + tableLength + workLength + (isScaled ? count : 0));
      const variables = program + 8 * code.length;
      const work = variables + 8 * tableLength;
      const exponents = isScaled ? work + 8 * workLength : 0;
      const heap = heapDoubles();
      let index = program / 8;
      for (let k = 0; k < code.length; k++) heap[index++] = code[k];
      for (let k = 0; k < this.variableCount; k++) {
        heap[index++] = at[k].re;
        heap[index++] = at[k].im;
      }
      const { evaluateFormula, rescaleValues } = kernels();
      const isWide = evaluateFormula(program, variables, work, count, out.re, out.im, exponents);
      return isScaled ? rescaleValues(out.re, out.im, isWide ? exponents : 0, count) : 0;
    });
  }
}
