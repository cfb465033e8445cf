/** Real arithmetic with more digits than a double. */

/** A number of some extended kind. One that does not exist, or is out of range, has the `approximate` NaN. */
export interface Extended<Self> {
  add(other: Self): Self;
  mul(other: Self): Self;
  div(other: Self): Self;
  neg(): Self;
  /** This times 2^power, exactly. */
  scale(power: number): Self;
  /** About log₂ of the modulus, to within 2; −∞ for zero. */
  readonly exponent: number;
  /** The nearest double. */
  readonly approximate: number;
}

/** A kind of extended number. */
export interface Field<T extends Extended<T>> {
  /** The length of a significand. */
  readonly bits: number;
  from(x: number | bigint): T;
}

/** The sum of two doubles, good for 106 bits. @see Dekker, "A floating-point technique for extending the available precision" (1971). */
export class DoubleDouble implements Extended<DoubleDouble> {
  declare readonly approximate: number;
  declare readonly low: number;

  /** The exact sum a + b. */
  constructor(a: number, b: number) {
    const sum = a + b;
    const kept = sum - a;
    const size = Math.abs(sum);
    // Nearer the ends of the range, a product overflows as it is split, or its low part underflows.
    this.approximate = size < 1e140 && (size > 1e-140 || size === 0) ? sum : Number.NaN;
    this.low = a - (sum - kept) + (b - kept);
  }

  get exponent(): number {
    return Math.round(Math.log2(Math.abs(this.approximate)));
  }

  add(other: DoubleDouble): DoubleDouble {
    const high = new DoubleDouble(this.approximate, other.approximate);
    return new DoubleDouble(high.approximate, high.low + (this.low + other.low));
  }

  mul(other: DoubleDouble): DoubleDouble {
    const [a, b] = [this.approximate, other.approximate];
    const [x, y] = [upperHalf(a), upperHalf(b)];
    const lost = x * y - a * b + x * (b - y) + (a - x) * y + (a - x) * (b - y);
    return new DoubleDouble(a * b, lost + (a * other.low + this.low * b));
  }

  div(other: DoubleDouble): DoubleDouble {
    const first = this.approximate / other.approximate;
    const rest = this.add(other.mul(new DoubleDouble(-first, 0)));
    return new DoubleDouble(first, rest.approximate / other.approximate);
  }

  neg(): DoubleDouble {
    return new DoubleDouble(-this.approximate, -this.low);
  }

  scale(power: number): DoubleDouble {
    const factor = Math.abs(power) < 500 ? 2 ** power : Number.NaN;
    return new DoubleDouble(this.approximate * factor, this.low * factor);
  }
}

/** The leading 26 bits of x, whose products are exact. */
function upperHalf(x: number): number {
  const spread = 134217729 * x;
  return spread - (spread - x);
}

export const DOUBLE_DOUBLE: Field<DoubleDouble> = {
  bits: 106,
  from: (x) => new DoubleDouble(Number(x), typeof x === "bigint" ? Number(x - BigInt(Number(x))) : 0),
};

/** digits·2^power, with any number of bits and no limit to its range. Many times slower than a `DoubleDouble`. */
export class LongFloat implements Extended<LongFloat> {
  readonly exponent: number;
  private readonly digits: bigint;
  private readonly power: number;

  constructor(
    digits: bigint,
    power: number,
    private readonly bits: number,
  ) {
    const length = 4 * (digits < 0n ? -digits : digits).toString(16).length;
    this.digits = digits >> BigInt(length - bits);
    this.power = digits === 0n ? 0 * power : power + length - bits;
    this.exponent = digits === 0n ? this.power - Infinity : power + length - 2;
  }

  get approximate(): number {
    const half = Math.trunc((this.power + this.bits) / 2);
    const significand = Number(this.digits >> BigInt(this.bits - 64)) / 2 ** 64;
    return significand * 2 ** half * 2 ** (this.power + this.bits - half);
  }

  add(other: LongFloat): LongFloat {
    if (other.exponent > this.exponent) return other.add(this);
    const gap = this.power - other.power;
    if (other.digits === 0n || !(Math.abs(gap) < 2 * this.bits)) return this.scale(0 * gap);
    return new LongFloat((this.digits << BigInt(gap)) + other.digits, other.power, this.bits);
  }

  mul(other: LongFloat): LongFloat {
    return new LongFloat(this.digits * other.digits, this.power + other.power, this.bits);
  }

  div(other: LongFloat): LongFloat {
    const { bits } = this;
    if (other.digits === 0n) return this.scale(Number.NaN);
    return new LongFloat((this.digits << BigInt(bits)) / other.digits, this.power - other.power - bits, bits);
  }

  neg(): LongFloat {
    return new LongFloat(-this.digits, this.power, this.bits);
  }

  scale(power: number): LongFloat {
    return new LongFloat(this.digits, this.power + power, this.bits);
  }
}

/** `LongFloat`s of `bits` bits, a multiple of 4. */
export function longFloats(bits: number): Field<LongFloat> {
  return {
    bits,
    from(x: number | bigint): LongFloat {
      if (typeof x === "bigint" || x === 0) return new LongFloat(BigInt(x), 0, bits);
      if (!Number.isFinite(x)) return new LongFloat(1n, Number.NaN, bits);
      const power = Math.max(-1074, Math.floor(Math.log2(Math.abs(x))) - 54);
      return new LongFloat(BigInt(x / 2 ** power), power, bits);
    },
  };
}
