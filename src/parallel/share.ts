/**
 * One call, shared by several workers.
 *
 * A solver is synchronous, and without shared memory it cannot wait for another thread. So every worker makes
 * the whole serial call. At a loop of independent solves it does only its share of the rounds, and pauses: it
 * abandons the call and hands in what it has found. The pool joins the findings into a journal, and the workers
 * make the call again, now reading those rounds from the journal. Every sum is thus taken by the serial code in
 * the serial order, from the same numbers, however the rounds were shared.
 */
import { type Loop, type Tally, withRelay } from "../pde/methods/independent.js";

/** A round's value, and what it added to the loop's tally. */
interface Finding {
  readonly value: unknown;
  readonly added: Tally;
}

/** The findings by "loop:round", where the loops are numbered in the order that the call meets them. */
export type Journal = Map<string, Finding>;

export interface Share {
  /** This worker's place among the `count` that make the call. */
  readonly index: number;
  readonly count: number;
  readonly journal: Journal;
}

/** The pool and each worker hold a copy of the journal, so loops that would take it beyond this are not shared. */
const MOST_BYTES = 2 ** 29;
/** The milliseconds that a pause takes, and that a byte takes on its way to each worker. */
const PAUSE_COST = 2;
const BYTE_COST = 1e-6;

/** Ends a call that has paused. No solver catches it, since it is not one of their errors. */
export const PAUSE: unique symbol = Symbol("pause");

/** One worker's way through a call. The clock decides who does which work, and has no effect on the result. */
export class Pass {
  /** What this pass has added to the journal. */
  readonly found: Journal = new Map();
  private loops = 0;
  private bytes = 0;
  private readonly start = performance.now();
  /** The time spent on the findings, which the next pass will not spend again. */
  private saved = 0;

  constructor(private readonly share: Share) {
    for (const { value } of share.journal.values()) this.bytes += (value as Float64Array).byteLength ?? 0;
  }

  /** The `Relay` of this pass. */
  relay<Value>(loop: Loop<Value>): void {
    const number = this.loops++;
    const keys = Array.from({ length: loop.rounds }, (_, round) => `${number}:${round}`);
    const missing = [...keys.keys()].filter((round) => !this.share.journal.has(keys[round]));
    if (missing.length > 1 && this.bytes + missing.length * loop.bytes <= MOST_BYTES) {
      if (this.doShare(loop, keys, missing)) throw PAUSE;
    }
    for (const [round, key] of keys.entries()) {
      const finding = this.share.journal.get(key) ?? this.found.get(key);
      if (finding !== undefined) addTo(loop.tally, finding.added, 1);
      const { value } = finding ?? (loop.bytes > 0 ? measured(loop, round) : this.find(loop, round, key));
      // Solutions that were not worth sharing are not worth posting either.
      if (loop.bytes > 0) this.found.delete(key);
      loop.use(round, value as Value);
    }
  }

  /** Does one round, and the rest of this worker's share if a pause is worth its cost. Returns whether it is. */
  private doShare<Value>(loop: Loop<Value>, keys: readonly string[], missing: readonly number[]): boolean {
    const { index, count } = this.share;
    const own = missing.filter((_, k) => k % count === index % missing.length);
    for (const [k, round] of own.entries()) {
      const before = this.saved;
      const finding = this.findAhead(loop, round, keys[round]);
      if (finding === undefined) return k > 0;
      if (k === 0 && !this.isWorthPausing(this.saved - before, missing.length, loop.bytes)) return false;
      // This spoils a sum that will be abandoned anyway, and has the call report its progress.
      loop.use(round, finding.value as Value);
    }
    return true;
  }

  private isWorthPausing(roundTime: number, rounds: number, bytes: number): boolean {
    const { count } = this.share;
    const gain = roundTime * (rounds - Math.ceil(rounds / count));
    const replay = performance.now() - this.start - this.saved;
    return gain > replay + PAUSE_COST + BYTE_COST * (count + 1) * (this.bytes + rounds * bytes);
  }

  /** Does a round before its turn, leaving the tally alone. If it throws, it must do so in its turn. */
  private findAhead<Value>(loop: Loop<Value>, round: number, key: string): Finding | undefined {
    const before = { ...loop.tally };
    try {
      return this.find(loop, round, key);
    } catch {
      return undefined;
    } finally {
      if (loop.tally) Object.assign(loop.tally, before);
    }
  }

  private find<Value>(loop: Loop<Value>, round: number, key: string): Finding {
    const start = performance.now();
    const finding = measured(loop, round);
    this.saved += performance.now() - start;
    this.found.set(key, finding);
    return finding;
  }
}

function measured<Value>({ tally, compute }: Loop<Value>, round: number): Finding {
  const before = { ...tally };
  // Loops within a round are not numbered, since a pass that reads the round will not meet them.
  const value = withRelay(undefined, () => compute(round));
  const added = { ...tally };
  addTo(added, before, -1);
  return { value, added };
}

function addTo(tally: Tally | undefined, counts: Tally, sign: 1 | -1): void {
  if (tally) for (const [name, count] of Object.entries(counts)) tally[name] += sign * count;
}
