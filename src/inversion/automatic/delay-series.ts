/** The algebra of sums Σ factor·e^{−delay·s}·Π atom_k^{powers[k]}, where the atoms are parts of a formula. */

export interface Term {
  readonly delay: number;
  readonly factor: number;
  /** The power of each atom, with no zero at the end. */
  readonly powers: readonly number[];
}

export interface DelaySeries {
  /** By ascending delay, with like terms joined. */
  readonly terms: readonly Term[];
  /** Terms with a longer delay than this may be missing. */
  readonly known: number;
}

/** Thrown when a series outgrows its limits. The formula is then inverted whole. */
export class Unwieldy {}

const MOST_TERMS = 2000;
/** The most products of terms in one operation. */
const MOST_PRODUCTS = 50_000;

export function single(delay: number, factor: number, powers: readonly number[] = []): DelaySeries {
  return collect([{ delay, factor, powers }], Infinity);
}

export function add(a: DelaySeries, b: DelaySeries): DelaySeries {
  return collect([...a.terms, ...b.terms], Math.min(a.known, b.known));
}

export function multiply(a: DelaySeries, b: DelaySeries): DelaySeries {
  if (a.terms.length * b.terms.length > MOST_PRODUCTS) throw new Unwieldy();
  const terms = a.terms.flatMap((x) => b.terms.map((y) => product(x, y)));
  return collect(terms, Math.min(a.known + start(b), b.known + start(a)));
}

/** 1/(lead + tail) as a geometric series, as far as `span` beyond its first term. `tail` has the longer delays. */
export function reciprocal(lead: Term, tail: DelaySeries, span: number): DelaySeries {
  const inverse = single(
    -lead.delay,
    1 / lead.factor,
    lead.powers.map((power) => -power),
  );
  const ratio = multiply(multiply(tail, inverse), single(0, -1));
  const known = ratio.terms.length === 0 ? ratio.known : Math.min(span, ratio.known);
  if (known / start(ratio) > MOST_TERMS) throw new Unwieldy();
  const terms: Term[] = [];
  for (
    let power = single(0, 1);
    power.terms.length > 0;
    power = collect(multiply(power, ratio).terms, known)
  ) {
    if (terms.push(...power.terms) > MOST_PRODUCTS) throw new Unwieldy();
  }
  return multiply(collect(terms, known), inverse);
}

function start({ terms, known }: DelaySeries): number {
  return terms[0]?.delay ?? known;
}

function product(x: Term, y: Term): Term {
  const length = Math.max(x.powers.length, y.powers.length);
  const powers = Array.from({ length }, (_, k) => (x.powers[k] ?? 0) + (y.powers[k] ?? 0));
  while (powers.at(-1) === 0) powers.pop();
  const factor = x.factor * y.factor;
  // A factor that underflowed would lose a term that may yet grow.
  if (!(Math.abs(factor) > 1e-290 && Math.abs(factor) < 1e290)) throw new Unwieldy();
  const delay = x.delay + y.delay;
  return { delay: Math.abs(delay) < 1e-15 * Math.abs(x.delay) ? 0 : delay, factor, powers };
}

/** Sorts and joins terms, and drops those beyond `known`. Delays that differ only by rounding become one. */
function collect(all: readonly Term[], known: number): DelaySeries {
  const joined = new Map<string, Term>();
  let delay = Number.NaN;
  for (const term of all.filter((x) => x.delay <= known).sort((x, y) => x.delay - y.delay)) {
    if (!(term.delay - delay <= 1e-15 * Math.abs(delay))) delay = term.delay;
    const key = `${delay}:${term.powers}`;
    joined.set(key, { delay, factor: term.factor + (joined.get(key)?.factor ?? 0), powers: term.powers });
  }
  if (joined.size > MOST_TERMS) throw new Unwieldy();
  return { terms: [...joined.values()].filter((term) => term.factor !== 0), known };
}
