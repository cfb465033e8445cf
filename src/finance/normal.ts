import { erfc, erfcx } from "../core/special.js";

/** The standard normal density at 0. */
export const NORMAL_PEAK = 0.3989422804014327;

export function normalDensity(z: number): number {
  return NORMAL_PEAK * Math.exp((-z * z) / 2);
}

/** Φ(z), to full relative accuracy in the lower tail. */
export function normalCdf(z: number): number {
  return erfc(-z * Math.SQRT1_2) / 2;
}

/** Mills's ratio Φ(−z)/φ(z), which is near 1/z where both underflow. */
export function millsRatio(z: number): number {
  return erfcx(z * Math.SQRT1_2) / (2 * NORMAL_PEAK);
}
