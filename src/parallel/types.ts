import type { ProgressSettings } from "../core/progress.js";
import type { CALLS } from "./calls.js";

/** The settings of `createPool`. */
export interface PoolSettings {
  /** The most workers, up to 256. With 0, everything runs in line. Default: the number of cores. */
  workers?: number;
}

/** The serial calls, by name. */
type Calls = typeof CALLS;

/** The signatures of a function with up to eight overloads, as [arguments, result]. */
type Overloads<Call> = Call extends {
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: infer A4): infer R4;
  (...args: infer A5): infer R5;
  (...args: infer A6): infer R6;
  (...args: infer A7): infer R7;
  (...args: infer A8): infer R8;
}
  ? [[A1, R1], [A2, R2], [A3, R3], [A4, R4], [A5, R5], [A6, R6], [A7, R7], [A8, R8]]
  : never;

/** Every call on a pool takes `onProgress` and `signal`, in the settings that are its third argument or its last. */
type Watched<Args> = { [K in keyof Args]: K extends "2" ? Args[K] & ProgressSettings : Args[K] };

/** One asynchronous function with all these signatures. */
type Twin<Signatures> = Signatures extends [[infer Args extends unknown[], infer Result], ...infer Rest]
  ? ((...args: Watched<Args>) => Promise<Result>) & Twin<Rest>
  : unknown;

/** The result of the first signature that takes these arguments. */
type ResultFor<Signatures, Given> = Signatures extends [[infer Args, infer Result], ...infer Rest]
  ? Given extends Readonly<Args>
    ? Result
    : ResultFor<Rest, Given>
  : never;

/** One problem of a batch: the name of a call, and its arguments. */
export type Job = {
  [Name in keyof Calls]: { readonly call: Name; readonly args: Readonly<Overloads<Calls[Name]>[number][0]> };
}[keyof Calls];

/** What came of a job, in the form of `Promise.allSettled`: its result as `value`, or its error as `reason`. */
export type JobOutcome<Of extends Job = Job> = PromiseSettledResult<
  Of extends Job ? ResultFor<Overloads<Calls[Of["call"]]>, Of["args"]> : never
>;

/** The serial calls, with the same arguments, each giving a promise of the same result. */
type Twins = { readonly [Name in keyof Calls]: Twin<Overloads<Calls[Name]>> };

/** Workers that make the library's calls. They start when there is work, and an idle pool lets the process exit. */
export interface Pool extends Twins {
  /** The most workers that it will use; 0 if it runs in line, because there are none or none would start. */
  readonly workers: number;
  /**
   * Runs many problems, and gives an outcome for each, in order. A bad problem fails alone.
   *
   * @example
   * await pool.batch(book.map((problem) => ({ call: "price", args: [problem] })));
   */
  batch<const Jobs extends readonly Job[]>(
    jobs: Jobs,
    settings?: ProgressSettings,
  ): Promise<{ -readonly [K in keyof Jobs]: JobOutcome<Jobs[K]> }>;
  /** Waits for the calls already made, and ends the workers. Later calls fail with the code POOL_CLOSED. */
  close(): Promise<void>;
}
