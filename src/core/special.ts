/** Special functions of a real argument. */
import { Complex } from "./complex.js";

/** 1 − erf x, with full relative accuracy until it underflows. */
export function erfc(x: number): number {
  return new Complex(x).erfc().re;
}

/** exp(x²)·erfc x. */
export function erfcx(x: number): number {
  return new Complex(x).erfcx().re;
}

/** log |Γ(x)|. */
export function loggamma(x: number): number {
  return new Complex(x).loggamma().re;
}

export function gamma(x: number): number {
  return new Complex(x).gamma().re;
}
