/**
 * Loops whose rounds do not depend on one another, such as the shifted solves of a contour. A serial call takes
 * them in turn. On a pool's worker they go through a `Relay`, which may have a round from another worker.
 */
import { type Pointer, readDoubles, writeDoubles } from "../../wasm/scratch.js";

/** Counts of work that a result reports, by name. */
export type Tally = Record<string, number>;

export interface Loop<Value> {
  readonly rounds: number;
  /** The size of one round's value, or 0 if it is only a few numbers. */
  readonly bytes: number;
  /** `compute` may add to it. */
  readonly tally?: Tally | undefined;
  /** Gives plain data that depends on nothing but the round and the call's arguments. */
  compute(round: number): Value;
  use(round: number, value: Value): void;
}

/** Uses the value of every round, in order; or ends the call by throwing. */
export type Relay = <Value>(loop: Loop<Value>) => void;

let relay: Relay | undefined;

export function withRelay<Result>(own: Relay | undefined, job: () => Result): Result {
  const outer = relay;
  relay = own;
  try {
    return job();
  } finally {
    relay = outer;
  }
}

/** For each of `rounds`, `solve` writes the `doubles` at `x`, and `use` reads them. */
export function forEachSolve(
  { rounds, x, doubles, tally }: { rounds: number; x: Pointer; doubles: number; tally?: Tally | undefined },
  solve: (round: number) => void,
  use: (round: number) => void,
): void {
  if (relay === undefined) {
    for (let round = 0; round < rounds; round++) {
      solve(round);
      use(round);
    }
    return;
  }
  relay({
    rounds,
    bytes: 8 * doubles,
    tally,
    compute(round): Float64Array {
      solve(round);
      return readDoubles(x, doubles);
    },
    use(round, solution): void {
      writeDoubles(x, solution);
      use(round);
    },
  });
}

/** `items.map(find)`, for a costly `find` that gives a few numbers, which nobody changes afterwards. */
export function findEach<Item, Value>(
  items: readonly Item[],
  find: (item: Item) => Value,
  tally?: Tally,
): Value[] {
  if (relay === undefined) return items.map((item) => find(item));
  const values: Value[] = [];
  relay({
    rounds: items.length,
    bytes: 0,
    tally,
    compute: (round) => find(items[round]),
    use: (_, value) => values.push(value),
  });
  return values;
}
