/** Complex and vector-valued f, as several real ones. */
import { arrayOfLength, invalid, withinLimit } from "../core/checks.js";
import { Complex, type ComplexLike, isComplexLike } from "../core/complex.js";
import { CallbackTransform } from "../formula/callback.js";
import { toTransform } from "../formula/input.js";
import type { Transform } from "../formula/transform.js";
import { Budget } from "./automatic/budget.js";
import { formulaParts, TURNS } from "./complex-parts.js";
import type { Engine, Finding } from "./engine.js";

/** The times that share one cache of a callback's values, and the most doubles in that cache. */
const BATCH = 4096;
const MOST_CACHED = 2 ** 23;

export const MOST_COMPONENTS = 100_000;

/** A callback whose value at a node serves every part. */
class SharedCallback {
  private readonly cache = new Map<string, number[]>();

  constructor(
    private readonly name: string,
    private readonly callback: (s: Complex) => unknown,
    private readonly components: number | undefined,
    private readonly budget: Budget,
  ) {}

  parts(isComplex: boolean): Transform[] {
    const callbacks = Array.from({ length: this.components ?? 1 }, (_, j) =>
      isComplex ? TURNS.map((c) => (s: Complex) => this.realPart(s, j, c)) : [(s: Complex) => this.at(s, j)],
    );
    return callbacks.flat().map((callback) => new CallbackTransform(this.name, callback));
  }

  forget(): void {
    this.cache.clear();
  }

  /** The transform of Re(c·f) at `s`. */
  private realPart(s: Complex, component: number, c: ComplexLike): Complex {
    const above = this.at(s, component).mul(c);
    const below = this.at(new Complex(s.re, 0 - s.im), component).mul(c);
    return above.add(below.conj()).div(2);
  }

  private at(s: Complex, component: number): Complex {
    const { cache, components } = this;
    const key = `${s.re} ${s.im}`;
    let values = cache.get(key);
    if (values === undefined) {
      this.budget.spend(1);
      const returned = this.callback(s);
      const name = `the value of ${this.name}`;
      const entries = components === undefined ? [returned] : arrayOfLength(name, returned, components);
      // Sized at once, since an array that grows keeps spare room, which the cache does not count.
      values = new Array<number>(2 * entries.length);
      for (let j = 0; j < entries.length; j++) {
        const entry: unknown = entries[j];
        if (typeof entry !== "number" && !isComplexLike(entry)) {
          const place = `${components ? `entry ${j} of ` : ""}${name} at ${s}`;
          throw invalid(place, "a number or { re, im }", entry);
        }
        values[2 * j] = typeof entry === "number" ? entry : entry.re;
        values[2 * j + 1] = typeof entry === "number" ? 0 : entry.im;
      }
      if (cache.size * (values.length + 16) < MOST_CACHED) cache.set(key, values);
    }
    return new Complex(values[2 * component], values[2 * component + 1]);
  }
}

/** The real parts of the components of f, in order: one for each if f is real, and two if it is complex. */
export class Parts {
  readonly transforms: Transform[];
  private readonly budget = new Budget();
  private readonly callbacks: SharedCallback[] = [];

  /** `input` is one transform or an array of them. With `components` it is a callback that returns that many. */
  constructor(
    input: unknown,
    params: unknown,
    private readonly isComplex: boolean,
    components: number | undefined,
  ) {
    const isList = Array.isArray(input);
    if (isList && withinLimit("the number of transforms", input.length, MOST_COMPONENTS) === 0) {
      throw invalid("the transform", "a formula, a function or an array of one or more", input);
    }
    if (isList) arrayOfLength("the transform", input, components);
    this.transforms = (isList ? Array.from(input) : [input]).flatMap((entry, j) => {
      const name = isList ? `transform ${j}` : "the transform";
      const transform = toTransform(name, entry, { params });
      const width = isList ? undefined : components;
      if (transform.expression && width !== undefined) {
        throw invalid(name, "a callback or an array when settings.components is given", entry);
      }
      if (transform.expression) return isComplex ? formulaParts(transform.expression) : [transform];
      const shared = new SharedCallback(name, entry, width, this.budget);
      this.callbacks.push(shared);
      return shared.parts(isComplex);
    });
  }

  /** The calls of callbacks and the values of formulas so far. */
  get evaluations(): number {
    return this.budget.used;
  }

  /** The findings of each of the `engines`, which match `transforms`: the parts at the first time, then the next. */
  at(engines: readonly Engine[], times: ArrayLike<number>, allowance: number): Finding[] {
    const { budget } = this;
    const limit = budget.used + allowance;
    const findingsOf = (j: number, batch: number[], left: number): Finding[] => {
      const engine = engines[j];
      // A callback spends as it is called. Its parts mostly share their nodes, so each may plan on all that is left.
      if (!this.transforms[j].expression)
        return engine.at(batch, Math.floor(left / (this.isComplex ? 2 : 1)));
      const before = engine.evaluations;
      const found = engine.at(batch, limit - budget.used);
      budget.spend(engine.evaluations - before);
      return found;
    };
    const findings: Finding[] = [];
    for (let start = 0; start < times.length; start += BATCH) {
      const batch: number[] = Array.prototype.slice.call(times, start, start + BATCH);
      try {
        const left = limit - budget.used;
        const columns = budget.capped(left, () => engines.map((_, j) => findingsOf(j, batch, left)));
        for (let k = 0; k < batch.length; k++) for (const column of columns) findings.push(column[k]);
      } finally {
        for (const callback of this.callbacks) callback.forget();
      }
    }
    return findings;
  }
}
