/** What stands in for Im M at the start of a branch cut, where the samples are lost in rounding. */
export interface Onset {
  /** It is for distances below this. */
  readonly below: number;
  /** Whether M is known to have no other singularity that near. */
  readonly isComplete: boolean;
  /** Im M at the distance r, with the sign of a density. */
  readonly at: (r: number) => number;
  /** The absolute error in that, which grows with r. */
  readonly noise: (r: number) => number;
  /** A further error, as a share of the value. */
  readonly blur: (r: number) => number;
}
