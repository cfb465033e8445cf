/** A formula as a graph of the evaluator's operations, in which equal operations are one node. */
import { Op } from "../../assembly/scalar/operations.js";

export interface Step {
  readonly op: Op;
  /** Each operand is an earlier step or a plain number, as `Op` describes. */
  readonly a: Step | number;
  readonly b: Step | number;
  /** The steps whose first operand this is. */
  readonly users: Step[];
  /** The register that holds the value, once one is assigned. */
  register: number;
}

/** The instructions, four numbers each, and how many registers they use. */
export interface Program {
  readonly code: readonly number[];
  readonly registers: number;
}

export class Graph {
  private readonly steps: Step[] = [];
  private readonly leaves: Step[] = [];

  /** The step for an operation: a new one, unless there is one already. */
  step(op: Op, a: Step | number, b: Step | number = 0): Step {
    const siblings = typeof a === "number" ? this.leaves : a.users;
    for (const known of siblings) if (known.op === op && known.a === a && known.b === b) return known;
    const step = { op, a, b, users: [], register: -1 };
    siblings.push(step);
    this.steps.push(step);
    return step;
  }

  has(op: Op): boolean {
    return this.steps.some((step) => step.op === op);
  }

  /**
   * The instructions that `result` depends on. Going backwards, a value takes a register at its last use
   * and gives it up where it is computed.
   */
  program(result: Step): Program {
    const free: number[] = [];
    const code: number[] = [];
    let registers = 0;
    const operand = (value: Step | number): number => {
      if (typeof value === "number") return value;
      if (value.register < 0) value.register = free.pop() ?? registers++;
      return value.register;
    };
    operand(result);
    for (let k = this.steps.length - 1; k >= 0; k--) {
      const { op, a, b, register } = this.steps[k];
      if (register < 0) continue;
      // A power writes its target before it reads its exponent, so the two must not share a register.
      if (op !== Op.Power) free.push(register);
      code.push(operand(b), operand(a), register, op);
      if (op === Op.Power) free.push(register);
    }
    return { code: code.reverse(), registers };
  }
}
