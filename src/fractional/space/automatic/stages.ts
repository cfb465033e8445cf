/**
 * One step of Radau collocation for u′ = L(t)·u + f(t).
 *
 * The stage values solve (D/h)·U − diag(L(tᵢ))·U = f − d₀·u/h all at once, by GMRES. The preconditioner puts
 * the lower triangular factor of D in its place, which leaves one real shifted system for each stage, with
 * that stage's own coefficients. So it holds however much they change within the step.
 */
import { addMultiple, maxNorm, setMultiple } from "../../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";
import type { SpaceOperator } from "../operator.js";
import { operatorOf } from "../operators.js";
import { Exposure } from "./exposure.js";
import type { Frame } from "./frames.js";
import { interpolationWeights, type RadauRule } from "./radau-rule.js";
import { type Equations, Refinement, shiftedEquations } from "./refinement.js";

/** An estimate needs no more than a digit or two. */
const ESTIMATE_TOLERANCE = 0.01;

export class Stages {
  /** u at the start of the step. */
  readonly state: Pointer;
  readonly exposure: Exposure;
  /** The stages lie one after another, this many doubles apart, with zeros between. */
  private readonly stride: number;
  private readonly operators: SpaceOperator[];
  private readonly refinement: Refinement;
  private readonly rightSide: Pointer;
  private values: Pointer;
  /** The last step that was accepted: its length, and u at its start and at its stages. */
  private previous: { step: number; readonly state: Pointer; readonly values: Pointer };
  private blocks: Equations[] = [];
  private step = 0;

  /** `frames` will hold the data at the nodes of the rule. */
  constructor(
    private readonly rule: RadauRule,
    private readonly frames: readonly Frame[],
    private readonly task: Task,
    private readonly tick: () => void,
    scratch: Scratch,
  ) {
    const { size, work } = task;
    this.stride = size + (size % 2);
    const total = rule.stages * this.stride;
    this.state = scratch.doubles(size);
    copyDoubles(task.initial, this.state, size);
    this.exposure = new Exposure(size);
    this.operators = frames.slice(1).map(() => operatorOf(task, scratch));
    this.rightSide = scratch.zeros(total);
    this.values = scratch.zeros(total);
    this.previous = { step: 0, state: scratch.doubles(size), values: scratch.zeros(total) };
    const equations: Equations = {
      multiply: (x, y) => this.multiply(x, y),
      precondition: (x) => this.precondition(x),
    };
    this.refinement = new Refinement(equations, total, work, tick, scratch);
  }

  /** u at the end of the step that was tried last. */
  get result(): Pointer {
    return this.part(this.values, this.rule.stages - 1);
  }

  /** Tries a step, and returns an estimate of its error; Infinity if the stages could not be solved for. */
  attempt(step: number, tolerance: number): number {
    const { rule, frames, task } = this;
    this.step = step;
    return withScratch((scratch) => {
      this.blocks = this.operators.map((operator, i) => {
        operator.load(frames[i + 1].sides);
        const z = rule.lower[i][i] / step;
        return shiftedEquations(operator, z, operator.preconditioner({ re: z, im: 0 }, "light", scratch));
      });
      for (let i = 0; i < rule.stages; i++) {
        copyDoubles(frames[i + 1].source, this.part(this.rightSide, i), task.size);
        this.add(this.part(this.rightSide, i), this.state, -rule.derivative[i + 1][0] / step);
      }
      const solved = this.refinement.solve(this.rightSide, this.values, tolerance, this.predict());
      return solved ? this.estimate(scratch) : Infinity;
    });
  }

  /** Moves to the end of the step. */
  accept(): void {
    const { previous, values, state, task } = this;
    copyDoubles(state, previous.state, task.size);
    copyDoubles(this.result, state, task.size);
    this.exposure.advance(this.step);
    this.values = previous.values;
    this.previous = { step: this.step, state: previous.state, values };
  }

  /** Writes u at the share θ of the step that was accepted last. */
  interpolate(theta: number, out: Pointer): void {
    const { rule, previous } = this;
    this.combine(out, interpolationWeights(rule, theta), previous.state, previous.values);
  }

  /** Continues the polynomial of the previous step, if there is one. */
  private predict(): boolean {
    const { rule, previous } = this;
    if (previous.step === 0) return false;
    for (let i = 0; i < rule.stages; i++)
      this.interpolate(1 + (rule.nodes[i + 1] * this.step) / previous.step, this.part(this.values, i));
    return true;
  }

  /**
   * The polynomial meets the equation at the stages. Its defect at the start, passed through the first shifted
   * system, is of the order of the stages, s + 1, and not of the 2s that stiffness may take away.
   */
  private estimate(scratch: Scratch): number {
    const { rule, frames, task, step } = this;
    const [defect, error] = [scratch.doubles(task.size), scratch.doubles(task.size)];
    const [operator] = this.operators;
    operator.load(frames[0].sides);
    operator.multiply(this.state, defect, "real");
    this.exposure.observe(this.state, defect);
    operator.load(frames[1].sides);
    this.add(defect, frames[0].source, 1);
    this.combine(error, rule.derivative[0], this.state, this.values);
    this.add(defect, error, -1 / step);
    const filter = new Refinement(this.blocks[0], task.size, task.work, this.tick, scratch);
    return filter.solve(defect, error, ESTIMATE_TOLERANCE) ? maxNorm(error, task.size) : Infinity;
  }

  private multiply(x: Pointer, y: Pointer): void {
    const { derivative, lower } = this.rule;
    for (const [i, block] of this.blocks.entries()) {
      const out = this.part(y, i);
      block.multiply(this.part(x, i), out);
      for (let j = 0; j < this.blocks.length; j++)
        this.add(out, this.part(x, j), (derivative[i + 1][j + 1] - (i === j ? lower[i][i] : 0)) / this.step);
      this.clearGap(out);
    }
  }

  private precondition(x: Pointer): void {
    for (const [i, block] of this.blocks.entries()) {
      const own = this.part(x, i);
      for (let j = 0; j < i; j++) this.add(own, this.part(x, j), -this.rule.lower[i][j] / this.step);
      block.precondition(own);
      this.clearGap(own);
    }
  }

  /** out = weights[0]·start + Σ weights[j + 1]·(stage j of `values`). */
  private combine(out: Pointer, weights: readonly number[], start: Pointer, values: Pointer): void {
    setMultiple(out, start, this.task.size, weights[0], 0, "real");
    for (let j = 1; j < weights.length; j++) this.add(out, this.part(values, j - 1), weights[j]);
  }

  private add(y: Pointer, x: Pointer, factor: number): void {
    addMultiple(y, x, this.task.size, factor, 0, "real");
  }

  /** A kernel may write one double past the end of a vector. */
  private clearGap(stage: Pointer): void {
    fillDoubles(stage + 8 * this.task.size, this.stride - this.task.size, 0);
  }

  private part(block: Pointer, stage: number): Pointer {
    return block + 8 * stage * this.stride;
  }
}
