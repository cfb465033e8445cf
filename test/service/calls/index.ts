import type { Call } from "./call.js";
import { FINANCE } from "./finance.js";
import { FRACTIONAL } from "./fractional.js";
import { INVERSION } from "./inversion.js";
import { LINALG } from "./linalg.js";
import { PDE } from "./pde.js";
import { PROBABILITY } from "./probability.js";

/** The calls of each entry point. */
export const CALLS: Record<string, Call[]> = {
  inversion: INVERSION,
  probability: PROBABILITY,
  linalg: LINALG,
  pde: PDE,
  fractional: FRACTIONAL,
  finance: FINANCE,
};
