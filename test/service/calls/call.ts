/** A cheap, valid call that spells out its optional arguments, so that each of them can be spoilt in turn. */
export interface Call {
  /** The export or the method, then any variant: "invert talbot", "Matrix.solve banded". */
  readonly title: string;
  readonly run: (...args: never[]) => unknown;
  readonly args: readonly unknown[];
}

export function call(title: string, run: Call["run"], ...args: unknown[]): Call {
  return { title, run, args };
}

/** The settings of every long solver. */
export const WATCHED = { strict: false, onProgress: () => {}, signal: { aborted: false } };
