/** Forcing that is a sum of terms vector·tˡ·e^{ρt}: its values, its transform and a particular solution. */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { doublesIn, type Field, type Operator, type Solver } from "../../linalg/operator.js";
import { addMultiple, convert, setMultiple } from "../../linalg/vector.js";
import { fillDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { type Chain, columnsPerPower } from "../system.js";

/** The size and field of a system's vectors. */
export interface Shape {
  readonly size: number;
  readonly field: Field;
}

/** Gathers terms into one chain for each rate. */
export class ChainBuilder {
  private readonly byRate = new Map<string, Chain & { columns: Pointer[] }>();

  constructor(
    private readonly shape: Shape,
    private readonly scratch: Scratch,
  ) {}

  get chains(): Chain[] {
    return [...this.byRate.values()];
  }

  /** Adds factor·vector·t^power·e^{rate·t}, or its real part in a real system. */
  add(vector: Pointer, factor: ComplexLike, power: number, rate: ComplexLike): void {
    const { size, field } = this.shape;
    const mirror = field === "real" && rate.im < 0 ? -1 : 1;
    const key = `${rate.re} ${mirror * rate.im}`;
    const chain = this.byRate.get(key) ?? {
      rate: new Complex(rate.re, mirror * rate.im),
      origin: 0,
      unit: 1,
      columns: [],
    };
    this.byRate.set(key, chain);
    const group = columnsPerPower(rate, field);
    while (chain.columns.length < group * (power + 1))
      chain.columns.push(this.scratch.zeros(doublesIn(size, field)));
    addMultiple(chain.columns[group * power], vector, size, factor.re, factor.im, field);
    if (group === 2) addMultiple(chain.columns[2 * power + 1], vector, size, -mirror * factor.im, 0, field);
  }
}

/** out += the chain at time `t`. */
function addValue(
  out: Pointer,
  { rate, origin, unit, columns }: Chain,
  t: number,
  { size, field }: Shape,
): void {
  const group = columnsPerPower(rate, field);
  const wave = Complex.from(rate)
    .mul(t - origin)
    .exp();
  for (const [k, column] of columns.entries()) {
    const { re, im } = wave.mul(((t - origin) / unit) ** Math.floor(k / group));
    addMultiple(out, column, size, k % group === 0 ? re : im, im, field);
  }
}

/** out += factor·vector, for a complex `out` and a vector of the system. */
export function addToComplex(
  out: Pointer,
  vector: Pointer,
  factor: ComplexLike,
  { size, field }: Shape,
): void {
  withScratch((scratch) => {
    const copy = scratch.doubles(2 * size);
    convert(copy, "complex", vector, field, size);
    addMultiple(out, copy, size, factor.re, factor.im, "complex");
  });
}

/** out += the Laplace transform at `z` of a chain whose origin is 0, for a complex `out`. */
export function addTransform(out: Pointer, { rate, unit, columns }: Chain, z: Complex, shape: Shape): void {
  const [pole, mirrorPole] = [z.sub(rate).inv(), z.sub(Complex.from(rate).conj()).inv()];
  const group = columnsPerPower(rate, shape.field);
  let [own, mirror] = [pole, mirrorPole];
  for (let power = 0; group * power < columns.length; power++) {
    if (group === 1) addToComplex(out, columns[power], own, shape);
    else {
      addToComplex(out, columns[2 * power], own.add(mirror).div(2), shape);
      addToComplex(out, columns[2 * power + 1], own.sub(mirror).div(new Complex(0, 2)), shape);
    }
    [own, mirror] = [own.mul(pole).mul((power + 1) / unit), mirror.mul(mirrorPole).mul((power + 1) / unit)];
  }
}

/**
 * The solution of M·u′ = A·u + chain that is itself a chain, from (ρM − A)·yₗ = cₗ − (l + 1)·M·yₗ₊₁/unit.
 * `solver` holds ρM − A.
 */
export function particularSolution(
  chain: Chain,
  operator: Operator,
  solver: Solver,
  field: Field,
  scratch: Scratch,
): Chain {
  const { size } = operator;
  const group = columnsPerPower(chain.rate, field);
  const kind = group === 2 ? "complex" : field;
  const columns = chain.columns.map(() => scratch.doubles(doublesIn(size, field)));
  withScratch((work) => {
    let [y, next] = [work.zeros(doublesIn(size, kind)), work.doubles(doublesIn(size, kind))];
    for (let power = columns.length / group - 1; power >= 0; power--) {
      operator.mass?.multiply(y, next, kind);
      setMultiple(next, operator.mass ? next : y, size, -(power + 1) / chain.unit, 0, kind);
      [y, next] = [next, y];
      if (group === 1) addMultiple(y, chain.columns[power], size, 1, 0, kind);
      else {
        addToComplex(y, chain.columns[2 * power], new Complex(1), { size, field });
        addToComplex(y, chain.columns[2 * power + 1], new Complex(0, -1), { size, field });
      }
      solver.solve(y, kind);
      convert(columns[group * power], field, y, kind, size);
      if (group === 1) continue;
      setMultiple(next, y, size, 0, 1, kind);
      convert(columns[2 * power + 1], field, next, kind, size);
    }
  });
  return { ...chain, columns };
}

/** out = Σ chains at time `t`. */
export function writeValue(out: Pointer, chains: readonly Chain[], t: number, shape: Shape): void {
  fillDoubles(out, doublesIn(shape.size, shape.field), 0);
  for (const chain of chains) addValue(out, chain, t, shape);
}
