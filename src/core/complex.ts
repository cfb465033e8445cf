/** Anything with a real and an imaginary part: a `Complex`, or a value from complex.js or math.js. */
export interface ComplexLike {
  readonly re: number;
  readonly im: number;
}

/** An immutable complex number. Functions take their principal branches. */
export class Complex implements ComplexLike {
  constructor(
    readonly re: number,
    readonly im: number = 0,
  ) {}

  static from(z: ComplexLike | number): Complex {
    return typeof z === "number" ? new Complex(z) : new Complex(z.re, z.im);
  }

  add(z: ComplexLike | number): Complex {
    return typeof z === "number"
      ? new Complex(this.re + z, this.im)
      : new Complex(this.re + z.re, this.im + z.im);
  }

  sub(z: ComplexLike | number): Complex {
    return typeof z === "number"
      ? new Complex(this.re - z, this.im)
      : new Complex(this.re - z.re, this.im - z.im);
  }

  mul(z: ComplexLike | number): Complex {
    if (typeof z === "number") return new Complex(this.re * z, this.im * z);
    return new Complex(this.re * z.re - this.im * z.im, this.re * z.im + this.im * z.re);
  }

  div(z: ComplexLike | number): Complex {
    if (typeof z === "number") return new Complex(this.re / z, this.im / z);
    if (Math.abs(z.re) >= Math.abs(z.im)) {
      const ratio = z.im / z.re;
      const size = z.re + z.im * ratio;
      return new Complex((this.re + this.im * ratio) / size, (this.im - this.re * ratio) / size);
    }
    const ratio = z.re / z.im;
    const size = z.re * ratio + z.im;
    return new Complex((this.re * ratio + this.im) / size, (this.im * ratio - this.re) / size);
  }

  neg(): Complex {
    return new Complex(-this.re, -this.im);
  }

  inv(): Complex {
    return new Complex(1).div(this);
  }

  conj(): Complex {
    return new Complex(this.re, -this.im);
  }

  abs(): number {
    return Math.hypot(this.re, this.im);
  }

  arg(): number {
    return Math.atan2(this.im, this.re);
  }

  pow(z: ComplexLike | number): Complex {
    return this.log().mul(z).exp();
  }

  exp(): Complex {
    const size = Math.exp(this.re);
    return new Complex(size * Math.cos(this.im), size * Math.sin(this.im));
  }

  log(): Complex {
    return new Complex(Math.log(this.abs()), this.arg());
  }

  sqrt(): Complex {
    const large = Math.sqrt((this.abs() + Math.abs(this.re)) / 2);
    const small = large === 0 ? 0 : Math.abs(this.im) / (2 * large);
    const sign = this.im < 0 ? -1 : 1;
    return this.re >= 0 ? new Complex(large, sign * small) : new Complex(small, sign * large);
  }

  sin(): Complex {
    return new Complex(Math.sin(this.re) * Math.cosh(this.im), Math.cos(this.re) * Math.sinh(this.im));
  }

  cos(): Complex {
    return new Complex(Math.cos(this.re) * Math.cosh(this.im), -Math.sin(this.re) * Math.sinh(this.im));
  }

  sinh(): Complex {
    return new Complex(Math.sinh(this.re) * Math.cos(this.im), Math.cosh(this.re) * Math.sin(this.im));
  }

  cosh(): Complex {
    return new Complex(Math.cosh(this.re) * Math.cos(this.im), Math.sinh(this.re) * Math.sin(this.im));
  }
}
