/**
 * The grid holds the solution divided by ω(x) = Σ e^{p·(x − centre)}, with p running over 0 and the powers of
 * the spot at which the payoff grows. The quotient is bounded and levels off, so the far field needs few
 * nodes and no boundary values.
 */
export interface Envelope {
  readonly powers: readonly number[];
  readonly centre: number;
}

/** ω at one place. */
export interface EnvelopeValue {
  readonly size: number;
  /** ω′/ω and ω″/ω. */
  readonly slope: number;
  readonly bend: number;
  /** Each power's share of ω. */
  readonly shares: readonly number[];
}

export function envelopeSize({ powers, centre }: Envelope, x: number): number {
  let size = 0;
  for (const power of powers) size += power === 0 ? 1 : Math.exp(power * (x - centre));
  return size;
}

export function envelopeAt(envelope: Envelope, x: number): EnvelopeValue {
  const { powers, centre } = envelope;
  const shares = powers.map((power) => 1 / envelopeSize({ powers: powers.map((p) => p - power), centre }, x));
  const moment = (order: number): number =>
    shares.reduce((sum, share, k) => sum + share * powers[k] ** order, 0);
  return { size: envelopeSize(envelope, x), slope: moment(1), bend: moment(2), shares };
}
